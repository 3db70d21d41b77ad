export interface PasskeyClientOptions {
  /**
   * Where the module's routes are. Only requests to its origin get the token and the proof.
   * @default '/api/passkeys'
   */
  baseUrl?: string;
  /** For each request, such as a CSRF token, or the app's own bearer. */
  headers?: HeadersInit | (() => HeadersInit | Promise<HeadersInit>);
  /** Added to each body that goes to the module's routes. */
  fields?: object;
  /**
   * Use `include` in cookie mode if the API is on another origin.
   * @default 'same-origin'
   */
  credentials?: RequestCredentials;
  /**
   * Tells the password manager which passkeys the server knows. It deletes the others for good.
   * @default false
   */
  signals?: boolean;
}

/** A passkey, as the routes show it. */
export interface PasskeyInfo {
  id: number;
  label: string;
  credential_id: string;
  created_at: string;
  last_used_at: string | null;
  enabled: boolean;
  transports: string[];
  backed_up: boolean;
  aaguid: string;
  provider: string | null;
}

/** The inputs of the PRF extension, or its outputs. */
export interface PrfValues<Bytes = Uint8Array> {
  first: Bytes;
  second?: Bytes;
}

export interface CeremonyOptions {
  /** Added to both of this ceremony's bodies. */
  fields?: object;
  /** Asks for PRF outputs. They come back as `prf`, and never go to the server. */
  prf?: PrfValues<BufferSource>;
}

export interface RegisterOptions extends CeremonyOptions {
  label?: string;
  /** From `PasskeyService.createEnrollment`, in place of a signed-in user. */
  enrollmentToken?: string;
}

export interface VerifyOptions extends CeremonyOptions {
  /** Without it, the browser offers every discoverable passkey for the site. */
  email?: string;
  userVerification?: 'required';
}

export interface LoginOptions extends VerifyOptions {
  /** In cookie mode, keeps the session after the browser closes. */
  remember?: boolean;
}

export interface RegisterResult {
  passkey: PasskeyInfo;
  prf?: PrfValues;
}

export interface LoginResult {
  user: { id: string | number; name: string; email: string };
  /** Absent in cookie mode. */
  token?: string;
  expires_at: string;
  prf?: PrfValues;
}

export interface VerifyResult {
  user: { id: string | number };
  passkey: { id: number };
  proof: string;
  /** Set if the proof confirms one request, and is good for no other. */
  single_use?: true;
  prf?: PrfValues;
}
