import {
  base64URLStringToBuffer,
  browserSupportsWebAuthn,
  startAuthentication,
  startRegistration,
  WebAuthnAbortService,
  type PublicKeyCredentialCreationOptionsJSON as CreationOptions,
  type PublicKeyCredentialRequestOptionsJSON as RequestOptions,
} from '@simplewebauthn/browser';
import { fromBrowser, PasskeyClientError } from './errors.js';
import type { PrfValues } from './types.js';

export type { CreationOptions, RequestOptions };

/** What the authenticator gave: the part for the server, and the part that stays here. */
export interface Answer {
  credential: { id: string };
  prf?: PrfValues;
}

interface Choices {
  prf?: PrfValues<BufferSource>;
  /** Conditional mediation: the browser shows no prompt of its own. */
  quiet?: boolean;
  signal?: AbortSignal;
}

export function assertSupported(): void {
  if (!browserSupportsWebAuthn())
    throw new PasskeyClientError('unsupported', 'Passkeys need a recent browser, and https.');
}

export function create(options: CreationOptions, { prf, quiet }: Choices): Promise<Answer> {
  return answer(startRegistration({ optionsJSON: withPrf(options, prf), useAutoRegister: quiet }));
}

export function get(options: RequestOptions, { prf, quiet, signal }: Choices): Promise<Answer> {
  const cancel = () => {
    WebAuthnAbortService.cancelCeremony();
  };
  signal?.addEventListener('abort', cancel);
  return answer(
    startAuthentication({
      optionsJSON: withPrf(options, prf),
      useBrowserAutofill: quiet,
      // The library cannot see an input in a shadow root.
      verifyBrowserAutofillInput: false,
    }),
  ).finally(() => signal?.removeEventListener('abort', cancel));
}

function mapPrf<From, To>({ first, second }: PrfValues<From>, convert: (value: From) => To) {
  return { first: convert(first), ...(second && { second: convert(second) }) };
}

/** The library hands extensions on as they are, and browsers want bytes. */
function withPrf<Options extends { extensions?: object }>(
  options: Options,
  given: Choices['prf'],
): Options {
  const fromServer = (options.extensions as { prf?: { eval?: PrfValues<string> } } | undefined)?.prf
    ?.eval;
  const inputs = given ?? (fromServer && mapPrf(fromServer, base64URLStringToBuffer));
  return inputs
    ? { ...options, extensions: { ...options.extensions, prf: { eval: inputs } } }
    : options;
}

/** Only named extension results go on to the server: PRF outputs are keys. */
async function answer(
  ceremony: Promise<{ id: string; clientExtensionResults: object }>,
): Promise<Answer> {
  const result = await ceremony.catch((error: unknown) => {
    throw fromBrowser(error);
  });
  const { credProps, prf } = result.clientExtensionResults as {
    credProps?: object;
    prf?: { enabled?: boolean; results?: PrfValues<ArrayBuffer> };
  };
  const clientExtensionResults = { credProps, prf: prf && { enabled: prf.enabled } };
  const credential = { ...result, clientExtensionResults };
  return { credential, prf: prf?.results && mapPrf(prf.results, (bytes) => new Uint8Array(bytes)) };
}
