import { Inject, Injectable, Module } from '@nestjs/common';
import { PasskeyService } from 'nestjs-passkey';
import { useApp, withApp } from '../../support/app.js';
import { bodyOf, expectRefusal, forge } from '../../support/client.js';
import { describeOnEachStorage, SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

const script = {};

@Module({ providers: [{ provide: 'script', useValue: script }], exports: ['script'] })
class ScriptModule {}

function policy(name) {
  @Injectable()
  class Scripted {
    constructor(@Inject('script') private script) {}
    async beforeRegistration(attempt) {
      this.script.seen.push([name, attempt]);
      return this.script[name]?.();
    }
    beforeAuthentication(attempt) {
      return this.beforeRegistration(attempt);
    }
  }
  return Scripted;
}

describeOnEachStorage('policies', (engine) => {
  const options = { policies: [policy('first'), policy('second')], imports: [ScriptModule] };
  const app = useApp({ engine, users: User, options });
  beforeEach(() => void Object.assign(script, { seen: [], first: undefined, second: undefined }));

  it('run in order, and each may set the label and add metadata', async () => {
    script.first = () => ({ label: 'Company key', metadata: { a: 1, b: 1 } });
    script.second = () => ({ metadata: { b: 2 } });
    const person = await app.enrol();
    expect(await app.stored(person.passkey)).toMatchObject({
      label: 'Company key',
      metadata: { a: 1, b: 2 },
    });
    expect(script.seen).toMatchObject([
      [
        'first',
        {
          user: { email: person.email },
          userVerified: true,
          passkey: { label: 'Passkey', attestation: { type: 'none' } },
          request: { method: 'POST' },
        },
      ],
      ['second', { passkey: { label: 'Company key', metadata: { a: 1, b: 1 } } }],
    ]);
  });

  it('see the backup flags of a new passkey', async () => {
    for (const flags of [
      { backupEligible: true, backedUp: false },
      { backupEligible: true, backedUp: true },
      { backupEligible: false, backedUp: false },
    ]) {
      await app.enrol(flags);
      expect(script.seen.at(-1)[1].passkey).toMatchObject(flags);
    }
  });

  it('see the outputs of extensions in both ceremonies', async () => {
    const person = await app.signUp();
    const clientExtensionResults = { example: true };
    const created = { ...(await app.create(person)), clientExtensionResults };
    bodyOf(await app.post('register', created, { token: person.jwt }));
    bodyOf(await app.post('login', { ...(await app.sign(person)), clientExtensionResults }));
    expect(script.seen.map(([, { extensions }]) => extensions)).toEqual(
      Array(4).fill({ authenticator: {}, client: clientExtensionResults }),
    );
  });

  it("see that a passkey's backup eligibility is not the registered one, at every use", async () => {
    const person = await app.enrol();
    const seenAt = async (backupEligible, backedUp) => {
      await app.login(person, { backupEligible, backedUp });
      return script.seen.at(-1)[1];
    };
    expect([
      await seenAt(false, false),
      await seenAt(true, false),
      await seenAt(true, true),
      await seenAt(false, false),
    ]).toMatchObject([
      { backupEligible: false, backedUp: false, backupEligibilityChanged: false },
      { backupEligible: true, backedUp: false, backupEligibilityChanged: true },
      { backupEligible: true, backedUp: true, backupEligibilityChanged: true },
      { backupEligible: false, backedUp: false, backupEligibilityChanged: false },
    ]);

    await app.login(await app.enrol({ backupEligible: true }));
    expect(script.seen.at(-1)[1].backupEligibilityChanged).toBe(true);
  });

  it.each([
    [false, 'not allowed'],
    [{ refuse: 'Banned.' }, 'Banned.'],
    [{ refuse: '' }, 'not allowed'],
  ])('refuse with %j before anything is stored or issued', async (verdict, message) => {
    const [person, newcomer] = [await app.enrol(), await app.signUp()];
    Object.assign(script, { seen: [], first: () => verdict });
    for (const [path, body] of [
      ['register', await app.create(newcomer)],
      ['login', await app.sign(person)],
      ['verify', await app.sign(person)],
    ]) {
      const refusal = await app.refuses(
        () => app.post(path, body, { token: newcomer.jwt }),
        403,
        'policy_refused',
        { spends: true },
      );
      expect(refusal.body.message).toContain(message);
    }
    expect(script.seen.map(([name, { purpose }]) => [name, purpose])).toEqual([
      ['first', undefined],
      ['first', 'login'],
      ['first', 'verification'],
    ]);
  });

  it('never see a forged, replayed or cloned assertion', async () => {
    const person = await app.enrol();
    const used = await app.sign(person);
    bodyOf(await app.post('login', used));
    script.seen = [];
    expectRefusal(
      await app.post('login', forge(await app.options(), person.passkey.credential_id)),
      401,
      'invalid_signature',
    );
    expectRefusal(await app.post('login', used), 401, 'challenge_used');
    expectRefusal(
      await app.post('login', await app.sign(person, { counter: 1 })),
      401,
      'counter_regressed',
    );
    expect(script.seen).toEqual([]);
  });

  it('do not run for a disabled passkey, or for a counter that did not rise', async () => {
    const [disabled, cloned] = [await app.enrol(), await app.enrol({ counter: 5 })];
    await app.nest.get(PasskeyService).disableAll(disabled.id);
    script.first = () => Promise.reject(new Error('A policy ran.'));
    expectRefusal(await app.post('login', await app.sign(disabled)), 401, 'passkey_disabled');
    expectRefusal(
      await app.post('login', await app.sign(cloned, { counter: 5 })),
      401,
      'counter_regressed',
    );
  });

  it('let nobody in when they throw', async () => {
    const person = await app.enrol();
    script.second = () => Promise.reject(new Error('outage'));
    const before = await app.rows(['credentials', 'tokens']);
    bodyOf(await app.post('login', await app.sign(person)), 500);
    expect(await app.rows(['credentials', 'tokens'])).toEqual(before);
  });
});

it('does not start with a policy that has neither method', async () => {
  const options = {
    policies: [
      class Misspelt {
        beforeLogin() {}
      },
    ],
  };
  await expect(withApp({ engine: SQLITE, users: User, options }, () => undefined)).rejects.toThrow(
    'the policy Misspelt needs',
  );
});
