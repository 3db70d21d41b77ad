import type { PasskeySessionInfo } from '../../core/sessions/session-list.service.js';
import type { Passkey } from '../../storage/passkey.js';

/** What the module holds about a person, as plain JSON. Times are ISO 8601 strings. It has no hash, stamp or key. */
export interface PasskeyAccountExport {
  userId: string;
  passkeys: {
    id: number;
    rpId: string;
    label: string;
    provider: string | null;
    aaguid: string;
    enabled: boolean;
    backedUp: boolean;
    transports: string[];
    /** What your own code has stored with the passkey. */
    metadata: Record<string, unknown>;
    createdAt: string;
    lastUsedAt: string | null;
  }[];
  /** The sessions and trusted devices that have not ended. */
  sessions: {
    rpId: string;
    passkeyId: number;
    ip: string | null;
    userAgent: string | null;
    isTrustedDevice: boolean;
    createdAt: string;
    expiresAt: string;
  }[];
  /** This field is there with the option `recovery.codes`. */
  recoveryCodesLeft?: number;
  /** This field is there with `AutofillModule`. */
  autofill?: {
    details: { name?: string; email?: string; address?: string; phone?: string };
    purchases: { method: string; at: string }[];
  };
}

// These name each field, so that a new internal one does not get into an export.

export function exportPasskey(passkey: Passkey): PasskeyAccountExport['passkeys'][number] {
  const { id, rpId, label, provider, aaguid, enabled, backedUp, transports, metadata } = passkey;
  return {
    ...{ id, rpId, label, provider, aaguid, enabled, backedUp, transports, metadata },
    createdAt: passkey.createdAt.toISOString(),
    lastUsedAt: passkey.lastUsedAt?.toISOString() ?? null,
  };
}

export function exportSession(
  session: PasskeySessionInfo,
): PasskeyAccountExport['sessions'][number] {
  const { rpId, passkeyId, ip, userAgent, isTrustedDevice } = session;
  return {
    ...{ rpId, passkeyId, ip, userAgent, isTrustedDevice },
    createdAt: session.createdAt.toISOString(),
    expiresAt: session.expiresAt.toISOString(),
  };
}
