import Ajv from 'ajv';
import { STATUSES } from '../../src/core/errors/error-codes.js';
import { ModuleRoutePaths } from '../../src/nest/routing/module-route-paths.js';
import { SETTINGS } from '../../src/core/options/settings.js';
import { handlersOf } from '../../src/nest/internals/metadata.js';

const ajv = new Ajv({ validateFormats: false });
const validators = new Map();

/** The module's routes, each with the answers that its handler describes for Swagger. */
function routesOf(nest) {
  return nest.get(ModuleRoutePaths, { each: true }).flatMap((paths) => {
    const handlers = paths.routes.controllers.flatMap(handlersOf).map(([, handler]) => handler);
    return paths.all().map(({ method, declaredPath, path }) => {
      const handler = handlers.find(
        (one) =>
          Reflect.getMetadata('path', one) === declaredPath &&
          ['GET', 'POST', 'PUT', 'DELETE', 'PATCH'][Reflect.getMetadata('method', one)] === method,
      );
      const pattern = new RegExp(`^${method} ${path.replace(/:\w+/g, '[^/]+')}/?$`);
      const responses = handler && Reflect.getMetadata('swagger/apiResponse', handler);
      return {
        name: `${method} ${declaredPath}`,
        pattern,
        responses,
        hasParameter: declaredPath.includes(':'),
      };
    });
  });
}

/**
 * Returns a function that throws for an answer of the module's that its OpenAPI document lacks. It leaves out what
 * the app has made: its own errors, and the bodies that its options, filters or interceptors may have shaped.
 */
export function answerChecker(nest, hasOwnParts) {
  const routes = routesOf(nest).sort((a, b) => a.hasParameter - b.hasParameter);
  const shapesAnswers = (options) =>
    Object.keys(options).some((name) => options[name] && /Response$|^passwordFallback$/.test(name));
  const isShaped = hasOwnParts || nest.get(SETTINGS, { each: true }).some(shapesAnswers);
  return (method, path, { status, body }) => {
    const route = routes.find(({ pattern }) => pattern.test(`${method} ${path.split('?')[0]}`));
    const isRefusal = body?.code in STATUSES && body.statusCode === status;
    const isPlainSuccess = status < 300 && !isShaped;
    if (!route?.responses || !(isRefusal || isPlainSuccess)) return;
    const documented = route.responses[status];
    const schema = documented?.schema ?? documented?.content?.['application/json']?.schema;
    const key = JSON.stringify(schema ?? {});
    if (!validators.has(key)) validators.set(key, ajv.compile(JSON.parse(key)));
    if (documented && validators.get(key)(body)) return;
    const problem = documented ? ajv.errorsText(validators.get(key).errors) : 'no such status';
    const message = `OpenAPI lacks the answer ${status} ${body?.code ?? ''} of ${route.name}: ${problem}`;
    throw new Error(message);
  };
}
