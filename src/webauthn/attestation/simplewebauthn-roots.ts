import { AsyncLocalStorage } from 'node:async_hooks';
import { MetadataService, SettingsService } from '@simplewebauthn/server';

/** The roots that SimpleWebAuthn ships, by attestation format; under `mds`, those of FIDO's blob. */
export const VENDOR_ROOTS: ReadonlyMap<string, readonly string[]> = new Map(
  (['android-key', 'android-safetynet', 'apple', 'mds'] as const).map((identifier) => [
    identifier,
    [...SettingsService.getRootCertificates({ identifier })],
  ]),
);

/** The roots that the library sees during one of our calls. It is unset for every other caller. */
const ourRoots = new AsyncLocalStorage<string[]>();
let running = 0;
let isWrapped = false;

function wrapOnce(): void {
  if (isWrapped) return;
  isWrapped = true;
  const getRoots = SettingsService.getRootCertificates.bind(SettingsService);
  const getStatement = MetadataService.getStatement.bind(MetadataService);
  SettingsService.getRootCertificates = (options) => ourRoots.getStore() ?? getRoots(options);
  MetadataService.getStatement = (id) =>
    ourRoots.getStore() ? Promise.resolve(undefined) : getStatement(id);
}

/**
 * Runs a call of the library so that it sees no metadata and only these roots. Without roots it judges
 * no chain and downloads no revocation list. Both are process-wide; other callers go on seeing theirs.
 */
export async function withRoots<T>(roots: string[], call: () => Promise<T>): Promise<T> {
  wrapOnce();
  running += 1;
  try {
    return await ourRoots.run(roots, call);
  } finally {
    // While it is on, every promise in the process pays for it.
    if (--running === 0) ourRoots.disable();
  }
}
