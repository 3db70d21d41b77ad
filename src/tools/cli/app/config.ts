import type { Type, VersioningOptions } from '@nestjs/common';
import {
  invalid,
  listOf,
  optional,
  record,
  withDefault,
  type Reader,
} from '../../../core/options/readers.js';
import { classReader } from '../../../core/options/static-module-options.js';
import { isRecord } from '../../../core/request/json-values.js';
import { CommandError, messageOf } from '../command-error.js';

/** The default export of the app's `passkey-cli.ts`. */
export interface Config {
  module: Type;
  globalPrefix: string | undefined;
  versioning: VersioningOptions | undefined;
  /** Further providers and modules to start. */
  start: readonly Type[];
}

const globalPrefix: Reader<string> = (value, name) =>
  typeof value === 'string' ? value : invalid(name, 'must be what main.ts gives setGlobalPrefix');

const versioning: Reader<VersioningOptions> = (value, name) =>
  isRecord(value) && 'type' in value
    ? (value as unknown as VersioningOptions)
    : invalid(name, 'must be what main.ts gives enableVersioning');

const readFields = record({
  module: classReader,
  globalPrefix: optional(globalPrefix),
  versioning: optional(versioning),
  start: withDefault(listOf(classReader), []),
});

export function readConfig(given: unknown): Config {
  try {
    return readFields(given, '');
  } catch (error) {
    throw new CommandError(
      'bad_input',
      `passkey-cli.ts needs a line such as "export default { module: AppModule }": ${messageOf(error)}`,
    );
  }
}
