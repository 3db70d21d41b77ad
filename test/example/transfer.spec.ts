import { bodyOf } from '../support/client.js';
import { startExample } from '../support/example.js';
import { enrol } from './account.js';

describe("the example's transfer", () => {
  let example, person;
  beforeAll(async () => {
    example = await startExample();
    person = await enrol(example);
  });
  afterAll(() => example?.stop());

  async function confirm(transfer) {
    const send = (proof?) => example.post('/transfers', transfer, { token: person.jwt, proof });
    return send(await example.answer(await send(), person));
  }

  it.each([
    ['to', '   '],
    ['to', '\u200B\u00A0'],
    ['amount', 1e21],
    ['amount', 1e-7],
  ])('refuses %s = %j', async (field, value) => {
    const { message } = bodyOf(await confirm({ to: 'Savings', amount: 5, [field]: value }), 400);
    expect(message).toEqual([expect.stringMatching(`^${field} must`)]);
  });

  it.each([0.01, 1_000_000_000])('sends %d, to the payee as it was confirmed', async (amount) => {
    expect(bodyOf(await confirm({ to: ' 貯金 ', amount }))).toMatchObject({ to: ' 貯金 ', amount });
  });
});
