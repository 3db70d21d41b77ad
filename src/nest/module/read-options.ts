import { FEATURES } from '../../features/list.js';
import { optional, record, type ReadersOf, type Resolved } from '../../core/options/readers.js';
import { realmName, settingsForRealm } from '../../core/options/realm-options.js';
import {
  CORE_SETTING_READERS,
  resolveSettings,
  type Settings,
} from '../../core/options/settings.js';
import {
  checkSessionFromLogin,
  coreStaticReaders,
  type StaticModuleOptions,
} from '../../core/options/static-module-options.js';
import type { Feature, FeatureParts } from './feature.js';
import type { PasskeyOptions, PasskeyStructureOptions } from './options.js';

// This file joins the options of the core with those of the features.

type Part = 'staticReaders' | 'settingReaders';
type Listed = (typeof FEATURES)[number];
/** Turns `A | B` into `A & B`. */
type AllOf<Union> = (Union extends unknown ? (one: Union) => void : never) extends (
  all: infer All,
) => void
  ? All
  : never;

function readersOfFeatures<Name extends Part>(name: Name) {
  const readers = FEATURES.flatMap((feature: Feature) => Object.entries(feature[name] ?? {}));
  return Object.fromEntries(readers) as AllOf<Extract<Listed, Record<Name, object>>[Name]>;
}

/** It does not compile if an option's type has no reader, or if a reader has no type. */
function forOptions<Options>() {
  return <Readers extends ReadersOf<Options>>(
    readers: Readers & Record<Exclude<keyof Readers, keyof Options>, never>,
  ): Readers => readers;
}

function staticReaders(realm?: string) {
  return forOptions<PasskeyStructureOptions>()({
    ...coreStaticReaders(realm),
    ...readersOfFeatures('staticReaders'),
  });
}

const SETTING_READERS = forOptions<PasskeyOptions>()({
  ...CORE_SETTING_READERS,
  ...readersOfFeatures('settingReaders'),
});

export const STATIC_OPTION_NAMES = Object.keys(staticReaders());

export type AllStaticOptions = StaticModuleOptions & Resolved<ReturnType<typeof staticReaders>>;

/** With this type, it does not compile if a feature reads an option that no feature has. */
const features: Feature<AllStaticOptions, Settings & Resolved<typeof SETTING_READERS>>[] = FEATURES;

export function readStaticOptions(given: { realm?: unknown }): AllStaticOptions {
  const readers = staticReaders(optional(realmName)(given.realm, 'realm'));
  const options = { ...record(readers)(given, ''), needs: {} };
  const needs = features.flatMap((feature) => Object.entries(feature.needs?.(options) ?? {}));
  return Object.freeze({
    ...options,
    needs: Object.fromEntries(needs.filter(([, isNeeded]) => isNeeded)),
  });
}

/** Checks the settings, alone and against the static options. */
export function readSettings(
  given: PasskeyOptions,
  options: AllStaticOptions,
  storage: { hasUserEntity: boolean },
): Settings {
  const settings = resolveSettings(given, SETTING_READERS);
  checkSessionFromLogin(settings, options);
  for (const feature of features) feature.check?.(options, settings, storage);
  return settingsForRealm(settings, options.realm);
}

export function partsOfFeatures(options: AllStaticOptions): FeatureParts[] {
  return features.flatMap((feature) => feature.parts(options) ?? []);
}
