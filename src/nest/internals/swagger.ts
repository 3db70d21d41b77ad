import { applyDecorators, SetMetadata } from '@nestjs/common';

/** The description of one route, in the terms of OpenAPI. */
export interface SwaggerDescription {
  tag: string;
  summary: string;
  needsBearer?: boolean;
  parameters: object[];
  /** The JSON Schema of the request's body. */
  body?: Record<string, unknown>;
  /** An OpenAPI response for each HTTP status. */
  responses: object;
}

/**
 * Writes the metadata that `@ApiTags()`, `@ApiOperation()` and the other decorators of `@nestjs/swagger`
 * would write. Those cannot be imported, because the app may not have that package.
 */
export function SwaggerMetadata(description: SwaggerDescription): MethodDecorator {
  const { tag, summary, needsBearer, parameters, body, responses } = description;
  const bodyParameters = body
    ? [{ in: 'body', type: String, required: 'required' in body || 'anyOf' in body, schema: body }]
    : [];
  return applyDecorators(
    // The tag goes on the controller. Without one there, Swagger adds a tag made from the controller's name.
    (prototype: object) => {
      Reflect.defineMetadata('swagger/apiUseTags', [tag], prototype.constructor);
    },
    SetMetadata('swagger/apiOperation', { summary }),
    SetMetadata('swagger/apiSecurity', needsBearer ? [{ bearer: [] }] : undefined),
    SetMetadata('swagger/apiParameters', [...parameters, ...bodyParameters]),
    SetMetadata('swagger/apiResponse', responses),
  );
}
