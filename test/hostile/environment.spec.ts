import fc from 'fast-check';
import { passkeyOptionsFromEnv } from 'nestjs-passkey';
import { anyText, damage, holds } from '../support/arbitraries.js';

const DAY_MS = 86_400_000;
const between = (min, max) => fc.integer({ min, max });
const isBetween = (min, max) => (value) => Number.isInteger(value) && min <= value && value <= max;
const host = fc.stringMatching(/^[a-z]{1,12}\.example$/);

/**
 * For each variable: `option` finds it in the options, `valid` makes a text and the value that it
 * means, `invalid` makes a text that is nearly valid, and `isUsable` holds for any value that is read.
 */
const VARIABLES = {
  PASSKEY_ENABLED: {
    option: (options) => options.enabled,
    valid: fc.constantFrom(['true', true], ['ON', true], ['False', false], ['0', false]),
    invalid: fc.constantFrom('truee', 'not on', 'of', '2', '10'),
    isUsable: (value) => typeof value === 'boolean',
  },
  PASSKEY_DEBUG: {
    option: (options) => options.debug,
    valid: fc.constantFrom(['1', true], ['True', true], ['off', false]),
    invalid: fc.constantFrom('passkey:*', 'verbose'),
    isUsable: (value) => typeof value === 'boolean',
  },
  PASSKEY_SECRET: {
    option: (options) => options.secret,
    valid: fc
      .array(fc.base64String({ minLength: 32 }), { minLength: 1, maxLength: 3 })
      .map((secrets) => [secrets.join(), secrets.length > 1 ? secrets : secrets[0]]),
    // The module checks the length of the secret when it starts, so no text is refused here.
    isUsable: (value) => [value].flat().every((secret) => secret.length > 0),
  },
  PASSKEY_RP_ID: {
    option: (options) => options.relyingParty.id,
    valid: host.map((name) => [name.toUpperCase(), name]),
    invalid: fc.oneof(
      fc.ipV4(),
      host.map((name) => `${name}/login`),
    ),
    isUsable: (value) => /^[^\sA-Z/:*]+$/.test(value),
  },
  PASSKEY_ORIGINS: {
    option: (options) => options.relyingParty.origins,
    valid: fc
      .array(host, { minLength: 1 })
      .map((names) => [names.join(', '), names.map((name) => `https://${name}`)]),
    invalid: host.chain((name) => fc.constantFrom(`http://${name}`, `https://*.${name}`)),
    isUsable: (value) => value.every((origin) => /^https?:\/\/[^\sA-Z/*]+$/.test(origin)),
  },
  PASSKEY_TIMEOUT: {
    option: (options) => options.timeoutMs,
    valid: fc
      .tuple(
        between(1, 9600),
        fc.constantFrom(['', 1], ['s', 1000], [' min', 60_000], ['H', 3_600_000]),
      )
      .map(([amount, [unit, ms]]) => [`${amount}${unit}`, amount * ms]),
    invalid: between(1, 999).chain((amount) =>
      fc.constantFrom(`-${amount}`, `${amount}.000`, `${amount} weeks`, `${9600 + amount}h`),
    ),
    isUsable: isBetween(1, 400 * DAY_MS),
  },
  PASSKEY_CHALLENGE_LENGTH: {
    option: (options) => options.challengeLength,
    valid: between(16, 1024).map((length) => [String(length), length]),
    invalid: fc.oneof(between(-16, 15), between(1025, 2000)).map(String),
    isUsable: isBetween(16, 1024),
  },
  PASSKEY_RATE_LIMIT: {
    option: (options) => options.rateLimit,
    valid: between(1, 1e9).map((perMinute) => [perMinute.toLocaleString('en-US'), { perMinute }]),
    invalid: between(1, 999).chain((limit) => fc.constantFrom(`-${limit}`, `${limit}/hour`)),
    isUsable: (value) => value === false || isBetween(1, 1e9)(value.perMinute ?? 1),
  },
};

describe.each(Object.entries(VARIABLES))('%s', (name, { option, valid, invalid, isUsable }) => {
  const read = (text) => option(passkeyOptionsFromEnv({ [name]: text }));

  it('is read from any valid text, with or without spaces and quotes around it', () =>
    holds(100, valid, fc.constantFrom('', ' ', '"', "'"), ([text, value], around) =>
      expect(read(`${around}${text}${around}`)).toEqual(value),
    ));

  if (invalid)
    it('is refused, with its name in the error, when it is nearly valid', () =>
      holds(100, invalid, (text) => expect(() => read(text)).toThrow(name)));

  it('gives a usable value, or an error with its name, for any other text', () => {
    const damagedText = fc
      .tuple(valid, damage)
      .map(([[text], change]) => change(Buffer.from(text)).toString());
    return holds(200, fc.oneof(anyText, damagedText), (text) => {
      let value;
      try {
        value = read(text);
      } catch (error) {
        return expect(error.message).toContain(name);
      }
      // Only an empty variable may be left out of the options.
      if (value === undefined) expect(text).toMatch(/^[\s"']*$/);
      else expect({ value, isUsable: isUsable(value) }).toEqual({ value, isUsable: true });
    });
  });
});
