import { ForbiddenException } from '@nestjs/common';
import { context, metrics, SpanStatusCode, trace } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { AggregationTemporality, MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics';
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-base';
import { PasskeyCeremonies } from 'nestjs-passkey';
import { withRealmApp } from '../realms/realm-app.js';
import { adjustablePolicy, newEmail, useAccountApp } from '../../support/accounts.js';
import { SECRET } from '../../support/app.js';
import { bodyOf, expectRefusal, forge } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

/** Each `collect` gives what was measured since the one before. */
class TestReader extends MetricReader {
  constructor() {
    super({ aggregationTemporalitySelector: () => AggregationTemporality.DELTA });
  }
  async onForceFlush() {}
  async onShutdown() {}
}

describe('with the OpenTelemetry SDK', () => {
  const { rules, AdjustablePolicy } = adjustablePolicy();
  const app = useAccountApp({
    engine: SQLITE,
    users: User,
    options: { policies: [AdjustablePolicy] },
  });
  const [exporter, reader] = [new InMemorySpanExporter(), new TestReader()];
  const brokenProcessor = {
    isOn: false,
    onStart() {},
    onEnd() {
      if (this.isOn) throw new Error('The exporter is broken.');
    },
  };
  let person;

  // The SDK starts only after the app has served a login, as it does if a Nest module starts it.
  beforeAll(async () => {
    await app.login(await app.enrol());
    context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
    trace.setGlobalTracerProvider(
      new BasicTracerProvider({
        spanProcessors: [new SimpleSpanProcessor(exporter), brokenProcessor],
      }),
    );
    metrics.setGlobalMeterProvider(new MeterProvider({ readers: [reader] }));
  });
  afterAll(() => [context, trace, metrics].forEach((api) => api.disable()));
  beforeEach(async () => {
    person = await app.enrol();
    await takeTelemetry();
  });

  async function takeTelemetry() {
    const spans = exporter.getFinishedSpans();
    exporter.reset();
    const all = (await reader.collect()).resourceMetrics.scopeMetrics.flatMap(
      (scope) => scope.metrics,
    );
    const points = (name) =>
      all
        .filter(({ descriptor }) => descriptor.name === name)
        .flatMap(({ dataPoints }) => dataPoints);
    const counts = (name) => points(name).map(({ attributes, value }) => [attributes, value]);
    return { spans, all, points, counts };
  }
  const success = (ceremony) => ({ 'passkey.ceremony': ceremony, 'passkey.outcome': 'success' });
  const refused = (code, ceremony?) => ({
    'passkey.ceremony': ceremony,
    'passkey.outcome': 'refused',
    'passkey.code': code,
  });

  it('each kind of ceremony has a span, a count and a duration', async () => {
    await app.redeem(await app.signUpToken(), { login: true });
    await app.prove(await app.enrol());
    await app.login(person);
    const { spans, counts, points } = await takeTelemetry();
    expect(spans.map(({ name, attributes }) => [name, attributes])).toEqual(
      ['sign_up', 'login', 'registration', 'verification', 'login'].map((name) => [
        `passkey.${name}`,
        success(name),
      ]),
    );
    expect(spans[0].instrumentationScope.name).toBe('nestjs-passkey');
    expect(counts('passkey.ceremonies')).toEqual([
      [success('sign_up'), 1],
      [success('login'), 2],
      [success('registration'), 1],
      [success('verification'), 1],
    ]);
    expect(points('passkey.ceremony.duration').map(({ value }) => value.count)).toEqual([
      1, 2, 1, 1,
    ]);
  });

  it("a duration is in seconds, like its span's", async () => {
    await app.login(person);
    const { spans, points } = await takeTelemetry();
    const [seconds, nanoseconds] = spans[0].duration;
    const { sum, buckets } = points('passkey.ceremony.duration')[0].value;
    expect(Math.abs(Math.log10(sum / (seconds + nanoseconds / 1e9)))).toBeLessThan(2);
    expect(buckets.boundaries).toContain(0.005);
  });

  it('a refusal is counted by its code, and is no error of the server', async () => {
    const assertion = await app.sign(person);
    bodyOf(await app.post('login', assertion));
    await app.post('login', assertion);
    await app.post('verify', forge(await app.options(), person.passkey.credential_id));
    const { spans, counts } = await takeTelemetry();
    expect(counts('passkey.ceremonies')).toEqual([
      [success('login'), 1],
      [refused('challenge_used', 'login'), 1],
      [refused('invalid_signature', 'verification'), 1],
    ]);
    expect(spans.map(({ status }) => status.code)).toEqual(Array(3).fill(SpanStatusCode.UNSET));
  });

  it.each([
    [(text) => new RangeError(text), 'error', 'RangeError', SpanStatusCode.ERROR],
    [(text) => new ForbiddenException(text), 'refused', 'ForbiddenException', SpanStatusCode.UNSET],
  ])(
    'what the app throws is known by its class alone (%#)',
    async (errorWith, outcome, type, code) => {
      rules.authentication = () => Promise.reject(errorWith(person.email));
      await app.post('login', await app.sign(person));
      const [{ attributes, status, events }] = (await takeTelemetry()).spans;
      expect({ attributes, status, events }).toEqual({
        attributes: { 'passkey.ceremony': 'login', 'passkey.outcome': outcome, 'error.type': type },
        status: { code },
        events: [],
      });
    },
  );

  it('the guard has a span for each check, and counts its refusals', async () => {
    const token = await app.login(person);
    await takeTelemetry();
    bodyOf(await app.get('/me', { token }));
    expectRefusal(await app.get('/me'), 401, 'unauthenticated');
    expectRefusal(await app.get('/me', { token: person.jwt }), 403, 'passkey_required');
    const { spans, counts } = await takeTelemetry();
    expect(spans.map(({ name, attributes }) => [name, attributes['passkey.outcome']])).toEqual(
      ['success', 'refused', 'refused'].map((outcome) => ['passkey.guard', outcome]),
    );
    expect(counts('passkey.guard.refusals')).toEqual([
      [refused('unauthenticated'), 1],
      [refused('passkey_required'), 1],
    ]);
  });

  it('a realm is named, and a refusal has the code that the client got', () =>
    withRealmApp({ engine: SQLITE, options: { debug: true } }, async (realms) => {
      const assertion = await realms.admins.sign(await realms.enrol());
      await takeTelemetry();
      expectRefusal(await realms.admins.post('login', assertion), 401, 'credential_not_allowed');
      expect((await takeTelemetry()).counts('passkey.ceremonies')).toEqual([
        [{ ...refused('credential_not_allowed', 'login'), 'passkey.realm': 'admins' }, 1],
      ]);
      expect(realms.debugLines).toEqual([expect.stringContaining('401 credential_not_allowed')]);
    }));

  it('a fault in the SDK changes no answer', async () => {
    brokenProcessor.isOn = true;
    try {
      bodyOf(await app.get('/me', { token: await app.login(person) }));
      expectRefusal(await app.get('/me'), 401, 'unauthenticated');
    } finally {
      brokenProcessor.isOn = false;
    }
  });

  it("a span is a child of the app's, and the parent of a policy's", async () => {
    const [tracer, assertion] = [trace.getTracer('app'), await app.sign(person)];
    rules.authentication = () => tracer.startSpan('policy').end();
    await tracer.startActiveSpan('request', async (span) => {
      await app.nest.get(PasskeyCeremonies).finishAuthentication(assertion);
      span.end();
    });
    const [policy, login, request] = (await takeTelemetry()).spans;
    expect([policy, login].map(({ parentSpanContext }) => parentSpanContext.spanId)).toEqual(
      [login, request].map((span) => span.spanContext().spanId),
    );
  });

  it('nothing holds a secret, a token or an email', async () => {
    const email = newEmail();
    const link = await app.signUpToken(email);
    const { token, passkey } = await app.redeem(link, { login: true });
    const proof = await app.prove(person);
    await app.get('/me', { token, proof });
    await app.get(`/me?email=${email}`, { token: `${token}x` });
    const { spans, all } = await takeTelemetry();
    const sent = JSON.stringify([
      all,
      spans.map(({ name, attributes, events, status }) => [name, attributes, events, status]),
    ]);
    expect(spans).toHaveLength(5);
    for (const secret of [SECRET, '@', link, token, proof, passkey.credential_id])
      expect(sent).not.toContain(secret);
  });
});
