import { All, Controller, HttpCode, Module, UseGuards } from '@nestjs/common';
import { AppAttestGuard, AppAttestKeyId, AppAttestService } from 'nestjs-passkey/app-attest';
import { useApp, withApp } from '../../support/app.js';
import { certify } from '../../support/certificates.js';
import { bodyOf, expectRefusal } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { describeOnAllPairs } from '../../support/databases.js';
import { modulesFor } from '../../support/everything.js';
import { ACL_BLOBS, APP_ID, build, IPhone } from '../../support/iphone.js';
import { User } from '../../support/user.entity.js';

const root = await certify(undefined, { ca: true });
const authority = await certify(root, { ca: true });
const BODY = '{"score": 1, "by": "Zoë"}';

@Controller()
@UseGuards(AppAttestGuard)
class ScoresController {
  @All('scores') @HttpCode(200) @UseGuards(AppAttestGuard) scores(@AppAttestKeyId() keyId) {
    return { keyId };
  }
}

@Module({ controllers: [ScoresController] })
class ScoresModule {}

describeOnAllPairs('App Attest', (engine) => {
  const config = (settings?, others?) => ({
    engine,
    users: User,
    orm: { autoLoadEntities: true },
    nestOptions: { rawBody: true },
    module: {
      imports: [
        modulesFor(engine).AppAttestModule.forRootAsync({
          useFactory: () => ({
            appId: APP_ID,
            environment: 'production',
            dangerouslyTrustRoot: root.pem,
            ...settings,
          }),
        }),
        ScoresModule,
      ],
    },
    ...others,
  });
  const app = useApp(config());
  const challenge = async () => bodyOf(await app.post('/api/app-attest/challenge')).challenge;
  const register = (body, on = app) => on.post('/api/app-attest/keys', body);
  const post = (headers, raw = BODY, on = app) =>
    on.post('/scores', undefined, { ...headers, raw });
  const signed = async (phone, options?) =>
    phone.sign(await challenge(), 'POST', '/scores', BODY, options);

  async function installed() {
    const phone = new IPhone(authority);
    bodyOf(await register(await phone.attest(await challenge())));
    return phone;
  }

  async function refuses(send, status, code) {
    const before = await app.rows(['app_attest_keys']);
    const response = await send();
    expectRefusal(response, status, code);
    expect(await app.rows(['app_attest_keys'])).toEqual(before);
    return response.body.message;
  }

  it('registers a key, lets its requests in, and stops once it is removed', async () => {
    const [phone, service] = [await installed(), app.nest.get(AppAttestService)];
    expect(bodyOf(await post(await signed(phone)))).toEqual({
      keyId: phone.id.toString('base64url'),
    });
    bodyOf(await app.get('/scores?top=5', phone.sign(await challenge(), 'GET', '/scores?top=5')));
    expect(Buffer.from(await service.receipt(phone.keyId)).toString()).toBe('receipt');
    expect([await service.remove(phone.keyId), await service.remove(phone.keyId)]).toEqual([
      true,
      false,
    ]);
    expectRefusal(await post(await signed(phone)), 401, 'unknown_credential');
  });

  it.each([
    [{ appId: 'ABCDE12345.com.other' }, 'another app id'],
    [{ aaguid: 'appattestdevelop' }, 'production environment'],
    [{ aaguid: 'appattestsandbox' }, 'production environment'],
    [{ counter: 1 }, 'counter is not 0'],
    [{ id: Buffer.alloc(32) }, 'another key id'],
    [{ privateKey: root.privateKey }, 'another key id'],
    [{ extensions: [] }, 'another clientDataHash'],
    [{ years: [-2, -1] }, 'expired'],
    [{ system: 'macosx', aclBlob: ACL_BLOBS.iphone }, 'System Integrity Protection'],
    [{ build: build(0) }, 'validation category'],
    [{ fmt: 'apple' }, 'format'],
    [{ receipt: Buffer.alloc(17_000) }, 'receipt'],
  ])('refuses an attestation (%#)', async (fault, reason) => {
    const body = await new IPhone(authority).attest(await challenge(), fault);
    expect(await refuses(() => register(body), 400, 'attestation_rejected')).toContain(reason);
  });

  it("takes both of Apple's names for the development environment, and not production's", () =>
    withApp(config({ environment: 'development' }, { database: app.database }), async (other) => {
      const attest = async (aaguid) => new IPhone(authority).attest(await challenge(), { aaguid });
      bodyOf(await register(await attest('appattestdevelop'), other));
      bodyOf(await register(await attest('appattestsandbox'), other));
      const body = await attest('appattest');
      await refuses(() => register(body, other), 400, 'attestation_rejected');
    }));

  it('lets in only the builds that its options allow, at registration and at each request', () => {
    const policy = {
      validationCategories: ['app-store'],
      isBundleVersionAllowed: (version) => Number(version) >= 40,
      requireExtensions: true,
    };
    return withApp(config(policy, { database: app.database }), async (strict) => {
      const [phone, allowed] = [new IPhone(authority), { build: build(4, '40') }];
      const others = [{ build: build(2, '40') }, { build: build(4, '39') }, {}];
      for (const other of others) {
        const body = await phone.attest(await challenge(), other);
        await refuses(() => register(body, strict), 400, 'attestation_rejected');
      }
      bodyOf(await register(await phone.attest(await challenge(), allowed), strict));
      for (const other of others) {
        const headers = await signed(phone, other);
        await refuses(() => post(headers, BODY, strict), 403, 'policy_refused');
      }
      bodyOf(await post(await signed(phone, allowed), BODY, strict));
    });
  });

  it('keeps a key working when its device starts to send extensions', async () => {
    bodyOf(await post(await signed(await installed(), { build: build(4, '40') })));
  });

  it('registers only protected Macs with macOnly', () =>
    withApp(config({ macOnly: true }, { database: app.database }), async (other) => {
      const attest = async (device) => new IPhone(authority).attest(await challenge(), device);
      const body = await attest({});
      await refuses(() => register(body, other), 400, 'attestation_rejected');
      bodyOf(await register(await attest({ system: 'macosx', aclBlob: ACL_BLOBS.mac }), other));
    }));

  it("takes a challenge of its own for one key, and a key once, and by default only Apple's", async () => {
    const phone = new IPhone(authority);
    const body = await phone.attest(await challenge());
    await withApp(config({ dangerouslyTrustRoot: undefined }, { database: app.database }), (real) =>
      refuses(() => register(body, real), 400, 'attestation_rejected'),
    );
    bodyOf(await register(body));
    await refuses(() => register(body), 400, 'challenge_used');
    await refuses(
      async () => register(await phone.attest(await challenge())),
      409,
      'credential_exists',
    );
    await refuses(
      async () => register(await phone.attest((await app.options()).challenge)),
      400,
      'challenge_invalid',
    );
    await refuses(() => register({ ...body, key_id: 'AAAA' }), 400, 'validation_failed');
  });

  it('refuses a request that differs from the one that was signed', async () => {
    const [headers, other] = [await signed(await installed()), await installed()];
    for (const send of [
      () => post(headers, BODY.replace('1', '9')),
      () => post(headers, JSON.stringify(JSON.parse(BODY))),
      () => app.send('PUT', '/scores', undefined, { ...headers, raw: BODY }),
      () => app.post('/scores?double=1', undefined, { ...headers, raw: BODY }),
      async () => post({ ...headers, 'x-app-attest-challenge': await challenge() }),
      async () => post({ ...headers, 'x-app-attest-key': other.keyId }),
    ])
      await refuses(send, 401, 'invalid_signature');
    await refuses(() => post({}), 401, 'unauthenticated');
    bodyOf(await post(headers));
  });

  it.each(['key', 'challenge', 'assertion'])('refuses a request without its %s', async (name) => {
    const headers = await signed(await installed());
    delete headers[`x-app-attest-${name}`];
    await refuses(() => post(headers), 401, 'unauthenticated');
  });

  // Over HTTP/2, a parser can find a body that no header announces. The middleware does the same here.
  it.each([
    [{ score: 9 }, 400],
    [[], 400],
    [{}, 200],
  ])('answers the unsigned body %j, which no header announced, by %i', async (body, status) => {
    const configure = (nest) => nest.use((request, _, next) => ((request.body = body), next()));
    const headers = (await installed()).sign(await challenge(), 'GET', '/scores');
    await withApp(config({}, { database: app.database, configure }), async (other) =>
      expect(bodyOf(await other.get('/scores', headers), status).code).toBe(
        status === 400 ? 'validation_failed' : undefined,
      ),
    );
  });

  it('refuses a body that it could not see', async () => {
    const headers = (await installed()).sign(await challenge(), 'POST', '/scores');
    await refuses(
      () => post({ ...headers, 'content-type': 'text/plain' }),
      400,
      'validation_failed',
    );
    await withApp(config({}, { database: app.database, nestOptions: {} }), async (other) =>
      expect(await refuses(() => post(headers, BODY, other), 400, 'validation_failed')).toContain(
        'rawBody: true',
      ),
    );
  });

  it('refuses another app id, an old counter, an old challenge and a key of another environment', async () => {
    const phone = await installed();
    await refuses(
      async () => post(await signed(phone, { appId: 'ABCDE12345.com.other' })),
      401,
      'rp_id_mismatch',
    );
    bodyOf(await post(await signed(phone, { counter: 2 ** 32 - 2 })));
    await refuses(
      async () => post(await signed(phone, { counter: 2 ** 32 - 2 })),
      401,
      'counter_regressed',
    );
    const headers = await signed(phone, { counter: 2 ** 32 - 1 });
    await withApp(config({ environment: 'development' }, { database: app.database }), (other) =>
      refuses(() => post(headers, BODY, other), 401, 'unknown_credential'),
    );
    advanceClock(300_000);
    await refuses(() => post(headers), 401, 'challenge_expired');
  });

  it('lets one of parallel requests in, for one challenge or one counter', async () => {
    const phone = await installed();
    const winners = async (all) =>
      (await Promise.all(all.map((headers) => post(headers)))).filter(
        ({ status }) => status === 200,
      ).length;
    const one = await challenge();
    expect(
      await winners(Array.from({ length: 10 }, () => phone.sign(one, 'POST', '/scores', BODY))),
    ).toBe(1);
    expect(
      await winners(
        await Promise.all(Array.from({ length: 10 }, () => signed(phone, { counter: 50 }))),
      ),
    ).toBe(1);
  });

  it('lets no request in while passkeys are switched off', async () => {
    const headers = await signed(await installed());
    await withApp(config({}, { database: app.database, options: { enabled: false } }), (off) =>
      refuses(() => post(headers, BODY, off), 401, 'unauthenticated'),
    );
    bodyOf(await post(headers));
  });

  it("keeps to the core's rate limit", () =>
    withApp(
      config({}, { database: app.database, options: { rateLimit: { perMinute: 1 } } }),
      async (other) => {
        bodyOf(await other.post('/api/app-attest/challenge'));
        expectRefusal(await register({}, other), 429, 'rate_limited');
      },
    ));
});
