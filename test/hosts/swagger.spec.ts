import { HttpCode } from '@nestjs/common';
import { ApiOkResponse, ApiProperty, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import Ajv from 'ajv';
import { STATUSES } from '../../src/core/errors/error-codes.js';
import { newEmail, useAccountApp, withAccountApp } from '../support/accounts.js';
import { withApp } from '../support/app.js';
import { certify } from '../support/certificates.js';
import { newDevice } from '../support/client.js';
import { SQLITE } from '../support/databases.js';
import { optionalModules } from '../support/everything.js';
import { IPhone } from '../support/iphone.js';
import { User } from '../support/user.entity.js';

const root = await certify(undefined, { ca: true });

describe('with @nestjs/swagger', () => {
  const app = useAccountApp({
    engine: SQLITE,
    users: User,
    options: {
      cookie: true,
      pages: true,
      signUpCode: true,
      changeEmail: true,
      deleteAccount: true,
      loginResponse: (body, { token }) => ({ ...body, token }),
    },
    orm: { autoLoadEntities: true },
    module: { imports: optionalModules({}, root.pem) },
  });
  const operations = () => {
    const { paths } = SwaggerModule.createDocument(app.nest, new DocumentBuilder().build());
    const entries = Object.entries(paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, operation]) => [
        `${method.toUpperCase()} ${path}`,
        operation,
      ]),
    );
    return new Map(entries.filter(([name]) => name.includes('/api/')));
  };

  it('every route has a summary, and every error code a route', () => {
    const all = [...operations().values()];
    expect(all.filter(({ summary, tags }) => !summary || tags.length !== 1)).toEqual([]);
    for (const code of Object.keys(STATUSES)) expect(JSON.stringify(all)).toContain(`"${code}"`);
  });

  it("every route's real bodies, answers and refusals fit what it shows", async () => {
    const [documented, ajv] = [operations(), new Ajv({ validateFormats: false })];
    const succeeded = new Set();
    const closed = (schema) =>
      JSON.parse(JSON.stringify(schema), (_, value) =>
        value?.properties ? { ...value, additionalProperties: false } : value,
      );
    const send = app.send.bind(app);
    app.send = async (method, path, body, as) => {
      const response = await send(method, path, body, as);
      const name = `${method} ${path.startsWith('/') ? path : `/api/passkeys/${path}`}`
        .replace(/\/$/, '')
        .replace(/\/[\da-f]+$/, '/{id}');
      const { requestBody, responses } = documented.get(name);
      const { content } = responses[response.status];
      if (content)
        ajv.validate(
          closed(content[response.headers['content-type'].split(';')[0]].schema),
          response.body,
        );
      expect([name, ajv.errors ?? null]).toEqual([name, null]);
      if (response.status >= 300) return response;
      if (body)
        expect([name, ajv.validate(requestBody.content['application/json'].schema, body)]).toEqual([
          name,
          true,
        ]);
      succeeded.add(name);
      return response;
    };

    const person = await app.enrol();
    const [as, id] = [{ token: await app.login(person) }, `${person.passkey.id}`];
    await app.answer(await app.post('register/options', {}, { token: person.jwt }), person);
    await app.post('login', {});
    await app.post('login', await app.sign(person, { origin: 'https://evil.example' }));
    await app.post(
      'register',
      await app.create({ device: newDevice() }, { userPresent: false }, as),
      as,
    );
    for (const path of [
      '',
      'signals',
      'client.js',
      'ui/login',
      'ui/manage',
      'ui/signup',
      'ui/enroll',
      'ui/recover',
      'ui/confirm-email',
      'sessions',
      'recovery-codes',
      '/api/autofill/suggestions',
      '/api/autofill/fallback',
    ]) {
      await app.get(path);
      await app.get(path, as);
    }
    await app.send('PUT', '/api/autofill/profile', { name: 'Name' }, as);
    await app.send('DELETE', '/api/autofill/profile', undefined, as);
    const { challenge } = (await app.post('/api/app-attest/challenge')).body;
    await app.post('/api/app-attest/keys', await new IPhone(root).attest(challenge));
    await app.send('PATCH', id, { label: 'Label' }, as);
    await app.send('PATCH', '999', { label: 'Label' }, as);
    const newcomer = await app.redeem(await app.signUpToken(newEmail(), 'Name'), { login: true });
    await app.send('DELETE', `${newcomer.passkey.id}`, undefined, { token: newcomer.token });
    await app.recoveryToken(newcomer.user);
    const [code] = (await app.post('recovery-codes', undefined, { token: newcomer.token })).body
      .codes;
    for (const typed of [code, 'wrong'])
      await app.post('recover/code', { email: newcomer.user.email, code: typed });
    for (const token of [newcomer.token, newcomer.token])
      await app.post('lock-down', undefined, { token });
    const { request_token } = (await app.post('signup', { email: newEmail(), fields: {} })).body;
    const mailed = (await app.takeMails()).find((mail) => mail.code);
    for (const typed of ['wrong', mailed.code])
      await app.post('signup/code', { request_token, code: typed });
    const member = await app.newMember();
    for (const token of [await app.emailChangeToken(member), 'wrong'])
      await app.post('email/confirm', { token }, { token: member.token });
    await app.post('email', { email: newEmail() }, as);
    await app.send('DELETE', 'account', undefined, { token: member.token });
    await app.post('verify', { ...(await app.sign(person)), remember: true });
    const [{ id: sessionId }] = (await app.get('sessions', as)).body;
    for (const path of [`sessions/${sessionId}`, 'sessions/0', 'sessions'])
      await app.send('DELETE', path, undefined, as);
    await app.register({ device: newDevice() }, {}, as);
    await app.post('logout', undefined, { token: await app.login(person) });
    await app.send('DELETE', id, undefined, as);
    expect([...succeeded].sort()).toEqual([...documented.keys()].sort());
  });

  it('/signup shows its other answers in an app without a mailer', () =>
    withAccountApp(
      { engine: SQLITE, users: User, options: { mailer: undefined, recovery: false } },
      ({ nest }) => {
        const { paths } = SwaggerModule.createDocument(nest, new DocumentBuilder().build());
        const { responses } = paths['/api/passkeys/signup'].post;
        expect(responses[200].content['application/json'].schema.required).toEqual([
          'enrollment_token',
        ]);
        expect([responses[202], responses[409].description]).toEqual([undefined, 'account_exists']);
      },
    ));
});

