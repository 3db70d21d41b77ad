import { base64URLStringToBuffer, bufferToBase64URLString } from '@simplewebauthn/browser';
import type { CeremonyOptions, ExtensionResults, LoginResult, PrfValues } from './types.js';

// WebAuthn extensions have inputs and results. A browser takes and gives their binary values as bytes, while
// JSON has them as base64url. SimpleWebAuthn does not convert them, so this file does.

/** What each method that creates or uses a passkey adds to the server's answer. */
export type CeremonyResult = Pick<LoginResult, 'prf' | 'extensionResults'>;

type Values = Record<string, unknown>;

/** The paths of the fields that hold bytes, in the extensions `prf`, `largeBlob` and `credBlob`. */
const BINARY_FIELD = /^(prf\..+\.(first|second)|largeBlob\.(write|blob)|credBlob|getCredBlob)$/;

const isBytes = (value: unknown): value is BufferSource =>
  ArrayBuffer.isView(value) || Object.prototype.toString.call(value) === '[object ArrayBuffer]';

/** Returns a copy that shares no memory, because a view may show only a part of its buffer. */
const copyBytes = (bytes: BufferSource) =>
  ArrayBuffer.isView(bytes)
    ? new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength).slice()
    : new Uint8Array(bytes).slice();

/**
 * Copies nested objects, and passes every other value through `convert`, with its path such as
 * `largeBlob.write`. Fields with `null` are left out.
 */
function copyWith(
  convert: (value: unknown, path: string) => unknown,
  values: object,
  prefix = '',
): Values {
  const copy: Values = {};
  for (const [field, value] of Object.entries(values) as [string, unknown][]) {
    if (value === null || value === undefined) continue;
    const isNested = typeof value === 'object' && !isBytes(value) && !Array.isArray(value);
    const path = prefix + field;
    copy[field] = isNested ? copyWith(convert, value, `${path}.`) : convert(value, path);
  }
  return copy;
}

export const withBytes = (values: object): Values =>
  copyWith((value, path) => {
    if (isBytes(value)) return copyBytes(value);
    if (!BINARY_FIELD.test(path)) return value;
    if (typeof value === 'string') return new Uint8Array(base64URLStringToBuffer(value));
    // A password manager that runs as a browser extension may give bytes as a list of numbers.
    return Array.isArray(value) ? new Uint8Array(value) : value;
  }, values);

export const withBase64Url = (values: object): Values =>
  copyWith(
    (value) => (isBytes(value) ? bufferToBase64URLString(copyBytes(value).buffer) : value),
    values,
  );

/** Adds the caller's inputs to the options. For each extension, they replace those of the server. */
export function withInputs<Options extends { extensions?: object }>(
  options: Options,
  { extensions, prf }: CeremonyOptions,
  convert: (inputs: object) => Values,
): Options {
  const inputs = convert({
    ...options.extensions,
    ...extensions,
    ...(prf && { prf: { eval: prf } }),
  });
  return Object.keys(inputs).length > 0 ? { ...options, extensions: inputs } : options;
}

/**
 * Separates what the server may see from what only the caller gets. PRF outputs and large blobs are often
 * secret keys, and so may be the results of an extension that is unknown here. So the server gets only
 * `credProps` and the results that are true or false, such as whether PRF is enabled.
 */
export function splitResults(given: object): { forServer: Values; forCaller: CeremonyResult } {
  const results: ExtensionResults = withBytes(given);
  const forServer = flagsIn(results);
  for (const [name, result] of Object.entries(results))
    if (typeof result === 'object' && !isBytes(result)) forServer[name] = flagsIn(result as object);
  return {
    forServer: { ...forServer, credProps: results.credProps },
    forCaller: {
      prf: (results.prf as { results?: PrfValues } | undefined)?.results,
      ...(Object.keys(results).length > 0 && { extensionResults: results }),
    },
  };
}

function flagsIn(values: object): Values {
  return Object.fromEntries(
    Object.entries(values).filter(([, value]) => typeof value === 'boolean'),
  );
}
