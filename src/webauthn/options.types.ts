import type { Requirement } from '../options/ceremony-options.js';

/** A passkey, as options name it. */
export interface CredentialDescriptor {
  type: 'public-key';
  id: string;
  /** The module always gives it. An empty list lets the browser try every transport. */
  transports?: string[];
}

/** Ready for `PublicKeyCredential.parseCreationOptionsFromJSON`. */
export interface CreationOptions {
  challenge: string;
  rp: { id: string; name: string };
  user: { id: string; name: string; displayName: string };
  pubKeyCredParams: { type: 'public-key'; alg: number }[];
  timeout: number;
  attestation: 'none' | 'indirect' | 'direct' | 'enterprise';
  excludeCredentials: CredentialDescriptor[];
  authenticatorSelection: {
    residentKey: Requirement;
    requireResidentKey: boolean;
    userVerification: Requirement;
    authenticatorAttachment?: 'platform' | 'cross-platform';
  };
  hints?: readonly string[];
  extensions?: Record<string, unknown>;
}

/** Ready for `PublicKeyCredential.parseRequestOptionsFromJSON`. */
export interface RequestOptions {
  challenge: string;
  rpId: string;
  timeout: number;
  userVerification: Requirement;
  allowCredentials: CredentialDescriptor[];
  hints?: readonly string[];
  extensions?: Record<string, unknown>;
}
