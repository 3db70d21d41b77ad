import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { STATIC_OPTIONS, type StaticModuleOptions } from '../options/static-module-options.js';
import { OpenTelemetry } from './open-telemetry.js';

export type CeremonyName = 'registration' | 'sign_up' | 'login' | 'verification';

/**
 * Records spans and metrics if the app has `@opentelemetry/api`, and otherwise just runs the work. None of that
 * package's types may appear in this class's declaration, because apps without it compile against that.
 */
@Injectable()
export class TelemetryService implements OnModuleInit {
  private openTelemetry?: OpenTelemetry;

  constructor(@Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions) {}

  async onModuleInit(): Promise<void> {
    this.openTelemetry = await OpenTelemetry.load();
  }

  ceremony<T>(name: CeremonyName, work: () => Promise<T>): Promise<T> {
    return this.openTelemetry?.ceremony(name, this.staticOptions.realm, work) ?? work();
  }

  guard<T>(work: () => Promise<T>): Promise<T> {
    return this.openTelemetry?.guard(this.staticOptions.realm, work) ?? work();
  }
}
