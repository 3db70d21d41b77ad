import { HttpException, Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import type * as OpenTelemetryApi from '@opentelemetry/api';
import type { Attributes, MeterProvider, Span } from '@opentelemetry/api';
import { PasskeyError } from '../errors/passkey.error.js';
import { STATIC_OPTIONS, type StaticModuleOptions } from '../options/static-module-options.js';

type Api = typeof OpenTelemetryApi;

/** The name is in a constant, so that a bundler does not fail over a package that the app need not have. */
const API_PACKAGE = '@opentelemetry/api';
const SCOPE = 'nestjs-passkey';
/** The SDK's default buckets are meant for milliseconds. */
const BUCKETS_IN_SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10];

export type CeremonyName = 'registration' | 'sign_up' | 'login' | 'verification';

/**
 * Sends spans and metrics to the SDK that the app has registered. If the app has no `@opentelemetry/api`, it just runs the
 * work. Only private members may have that package's types, because apps without it compile against this class.
 */
@Injectable()
export class TelemetryService implements OnModuleInit {
  private api?: Api;
  private current?: { provider: MeterProvider; instruments: ReturnType<typeof createInstruments> };

  constructor(@Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions) {}

  async onModuleInit(): Promise<void> {
    try {
      this.api = (await import(API_PACKAGE)) as Api;
    } catch {
      // The app has not installed the API.
    }
  }

  ceremony<T>(ceremony: CeremonyName, work: () => Promise<T>): Promise<T> {
    const { api } = this;
    if (!api) return work();
    const start = performance.now();
    const attributes = { 'passkey.ceremony': ceremony, ...realmAttribute(this.staticOptions) };
    return this.inSpan(api, `passkey.${ceremony}`, attributes, work, (all) => {
      const { ceremonies, duration } = this.instruments(api);
      ceremonies.add(1, all);
      duration.record((performance.now() - start) / 1000, all);
    });
  }

  guard<T>(work: () => Promise<T>): Promise<T> {
    const { api } = this;
    if (!api) return work();
    return this.inSpan(api, 'passkey.guard', realmAttribute(this.staticOptions), work, (all) => {
      if (all['passkey.outcome'] === 'refused') this.instruments(api).guardRefusals.add(1, all);
    });
  }

  /** `count` gets the given attributes together with those of the outcome. */
  private inSpan<T>(
    api: Api,
    name: string,
    attributes: Attributes,
    work: () => Promise<T>,
    count: (attributes: Attributes) => void,
  ): Promise<T> {
    const end = (span: Span, outcome: Attributes) => {
      try {
        if (outcome['passkey.outcome'] === 'error')
          span.setStatus({ code: api.SpanStatusCode.ERROR });
        span.setAttributes(outcome).end();
        count({ ...attributes, ...outcome });
      } catch (error) {
        // The work is done and may be stored, so a fault in the SDK must not change the answer.
        api.diag.error(`${SCOPE} could not record ${name}.`, error);
      }
    };
    return api.trace.getTracer(SCOPE).startActiveSpan(name, { attributes }, async (span) => {
      try {
        const result = await work();
        end(span, { 'passkey.outcome': 'success' });
        return result;
      } catch (error) {
        end(span, outcomeOf(error));
        throw error;
      }
    });
  }

  /** An instrument stays bound to its provider. So if the app starts its SDK late, they are made again. */
  private instruments(api: Api) {
    const provider = api.metrics.getMeterProvider();
    if (this.current?.provider !== provider)
      this.current = { provider, instruments: createInstruments(provider) };
    return this.current.instruments;
  }
}

function createInstruments(provider: MeterProvider) {
  const meter = provider.getMeter(SCOPE);
  return {
    ceremonies: meter.createCounter('passkey.ceremonies', {
      description: 'The registrations, sign-ups, logins and verifications that have ended.',
      unit: '{ceremony}',
    }),
    duration: meter.createHistogram('passkey.ceremony.duration', {
      description: "The server's time for the second request of a ceremony.",
      unit: 's',
      advice: { explicitBucketBoundaries: BUCKETS_IN_SECONDS },
    }),
    guardRefusals: meter.createCounter('passkey.guard.refusals', {
      description: 'The requests that PasskeyGuard has refused.',
      unit: '{request}',
    }),
  };
}

function realmAttribute({ realm }: StaticModuleOptions): Attributes {
  return realm ? { 'passkey.realm': realm } : {};
}

/** An error's message is never sent. One from the database or from the app may hold an email or a token. */
function outcomeOf(error: unknown): Attributes {
  if (error instanceof PasskeyError)
    return { 'passkey.outcome': 'refused', 'passkey.code': error.code };
  const isRefusalByApp = error instanceof HttpException && error.getStatus() < 500;
  return {
    'passkey.outcome': isRefusalByApp ? 'refused' : 'error',
    'error.type': error instanceof Error ? error.constructor.name : '_OTHER',
  };
}
