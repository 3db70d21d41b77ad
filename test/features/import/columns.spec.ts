import { fromLaravelPasskeyApi, fromSpatie } from 'nestjs-passkey/import';
import { makePasskey, SOURCES } from './source-rows.js';

const made = makePasskey('42');
const rowOf = (source, changes?) => ({ ...SOURCES[source].row(42, made), ...changes });
const convert = (source, changes?) => SOURCES[source].convert(rowOf(source, changes));

describe.each(Object.keys(SOURCES))('a row from %s', (source) => {
  const mapped = (change) => Object.fromEntries(Object.entries(rowOf(source)).map(change));
  const asText = (entry) => ({ ...entry, userId: String(entry.userId) });
  const text = (change) => (entry) =>
    typeof entry[1] === 'string' ? [entry[0], change(entry[1])] : entry;

  it.each([
    [
      'camelCase names',
      ([name, value]) => [name.replace(/_(.)/g, (_, c) => c.toUpperCase()), value],
    ],
    ['snake_case names', ([name, value]) => [name.replace(/[A-Z]+/g, '_$&').toLowerCase(), value]],
    [
      'bigint numbers',
      ([name, value]) => [name, typeof value === 'number' ? BigInt(value) : value],
    ],
    ['every value as text', ([name, value]) => [name, String(value ?? '')]],
    ['text as bytes', text((value) => Buffer.from(value))],
    ['spaces and a byte-order mark', text((value) => `\uFEFF ${value} \r\n`)],
    ['parsed JSON', text((value) => (/^[[{]/.test(value) ? JSON.parse(value) : value))],
  ])('reads the same with %s', (_, change) => {
    expect(asText(SOURCES[source].convert(mapped(change)))).toEqual(asText(convert(source)));
  });

  it("is not taken for another source's", () => {
    for (const other of Object.keys(SOURCES).filter((name) => name !== source))
      expect(() => SOURCES[other].convert(rowOf(source))).toThrow(/row\.\w+ is missing/);
  });
});

describe('a column', () => {
  it.each([
    '2024-03-01 12:30:00',
    '2024-03-01T12:30:00.000Z',
    '2024-03-01 12:30:00.000000+00',
    '2024-03-01 14:30:00+02',
    '2024-03-01T07:00:00-05:30',
    1709296200,
    1709296200000,
    1709296200000n,
    '1709296200000',
    new Date(1709296200000),
  ])('gives the time in %p', (createdAt) => {
    expect(convert('betterAuth', { createdAt }).passkey.createdAt).toEqual(new Date(1709296200000));
  });

  it.each([null, '', '0000-00-00 00:00:00', new Date(NaN)])('gives no time for %p', (createdAt) => {
    expect(convert('betterAuth', { createdAt }).passkey.createdAt).toBeUndefined();
  });

  it('gives a boolean for each way to store one', () => {
    const read = (backedUp) => convert('betterAuth', { backedUp }).passkey.backedUp;
    for (const yes of [true, 1, 1n, '1', 't', 'TRUE', Buffer.of(1)]) expect(read(yes)).toBe(true);
    for (const no of [false, 0, 0n, '0', 'f', 'false', Buffer.of(0)]) expect(read(no)).toBe(false);
  });

  it('may be null where the source allows that', () => {
    const nulls = { counter: null, transports: 'null', aaguid: null, alias: null };
    expect(convert('laragear', nulls).passkey).toMatchObject({
      counter: undefined,
      transports: [],
      aaguid: undefined,
      label: undefined,
    });
  });

  it('is cut if it is too long for a label, between characters', () => {
    expect(convert('spatie', { name: '🔑'.repeat(300) }).passkey.label).toBe('🔑'.repeat(255));
  });

  it.each([
    ['betterAuth', { userId: null }, 'row.userId is empty'],
    ['asbiin', { user_id: 2 ** 53 }, 'row.user_id must be text or a whole number'],
    ['asbiin', { counter: undefined }, 'row.counter is missing'],
    ['asbiin', { counter: 2n ** 32n }, 'row.counter must be a whole number'],
    ['authJs', { credentialID: 'not base64!' }, 'row.credentialID must be base64'],
    ['authJs', { credentialBackedUp: 'maybe' }, 'row.credentialBackedUp must be true, false'],
    ['authJs', { credentialDeviceType: 'phone' }, 'must be multiDevice or singleDevice'],
    ['xefi', { created_at: '01/02/2024' }, 'row.created_at must be a Date'],
    ['xefi', { created_at: 45352.52 }, 'row.created_at must be a Date'],
    ['spatie', { data: '{"counter":' }, 'row.data is not valid JSON'],
    ['laravel', { credential: '{}' }, 'row.credential.publicKeyCredentialId is missing'],
  ])('of %s is refused by name: %p', (source, changes, message) => {
    expect(() => convert(source, changes)).toThrow(message);
  });
});

describe("a row's owner", () => {
  const ADMIN = 'App\\Models\\Admin';

  it.each([
    ['xefi', { passkeeable_type: ADMIN }],
    ['laragear', { authenticatable_type: ADMIN }],
    ['spatie', { authenticatable_type: ADMIN }],
    ['laravel', { authenticatable_type: ADMIN, authenticatable_id: 42 }],
  ])('is not taken for a user if %s says it is an admin', (source, changes) => {
    expect(() => convert(source, changes)).toThrow(`is ${ADMIN}, not the usual user model`);
  });

  it('must have its type selected', () => {
    expect(() => convert('xefi', { passkeeable_type: undefined })).toThrow('type is missing');
  });

  it('may be of the model that ownerType names, and then of no other', () => {
    const options = { ownerType: ADMIN };
    expect(fromSpatie(rowOf('spatie', { authenticatable_type: ADMIN }), options).userId).toBe(42);
    expect(() => fromLaravelPasskeyApi(rowOf('xefi'), options)).toThrow(`not ${ADMIN}`);
  });

  it("is in user_id in xefi's first table", () => {
    const changes = { passkeeable_id: undefined, passkeeable_type: undefined, user_id: 42 };
    expect(convert('xefi', changes)).toEqual(convert('xefi'));
  });
});
