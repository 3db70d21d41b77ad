import { browserSupportsWebAuthn } from '@simplewebauthn/browser';
import type { PasskeyClient } from './client.js';
import { cancelledByLogout, readResponseBody } from './errors.js';

/** The values to fill a form with, as `GET /api/autofill/suggestions` returns them. */
export interface FormSuggestions {
  name?: string;
  email?: string;
  /** The postal address, which may have several lines. */
  address?: string;
  phone?: string;
  /** The name of a payment method, such as "PayPal". It fills the control with `autocomplete="cc-type"`. */
  preferred_payment?: string;
}

type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

const isSameText = (a: string, b: string) => a.trim().toLowerCase() === b.trim().toLowerCase();

/**
 * Fills the empty controls of a form, and returns the controls that it filled. It finds them by their
 * `autocomplete` attribute, and never overwrites a value.
 *
 * @example
 * ```ts
 * fillForm(form, { name: 'Ada Lovelace', email: 'ada@acme.example' });
 * ```
 */
export function fillForm(form: HTMLFormElement, suggestions: FormSuggestions): Element[] {
  const { name, email, address, phone, preferred_payment: payment } = suggestions;
  const [line1, ...otherLines] = address?.split(/\s*\n\s*/) ?? [];
  const values = new Map([
    ['name', name],
    ['email', email],
    ['tel', phone],
    ['street-address', address],
    ['address-line1', line1],
    ['address-line2', otherLines.join(', ')],
    ['cc-type', payment],
  ]);
  return [...form.elements].filter((control) => {
    const tokens = control.getAttribute('autocomplete')?.toLowerCase().split(/\s+/) ?? [];
    const value = tokens.map((token) => values.get(token)).find(Boolean);
    const isFillable =
      control.matches('input, textarea, select') && !control.matches(UNFILLABLE_SELECTOR);
    if (!value || !isFillable || !fillIfEmpty(control as Control, value, form)) return false;
    for (const type of ['input', 'change'])
      control.dispatchEvent(new Event(type, { bubbles: true }));
    return true;
  });
}

const UNFILLABLE_SELECTOR = ':disabled, [readonly], [type=hidden], [type=checkbox], [type=file]';

/** Returns whether the control was filled. */
function fillIfEmpty(control: Control, value: string, form: HTMLFormElement): boolean {
  if (control instanceof HTMLInputElement && control.type === 'radio') {
    if (new FormData(form).has(control.name) || !isSameText(control.value, value)) return false;
    return (control.checked = true);
  }
  if (control.value !== '' || control.validity.badInput) return false;
  const text = valueForControl(control, value);
  // React replaces the `value` setter on the element to track its own changes, and ignores an `input` event
  // for a value that was set that way. Calling the prototype's setter lets React notice the new value.
  return !!text && Reflect.set(Object.getPrototypeOf(control) as object, 'value', text, control);
}

/** A select needs the value of a matching option, and an input needs the text on one line. */
function valueForControl(control: Control, value: string): string | undefined {
  if (control instanceof HTMLSelectElement) {
    return [...control.options].find(
      (option) =>
        !option.disabled && (isSameText(option.value, value) || isSameText(option.text, value)),
    )?.value;
  }
  return control instanceof HTMLInputElement ? value.replace(/\s*\n\s*/g, ', ') : value;
}

/**
 * Gets the user's saved details from `AutofillModule`, fills the form's empty controls with them, and returns
 * the controls that it filled. If the user has not yet used a passkey in this session, the browser asks for
 * one. In a browser that does not support passkeys, the function does nothing.
 *
 * It signs a visitor in, but never replaces a user: if the client had one whose session has ended, it throws
 * `unauthenticated`. The client cannot see a cookie, so pass `signIn: false` where a page shows a user by one.
 *
 * If you changed the `prefix` of `AutofillModule`, pass the address of its suggestions route as `url`.
 *
 * @example
 * ```ts
 * await fillFormWithPasskey(form, new PasskeyClient());
 * ```
 */
export async function fillFormWithPasskey(
  form: HTMLFormElement,
  client: PasskeyClient,
  { url = client.server.urlOf('/api/autofill/suggestions'), signIn = true } = {},
): Promise<Element[]> {
  if (!browserSupportsWebAuthn()) return [];
  const { session } = client.server;
  const hasLoggedOut = session.watchForLogout();
  const { token } = await session.read();
  let response = await client.fetch(url);
  if (response.status === 401) {
    // An app that sets this header itself has a user, and a login would not replace the header.
    const hasUser = 'authorization' in (await client.headers()) || session.pageHasUser;
    // A token of the module's never works again, and would stop the next page too. The app may renew its own.
    if (token?.startsWith('pkt_') && token === session.token) await session.change(undefined);
    if (signIn && !hasUser && !hasLoggedOut()) {
      await client.login();
      response = await client.fetch(url);
    }
  }
  const suggestions = await readResponseBody<FormSuggestions>(response);
  if (hasLoggedOut()) throw cancelledByLogout();
  session.pageHasUser = true;
  return fillForm(form, suggestions);
}
