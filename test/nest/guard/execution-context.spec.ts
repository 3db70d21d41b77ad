import { exchangeOf } from '../../../src/nest/guard/execution-context.js';

it.each([
  ['rpc', { req: { headers: {}, user: { id: 1 } } }],
  ['graphql', { req: { user: { id: 1 } } }],
])(
  'does not take data from the sender for an HTTP request in a context of type %s',
  (type, argument) =>
    expect(() => exchangeOf({ getType: () => type, getArgByIndex: () => argument })).toThrow(
      'HTTP requests only',
    ),
);