describe('routeDecorators', () => {
  class LoginDto {
    @ApiProperty({ type: String }) accessToken;
  }
  const withOptions = (options, work?) => withApp({ engine: SQLITE, users: User, options }, work);

  it('let the app describe its own answer, and leave the refusals and other routes as they are', () => {
    const schema = { type: 'object', required: ['welcome'] };
    const routeDecorators = {
      ' post  login/': [ApiOkResponse({ type: LoginDto })],
      'POST /register': [ApiOkResponse({ schema })],
    };
    return withOptions({ routeDecorators }, ({ nest }) => {
      const { paths } = SwaggerModule.createDocument(nest, new DocumentBuilder().build());
      const responsesOf = (path) => paths[`/api/passkeys/${path}`].post.responses;
      const answerOf = (path) => responsesOf(path)[200].content['application/json'].schema;
      expect(answerOf('login')).toEqual({ $ref: '#/components/schemas/LoginDto' });
      expect(answerOf('register')).toEqual(schema);
      expect(answerOf('verify').required).toContain('proof');
      expect(responsesOf('login')[401].description).toContain('invalid_signature');
    });
  });

  it('win over decorators', () => {
    const options = {
      decorators: [HttpCode(202)],
      routeDecorators: { 'POST /verify/options': [HttpCode(201)] },
    };
    return withOptions(options, async (app) =>
      expect((await app.post('verify/options')).status).toBe(201),
    );
  });

  it.each([
    [{ 'POST /logon': [] }, 'a key of routeDecorators is "POST /logon", which is not a route'],
    [{ 'POST /login': HttpCode(200) }, "routeDecorators['POST /login'] must be a list"],
    [[], 'routeDecorators must be an object'],
  ])('stop start-up if they are %j', (routeDecorators, message) =>
    expect(withOptions({ routeDecorators })).rejects.toThrow(message),
  );
});
