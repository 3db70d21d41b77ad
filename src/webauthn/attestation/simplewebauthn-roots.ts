import { AsyncLocalStorage } from 'node:async_hooks';
import { MetadataService, SettingsService } from '@simplewebauthn/server';

/**
 * The root certificates that come with SimpleWebAuthn, by attestation format. The key `mds` is not a format:
 * it holds the roots for the signed file of the FIDO Metadata Service.
 */
export const VENDOR_ROOTS: ReadonlyMap<string, readonly string[]> = new Map(
  (['android-key', 'android-safetynet', 'apple', 'mds'] as const).map((identifier) => [
    identifier,
    [...SettingsService.getRootCertificates({ identifier })],
  ]),
);

/**
 * The roots that SimpleWebAuthn sees inside `withRoots`. For any other code in the process, the store is
 * empty.
 */
const rootsOfCurrentCall = new AsyncLocalStorage<string[]>();
let runningCalls = 0;
let isWrapped = false;

function wrapLibraryServicesOnce(): void {
  if (isWrapped) return;
  isWrapped = true;
  const getRoots = SettingsService.getRootCertificates.bind(SettingsService);
  const getStatement = MetadataService.getStatement.bind(MetadataService);
  SettingsService.getRootCertificates = (options) =>
    rootsOfCurrentCall.getStore() ?? getRoots(options);
  MetadataService.getStatement = (id) =>
    rootsOfCurrentCall.getStore() ? Promise.resolve(undefined) : getStatement(id);
}

/**
 * Runs a call of SimpleWebAuthn in which the library sees only the given root certificates, and no metadata.
 * With an empty list, the library checks no certificate chain against roots, and downloads no revocation
 * list.
 *
 * SimpleWebAuthn keeps one set of roots and metadata for the whole process. This function does not change
 * that set, so other code that uses the library still sees its own.
 */
export async function withRoots<T>(roots: string[], call: () => Promise<T>): Promise<T> {
  wrapLibraryServicesOnce();
  runningCalls += 1;
  try {
    return await rootsOfCurrentCall.run(roots, call);
  } finally {
    // An enabled `AsyncLocalStorage` slows down every promise in the process, so it is disabled between
    // calls.
    if (--runningCalls === 0) rootsOfCurrentCall.disable();
  }
}
