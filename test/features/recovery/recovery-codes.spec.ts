import { PasskeyAccountService, PasskeyService } from 'nestjs-passkey';
import { newRecoveryCode } from '../../../src/features/recovery/recovery-code.js';
import {
  adjustablePolicy,
  newEmail,
  outcomesOf,
  useAccountApp,
  withAccountApp,
} from '../../support/accounts.js';
import { bodyOf, expectRefusal, using } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { describeOnAllPairs, SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

const remaining = async (app, { jwt }) =>
  bodyOf(await app.get('recovery-codes', { token: jwt })).remaining;
const tryCode = (app, email, code) => app.post('recover/code', { email, code });

describeOnAllPairs('recovery codes', (engine) => {
  const { rules, AdjustablePolicy } = adjustablePolicy();
  const app = useAccountApp({
    users: User,
    engine,
    options: { policies: [AdjustablePolicy], isActive: ({ name }) => name !== 'Banned' },
  });

  it('are ten, are stored only as hashes, and replace the earlier ones', async () => {
    const [person, heard] = [await app.enrol(), app.listenTo('recovery_codes_created')];
    expect(await remaining(app, person)).toBe(0);
    const [earlier, codes] = [await app.newCodes(person), await app.newCodes(person)];
    expect([new Set(codes).size, await remaining(app, person)]).toEqual([10, 10]);
    const stored = JSON.stringify([
      await app.rows(['recovery_codes']),
      heard,
      await app.takeMails(),
    ]).toUpperCase();
    for (const code of codes)
      for (const form of [code, code.replaceAll('-', '')]) expect(stored).not.toContain(form);
    expectRefusal(await tryCode(app, person.email, earlier[0]), 401, 'recovery_code_invalid');
    expect(heard).toHaveLength(2);
  });

  it('are replaced only by a request that knows of them, if it says which it knows', async () => {
    const person = await app.enrol();
    const as = { token: await app.login(person) };
    const { set_id: none } = bodyOf(await app.get('recovery-codes', as));
    const { codes, set_id } = bodyOf(await app.post('recovery-codes', { replaces: none }, as));
    const late = await app.post('recovery-codes', { replaces: none }, as);
    expectRefusal(late, 409, 'recovery_codes_changed');
    expect(bodyOf(await app.get('recovery-codes', as))).toEqual({ remaining: 10, set_id });
    bodyOf(await tryCode(app, person.email, codes[0]));
    bodyOf(await app.post('recovery-codes', undefined, as));
  });

  it('stay ten when two requests make them at once', async () => {
    const person = await app.enrol();
    const token = await app.login(person);
    expect(
      await outcomesOf(Array(3).fill(() => app.post('recovery-codes', {}, { token }))),
    ).toEqual(['200', '200', '200']);
    expect(await remaining(app, person)).toBe(10);
  });

  it('are read in any letter case and spacing, and with look-alike letters', async () => {
    const person = await app.enrol();
    const codes = await app.newCodes(person);
    const fullWidth = (code) =>
      code.replace(/\w/g, (letter) => String.fromCharCode(letter.charCodeAt(0) + 0xfee0));
    for (const typed of [
      codes[0].toLowerCase(),
      `\uFEFF ${codes[0].replaceAll('-', '\u00a0')}\r\n`,
      codes[0].replaceAll('-', '–'),
      fullWidth(codes[0].replaceAll('-', '')),
      ...['ー', 'ｰ', '一', 'ـ'].map((dash) => codes[0].replaceAll('-', dash)),
      // These are the zeros of Arabic, Persian, Devanagari and Thai.
      ...[0x660, 0x6f0, 0x966, 0xe50].flatMap((zero) =>
        codes.map((code) =>
          code.replace(/\d/g, (digit) => String.fromCodePoint(zero + Number(digit))),
        ),
      ),
      ...codes.map((code) => code.replaceAll('0', 'o').replaceAll('1', 'l')),
    ])
      bodyOf(await tryCode(app, ` ${person.email.toUpperCase()}`, typed));
  });

  it("give one answer to a wrong code, an unknown email and another user's code", async () => {
    const [person, other] = [await app.enrol(), await app.enrol()];
    const [code] = await app.newCodes(person);
    const heard = app.listenTo('recovery_code_refused');
    const answers = [];
    for (const attempt of [
      [person.email, newRecoveryCode()],
      [newEmail(), newRecoveryCode()],
      [newEmail(), code],
      [other.email, code],
      [person.email, '-'],
    ])
      answers.push(
        (await app.refuses(() => tryCode(app, ...attempt), 401, 'recovery_code_invalid')).body,
      );
    expect(answers).toEqual(Array(5).fill(answers[0]));
    expect(heard).toHaveLength(5);
  });

  it('are spent only with the new passkey, which ends sessions and keeps other passkeys and codes', async () => {
    const [person, heard] = [await app.enrol(), app.listenTo('recovered')];
    const [code, next] = await app.newCodes(person);
    const session = await app.login(person);
    const earlierTokens = [
      await app.tokenForCode(person, code),
      await app.tokenForCode(person, next),
      await app.recoveryToken(person),
    ];
    const token = await app.tokenForCode(person, code);
    expect([await remaining(app, person), await app.statusOf(session)]).toEqual([10, 200]);

    const recovered = await app.redeem(token, { login: true });
    expect([
      await remaining(app, person),
      await app.statusOf(session),
      await app.statusOf(recovered.token),
    ]).toEqual([9, 401, 200]);
    expectRefusal(await tryCode(app, person.email, code), 401, 'recovery_code_invalid');
    for (const ended of earlierTokens)
      expectRefusal(
        await app.post('register/options', {}, { token: ended }),
        401,
        'unauthenticated',
      );
    expect(await app.statusOf(await app.login(person))).toBe(200);
    await app.redeem(await app.tokenForCode(person, next));
    expect(heard).toMatchObject(Array(2).fill(['recovered', { method: 'code' }]));
  });

  it('give the new passkey a user handle of its own, so that a device keeps the old one too', async () => {
    const person = await app.enrol();
    const { passkey, token } = await app.redeem(
      await app.tokenForCode(person, (await app.newCodes(person))[0]),
      { device: person.device, login: true },
    );
    expect((await app.stored(passkey)).userHandle).not.toBe(
      (await app.stored(person.passkey)).userHandle,
    );
    expect(bodyOf(await app.get('signals', { token })).credential_ids).toHaveLength(2);
    for (const each of [person.passkey, passkey]) await app.login(person, using(each));
  });

  it('let one of several uses of one code win', async () => {
    const person = await app.enrol();
    for (const code of (await app.newCodes(person)).slice(0, 4)) {
      const sends = [];
      for (let uses = 0; uses < 4; uses++)
        sends.push(await app.prepare(await app.tokenForCode(person, code)));
      expect(await outcomesOf(sends)).toEqual(['200', ...Array(3).fill('unauthenticated')]);
    }
    expect([
      await remaining(app, person),
      (await app.nest.get(PasskeyService).list(person.id)).length,
    ]).toEqual([6, 5]);
  });

  it('take their tokens with them when they are replaced', async () => {
    const person = await app.enrol();
    const token = await app.tokenForCode(person, (await app.newCodes(person))[0]);
    const register = await app.prepare(token);
    await app.newCodes(person);
    expectRefusal(await app.post('register/options', {}, { token }), 401, 'unauthenticated');
    await app.refuses(register, 401, 'unauthenticated');
  });

  it('add no passkey if they are replaced while the registration is in flight', async () => {
    const person = await app.enrol();
    const register = await app.prepare(
      await app.tokenForCode(person, (await app.newCodes(person))[0]),
    );
    rules.registration = async () => void (await app.newCodes(person));
    expectRefusal(await register(), 401, 'unauthenticated');
    expect(await app.nest.get(PasskeyService).list(person.id)).toHaveLength(1);
  });

  it('outlive the secret', async () => {
    const person = await app.enrol();
    const [code] = await app.newCodes(person);
    await withAccountApp(
      {
        users: User,
        database: app.database,
        options: { secret: 'another secret of thirty-two characters' },
      },
      async (rotated) => {
        expect(
          await rotated.statusOf(
            (await rotated.redeem(await rotated.tokenForCode(person, code), { login: true })).token,
          ),
        ).toBe(200);
      },
    );
  });

  it('do not work for a banned user, and go with a deleted one', async () => {
    const [person, users] = [await app.enrol(), app.dataSource.getRepository(User)];
    const before = await app.rows(['recovery_codes']);
    const [code] = await app.newCodes(person);
    await users.update(person.id, { name: 'Banned' });
    expectRefusal(await tryCode(app, person.email, code), 403, 'user_inactive');
    expectRefusal(
      await tryCode(app, person.email, newRecoveryCode()),
      401,
      'recovery_code_invalid',
    );
    await users.delete(person.id);
    // The SQL storage has no foreign key to the users.
    if (engine.isSql) await app.nest.get(PasskeyAccountService).removeRecoveryCodes(person.id);
    expect(await app.rows(['recovery_codes'])).toEqual(before);
  });

  it('can be counted and removed by the app', async () => {
    const [accounts, person, other] = [
      app.nest.get(PasskeyAccountService),
      await app.enrol(),
      await app.enrol(),
    ];
    for (const owner of [person, other]) await app.newCodes(owner);
    await accounts.removeRecoveryCodes(person);
    expect([
      await accounts.countRecoveryCodes(person),
      await accounts.countRecoveryCodes(other.id),
    ]).toEqual([0, 10]);
  });
});

describe('a recovery code', () => {
  it('has 20 characters, each of them any of 32', () => {
    const codes = Array.from({ length: 2000 }, () => newRecoveryCode().replaceAll('-', ''));
    const choices = Array.from(
      codes[0],
      (_, place) => new Set(codes.map((code) => code[place])).size,
    );
    expect(choices).toEqual(Array(20).fill(32));
  });
});

describe('making recovery codes', () => {
  const make = (app, as) => app.post('recovery-codes', {}, as);

  it.each([[true], [false], [{ maxAgeMs: 3_600_000 }]])(
    'needs a passkey from the last five minutes, with stepUpToManage: %j',
    (stepUpToManage) =>
      withAccountApp({ users: User, engine: SQLITE, options: { stepUpToManage } }, async (app) => {
        expectRefusal(await make(app, {}), 401, 'unauthenticated');
        expectRefusal(
          await make(app, { token: (await app.signUp()).jwt }),
          403,
          'passkey_required',
        );
        const person = await app.enrol();
        const token = await app.login(person);
        advanceClock(300_001);
        const refusal = await make(app, { token });
        expect(await app.rows(['recovery_codes'])).toEqual([[]]);
        bodyOf(await make(app, { token, proof: await app.answer(refusal, person) }));
      }),
  );

  it('needs a PIN where adding a passkey does, since a code adds one', () =>
    withAccountApp(
      { users: User, engine: SQLITE, options: { stepUpToManage: { userVerified: true } } },
      async (app) => {
        const token = await app.login(await app.enrol(), { userVerified: false });
        expectRefusal(await make(app, { token }), 403, 'passkey_required');
      },
    ));
});
