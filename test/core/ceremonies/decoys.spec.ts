import { PasskeyService } from 'nestjs-passkey';
import { SECRET, useApp, withApp } from '../../support/app.js';
import { expectRefusal, forge } from '../../support/client.js';
import {
  describeOn,
  describeOnEachDatabase,
  describeOnEachStorage,
  MYSQL,
} from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

describeOnEachStorage('options by email', (engine) => {
  const app = useApp({ engine, users: User });
  const allowed = async (email, on = app) => (await on.options({ email })).allowCredentials;
  const ids = async (email) => (await allowed(email)).map(({ id }) => id);

  it.each(['Mixed.Case@Acme.Example', 'Émile@acme.example'])(
    'finds %s in any letter case, with spaces around it',
    async (email) => {
      const { passkey } = await app.enrol({}, { email });
      for (const typed of [email, email.toLowerCase(), `\uFEFF ${email.toUpperCase()}\n`]) {
        expect(await ids(typed)).toEqual([passkey.credential_id]);
      }
    },
  );

  it('does not let the collation match another email', async () => {
    const { passkey } = await app.enrol({}, { email: 'rene@acme.example' });
    for (const typed of ['rené@acme.example', 'ren_@acme.example', '%', "' OR ''='"]) {
      expect(await ids(typed)).not.toContain(passkey.credential_id);
    }
  });

  it('gives stable decoys for an unknown email, and the same once it has an account without passkeys', async () => {
    const decoys = await allowed('soon@acme.example');
    expect(decoys.length).toBeGreaterThan(0);
    expect(await allowed(' SOON@acme.example ')).toEqual(decoys);
    await app.signUp({ email: 'soon@acme.example' });
    expect(await allowed('soon@acme.example')).toEqual(decoys);
    await withApp(
      { database: app.database, users: User, options: { secret: ['n'.repeat(32), SECRET] } },
      async (rotated) => {
        expect(await allowed('soon@acme.example', rotated)).toEqual(decoys);
      },
    );
  });

  describe('while the secret is rotated', () => {
    const NEW = 'n'.repeat(32);
    const during = (options, work) =>
      withApp({ database: app.database, users: User, options }, work);

    it.each([[[SECRET, NEW]], [[NEW, SECRET]], [[NEW]]])(
      'keeps the decoys at the step %j, with the old secret as decoySecret',
      async (secret) => {
        const decoys = await allowed('nobody@acme.example');
        await during({ secret, decoySecret: SECRET }, async (rotated) => {
          expect(await allowed('nobody@acme.example', rotated)).toEqual(decoys);
          const forged = forge(await rotated.options(), decoys[0].id);
          expectRefusal(await rotated.post('login', forged), 401, 'invalid_signature');
          expect(rotated.logs).toEqual([]);
        });
      },
    );

    it('still fails an old decoy like a real id when a second secret is added', async () => {
      const options = await app.options({ email: 'nobody@acme.example' });
      const config = {
        database: app.database,
        users: User,
        options: { secret: [SECRET, `${SECRET}, and older`] },
      };
      await withApp(config, async (other) =>
        expectRefusal(
          await other.post('login', forge(options, options.allowCredentials[0].id)),
          401,
          'invalid_signature',
        ),
      );
    });

    it('warns at start-up without decoySecret', () =>
      during({ secret: [SECRET, NEW] }, (rotated) =>
        expect(rotated.logs).toEqual([expect.stringContaining('Set decoySecret')]),
      ));

    it('opens nothing that the old secret sealed, though it is still the decoySecret', async () => {
      const person = await app.enrol();
      const token = await app.nest.get(PasskeyService).createEnrollment(person.id);
      const assertion = await app.sign(person);
      await during({ secret: NEW, decoySecret: SECRET }, async (rotated) => {
        expectRefusal(
          await rotated.post('register/options', {}, { token }),
          401,
          'unauthenticated',
        );
        expectRefusal(await rotated.post('login', assertion), 401, 'challenge_invalid');
      });
    });
  });

  it('varies decoys in count, length and transports', async () => {
    const lists = await Promise.all(
      Array.from({ length: 40 }, (_, index) => allowed(`nobody${index}@acme.example`)),
    );
    const kinds = (values) => new Set(values).size;
    expect(kinds(lists.map((list) => list.length))).toBeGreaterThan(2);
    expect(kinds(lists.flat().map(({ id }) => id.length))).toBeGreaterThan(3);
    expect(kinds(lists.flat().map(({ transports }) => String(transports)))).toBeGreaterThan(3);
    expect(kinds(lists.flat().map(({ id }) => id))).toBe(lists.flat().length);
  });

  it('gives every descriptor a list of transports, which some clients cannot do without', async () => {
    const person = await app.enrol({ transports: [] });
    const as = { token: await app.login(person) };
    const real = [
      await allowed(person.email),
      (await app.post('register/options', {}, as)).body.excludeCredentials,
      (await app.get('/me', { token: person.jwt })).body.options.allowCredentials,
    ];
    expect(real).toEqual(
      Array(3).fill([{ type: 'public-key', id: person.passkey.credential_id, transports: [] }]),
    );
    const decoys = await Promise.all(
      Array.from({ length: 40 }, (_, index) => allowed(`nobody${index}@acme.example`)),
    );
    const lists = decoys.flat().map(({ transports }) => transports);
    expect(lists.filter((list) => !Array.isArray(list))).toEqual([]);
    expect(lists).toContainEqual([]);
  });

  it('takes as many statements, and gives as long a challenge, for a known email as for an unknown one', async () => {
    const { email } = await app.enrol();
    await allowed(email);
    expect(await app.countStatements(() => allowed('nobody@acme.example'))).toBe(
      await app.countStatements(() => allowed(email)),
    );
    const options = await Promise.all(
      [{}, { email }, { email: 'x@acme.example' }].map((body) => app.options(body)),
    );
    expect(new Set(options.map(({ challenge }) => challenge.length)).size).toBe(1);
  });

  it.each([
    [{}],
    [{ algorithm: 'EdDSA' }],
    [{ origin: 'https://evil.example' }],
    [{ userPresent: false }],
    [{ counter: 0 }],
  ])(
    'fails a decoy exactly as a real id with a wrong signature, under any challenge: %j',
    async (settings) => {
      const person = await app.enrol({ algorithm: 'RS256', counter: 5 });
      const [decoy] = await ids('nobody@acme.example');
      for (const named of [
        {},
        { email: 'nobody@acme.example' },
        { email: person.email },
        { credential_id: decoy },
      ]) {
        const attempt = async (id) =>
          (await app.post('login', forge(await app.options(named), id, settings))).body;
        const real = await attempt(person.passkey.credential_id);
        expect(real.statusCode).toBe(401);
        expect(await attempt(decoy)).toEqual(real);
      }
    },
  );

  it('refuses to register a decoy as it would a real id, after the same statements', async () => {
    const person = await app.signUp();
    const statementsFor = async (id) => {
      const credential = await app.create(person, { credentialId: Buffer.from(id, 'base64url') });
      let statements;
      const send = async () => {
        const before = app.statements.length;
        const answer = await app.post('register', credential, { token: person.jwt });
        statements = app.statements.slice(before);
        return answer;
      };
      await app.refuses(send, 409, 'credential_exists', { spends: true });
      return statements;
    };
    const [decoy] = await ids('nobody@acme.example');
    const { passkey } = await app.enrol();
    expect(await statementsFor(decoy)).toEqual(await statementsFor(passkey.credential_id));
  });

  it('gives the same options for a credential_id whether or not it exists', async () => {
    const { passkey } = await app.enrol();
    for (const id of [passkey.credential_id, 'AAAA']) {
      expect(await app.options({ credential_id: id })).toEqual({
        challenge: expect.any(String),
        rpId: 'acme.example',
        timeout: 300_000,
        userVerification: 'preferred',
        allowCredentials: [{ type: 'public-key', id, transports: [] }],
      });
    }
  });
});

describeOnEachDatabase('options by an email with letters outside ASCII', (engine) => {
  const app = useApp({ engine, users: User });

  it.each([
    ['İpek@acme.example', 'İpek@acme.example'],
    ['josé@acme.example', 'jose\u0301@acme.example'],
    ['rene\u0301@acme.example', 'RENÉ@acme.example'],
    ['Émile@acme.example', 'émile@acme.example'],
    ['ИВАН@acme.example', 'иван@acme.example'],
  ])('finds %s when it is typed as %s', async (stored, email) => {
    const { passkey } = await app.enrol({}, { email: stored });
    expect((await app.options({ email })).allowCredentials).toMatchObject([
      { id: passkey.credential_id },
    ]);
  });
});

describeOn(MYSQL, 'options by an email with an accent, in a latin1 column,', (engine) => {
  const app = useApp({ engine, users: User, createWith: { mysql: 'CHARACTER SET latin1' } });

  it('finds the user, although the column could not hold a separate accent', async () => {
    const { passkey } = await app.enrol({}, { email: 'josé@acme.example' });
    expect((await app.options({ email: 'JOSÉ@acme.example' })).allowCredentials).toMatchObject([
      { id: passkey.credential_id },
    ]);
  });
});
