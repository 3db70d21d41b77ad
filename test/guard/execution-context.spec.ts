import { exchangeOf } from '../../src/guard/execution-context.js';

it.each([
  ['rpc', { req: { headers: {}, user: { id: 1 } } }],
  ['graphql', { req: { user: { id: 1 } } }],
])('what a sender wrote is no request, in a %s context', (type, argument) =>
  expect(() => exchangeOf({ getType: () => type, getArgByIndex: () => argument })).toThrow(
    'HTTP requests only',
  ),
);
