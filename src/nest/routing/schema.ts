/** A JSON Schema, as OpenAPI 3.0 has it. */
export type Schema = Record<string, unknown>;

export const TEXT = { type: 'string' };
export const FLAG = { type: 'boolean' };
export const INTEGER = { type: 'integer' };
export const TIME = { type: 'string', format: 'date-time' };
export const SHORT_TEXT = { type: 'string', maxLength: 255 };
export const BYTES = { type: 'string', description: 'base64url; base64 is read too' };

export const choice = (...values: string[]): Schema => ({ type: 'string', enum: values });
export const listOf = (items: Schema): Schema => ({ type: 'array', items });

/** The schema of an object. A field whose name ends in `?` is optional. */
export function object(fields: Record<string, Schema>): Schema {
  const required = Object.keys(fields).filter((name) => !name.endsWith('?'));
  const properties = Object.entries(fields).map(([name, schema]) => [
    name.replace('?', ''),
    schema,
  ]);
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    ...(required.length > 0 && { required }),
  };
}
