import { Injectable } from '@nestjs/common';
import { EventEmitterModule, OnEvent } from '@nestjs/event-emitter';
import { PasskeyEvents, PasskeyService } from 'nestjs-passkey';
import { useApp, withApp } from '../../support/app.js';
import { bodyOf, forge } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { describeOnEachDatabase, SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

const NAMES = [
  'options_issued',
  'registered',
  'registration_failed',
  'logged_in',
  'verified',
  'authentication_failed',
  'renamed',
  'enabled',
  'disabled',
  'removed',
  'clone_suspected',
];

describeOnEachDatabase('events', (engine) => {
  const app = useApp({ engine, users: User });
  let seen, stops;
  beforeEach(() => {
    seen = [];
    stops = NAMES.map((name) =>
      app.nest.get(PasskeyEvents).on(`passkey.${name}`, (event) => seen.push([name, event])),
    );
  });
  afterEach(() => stops.forEach((stop) => stop()));

  it("tell a passkey's whole life, and carry no secret", async () => {
    const person = await app.enrol();
    const assertion = await app.sign(person);
    const secrets = [
      bodyOf(await app.post('login', assertion)).token,
      await app.prove(person),
      assertion.response.signature,
    ];
    const row = (await app.rows(['credentials']))[0].at(-1);
    const service = app.nest.get(PasskeyService);
    for (const method of ['rename', 'rename', 'disable', 'disable', 'enable', 'enable', 'remove'])
      await service[method](person, person.passkey, 'Work');

    const who = { rpId: 'acme.example', userId: String(person.id) };
    const about = (fields?) => ({
      ...who,
      passkey: { id: person.passkey.id, attestation: { type: 'none' }, ...fields },
    });
    const anonymous = [
      'options_issued',
      { ceremony: 'authentication', userId: undefined, ip: '127.0.0.1' },
    ];
    expect(seen).toMatchObject([
      ['options_issued', { ...who, ceremony: 'registration' }],
      ['registered', about({ label: 'Passkey' })],
      anonymous,
      ['logged_in', { ...about(), userVerified: true, ip: '127.0.0.1' }],
      anonymous,
      ['verified', about()],
      ['renamed', about({ label: 'Work' })],
      ['disabled', about({ enabled: false })],
      ['enabled', about({ enabled: true })],
      ['removed', about()],
    ]);
    for (const secret of [...secrets, row.public_key, row.stamp, row.user_handle, person.email])
      expect(JSON.stringify(seen)).not.toContain(secret);
  });

  it('tell of failures, and name the user only after a right signature', async () => {
    const [person, newcomer] = [await app.enrol(), await app.signUp()];
    await app.login(person, { counter: 5 });
    advanceClock(1000);
    const posts = [
      ['register', await app.create(newcomer, { userPresent: false })],
      ['login', forge(await app.options(), person.passkey.credential_id)],
      ['login', await app.sign(person, { counter: 3 })],
    ];
    seen = [];
    for (const [path, body] of posts) await app.post(path, body, { token: newcomer.jwt });
    const userId = String(person.id);
    expect(seen).toMatchObject([
      ['registration_failed', { code: 'user_not_present', userId: String(newcomer.id) }],
      ['authentication_failed', { code: 'invalid_signature' }],
      ['disabled', { userId }],
      ['clone_suspected', { userId, storedCounter: 5, counter: 3, mayBeReordered: false }],
      ['authentication_failed', { code: 'counter_regressed', userId }],
    ]);
    expect(Object.keys(seen[1][1])).toEqual(['rpId', 'ip', 'code']);
  });

  it('break no login when a listener throws, rejects or never ends', async () => {
    const listeners = [
      () => JSON.parse('{'),
      () => Promise.reject(new Error('later')),
      () => new Promise(() => undefined),
      () => seen.push(['last']),
    ];
    stops.push(
      ...listeners.map((listener) => app.nest.get(PasskeyEvents).on('passkey.logged_in', listener)),
    );
    await app.login(await app.enrol());
    expect(seen.at(-1)).toEqual(['last']);
    expect(
      app.logs.filter((line) => line.includes('A listener of passkey.logged_in failed')),
    ).toHaveLength(2);
  });
});

it('events reach @OnEvent', async () => {
  @Injectable()
  class Audit {
    seen = [];
    @OnEvent('passkey.logged_in', { suppressErrors: false })
    record(event) {
      this.seen.push(event.userId);
      throw new Error('The audit log is full.');
    }
  }
  const module = { imports: [EventEmitterModule.forRoot()], providers: [Audit] };
  await withApp({ engine: SQLITE, users: User, module }, async (app) => {
    const person = await app.enrol();
    await app.login(person);
    expect(app.nest.get(Audit).seen).toEqual([String(person.id)]);
  });
});
