import type { Abstract, Type } from '@nestjs/common';
import { ContextIdFactory, type ModuleRef } from '@nestjs/core';
import { SETTINGS, type Settings } from '../../../core/options/settings.js';
import {
  STATIC_OPTIONS,
  type StaticModuleOptions,
} from '../../../core/options/static-module-options.js';
import { describeRealm } from '../../../core/realms/realm-token.js';
import { CommandError } from '../command-error.js';

/** One `PasskeyModule` of the app. */
export class Realm {
  readonly options: StaticModuleOptions;
  readonly settings: Settings;
  private readonly contextId = ContextIdFactory.create();

  constructor(
    readonly moduleRef: ModuleRef,
    readonly usesTypeOrm: boolean,
  ) {
    this.options = moduleRef.get(STATIC_OPTIONS);
    this.settings = moduleRef.get(SETTINGS);
  }

  get name(): string | undefined {
    return this.options.realm;
  }

  /** This also works for a service that is request-scoped, as it is if the app's user provider is. */
  get<Service>(service: Type<Service> | Abstract<Service>): Promise<Service> {
    return this.moduleRef.resolve(service, this.contextId);
  }
}

export function pickRealm(realms: Realm[], given: string | undefined): Realm {
  const wanted = given?.trim().toLowerCase();
  const realm = realms.find(({ name }) => name === wanted);
  if (realm) return realm;
  const choices = realms.map(({ name }) => (name ? `--realm ${name}` : 'no --realm'));
  throw new CommandError(
    'bad_input',
    `The app lacks ${describeRealm(wanted)}. Give ${choices.join(', or ')}.`,
  );
}
