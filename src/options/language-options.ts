import { isRecord } from '../request/json-values.js';
import { parseLocale } from './language.js';
import { invalid, type Reader } from './readers.js';

/** Reads a language tag, or `auto` for the language that each request asks for. */
export const languageOrAuto: Reader<string> = (value, name) =>
  typeof value === 'string' && value.trim().toLowerCase() === 'auto'
    ? 'auto'
    : (parseLocale(value)?.toString() ??
      invalid(name, 'must be a language tag, such as en or pt-BR, or auto'));

/** Reads an object that has one value for each language tag. */
export function byLanguage<T>(reader: Reader<T>): Reader<Readonly<Record<string, T>>> {
  return (value, name) => {
    if (!isRecord(value)) invalid(name, 'must be an object');
    const values: Record<string, T> = {};
    for (const [key, entry] of Object.entries(value)) {
      const tag =
        parseLocale(key)?.baseName ??
        invalid(name, `must have language tags as its keys, such as de or pt-BR, and not ${key}`);
      if (Object.hasOwn(values, tag)) invalid(name, `has the language ${tag} twice`);
      values[tag] = reader(entry, `${name}.${key}`);
    }
    return Object.freeze(values);
  };
}
