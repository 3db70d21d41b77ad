import type { Type } from '@nestjs/common';
import {
  PARAMTYPES_METADATA,
  PROPERTY_DEPS_METADATA,
  SELF_DECLARED_DEPS_METADATA,
} from '@nestjs/common/constants.js';
import { MetadataScanner } from '@nestjs/core';
import type { InstanceWrapper } from '@nestjs/core/injector/instance-wrapper.js';
import type { Module } from '@nestjs/core/injector/module.js';
import { PasskeyEvents } from '../../../core/events/passkey.events.js';
import { BasePasskeyModule } from '../../../nest/module/base-module.js';
import { Pruner } from '../../../storage/pruner.js';
import { CommandError } from '../command-error.js';

/**
 * These modules of Nest do their work in providers that nothing injects, and start no job. They are known by name,
 * because the app may not have their packages.
 */
const ALWAYS_STARTED = [
  'InternalCoreModule',
  'RouterModule',
  'ConfigModule',
  'EventEmitterModule',
  'CacheModule',
];

/** The key under which `@OnEvent()` keeps its arguments. */
const ON_EVENT = 'EVENT_LISTENER_METADATA';

/** Chooses the providers that a command starts. Those that they inject follow. */
export function neededProviders(modules: Module[], listed: readonly Type[]): InstanceWrapper[] {
  const unknown = listed.find((type) => !modules.some(({ providers }) => providers.has(type)));
  if (unknown)
    throw new CommandError(
      'bad_input',
      `passkey-cli.ts lists ${unknown.name} in start, but the app has no such provider or module.`,
    );
  const isListed = (token: unknown) => listed.includes(token as Type);
  return modules.flatMap(({ metatype, name, providers }) => {
    const all = [...providers.values()];
    if (metatype.prototype instanceof BasePasskeyModule)
      return all.filter(({ token }) => token !== Pruner);
    if (ALWAYS_STARTED.includes(name) || isListed(metatype)) return all;
    return all.filter((each) => isListed(each.token) || injectsEvents(each) || hasListener(each));
  });
}

function injectsEvents({ metatype, inject }: InstanceWrapper): boolean {
  const tokens = [
    ...(inject ?? []),
    ...metadataOf(metatype, PARAMTYPES_METADATA),
    ...metadataOf<{ param: unknown }>(metatype, SELF_DECLARED_DEPS_METADATA).map(
      ({ param }) => param,
    ),
    ...metadataOf<{ type: unknown }>(metatype, PROPERTY_DEPS_METADATA).map(({ type }) => type),
  ];
  return tokens.some(
    (token) =>
      token === PasskeyEvents ||
      (typeof token === 'string' && token.startsWith(`${PasskeyEvents.name} of `)),
  );
}

/** Whether a method has `@OnEvent()` for one of the module's events, or for a pattern that may match them. */
function hasListener({ metatype }: InstanceWrapper): boolean {
  const prototype = metatype?.prototype as Record<string, object> | undefined;
  return new MetadataScanner()
    .getAllMethodNames(prototype ?? null)
    .flatMap((name) => metadataOf<{ event: unknown }>(prototype?.[name], ON_EVENT))
    .some(({ event }) => /\bpasskey\b|\*\*/.test(String(event)));
}

function metadataOf<Entry = unknown>(target: object | null | undefined, key: string): Entry[] {
  return (target && (Reflect.getMetadata(key, target) as Entry[] | undefined)) ?? [];
}
