import { browserSupportsWebAuthn } from '@simplewebauthn/browser';
import type { PasskeyClient } from './client.js';
import { readAnswer } from './errors.js';

/** The answer of `GET /api/autofill/suggestions`. */
export interface FormSuggestions {
  name?: string;
  email?: string;
  address?: string;
  phone?: string;
  preferred_payment?: string;
}

type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

const isSame = (a: string, b: string) => a.trim().toLowerCase() === b.trim().toLowerCase();

/** Fills the empty controls, by their `autocomplete` attributes, and gives those that it filled. */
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
    const isOpen = control.matches('input, textarea, select') && !control.matches(CLOSED);
    if (!value || !isOpen || !fill(control as Control, value, form)) return false;
    for (const type of ['input', 'change'])
      control.dispatchEvent(new Event(type, { bubbles: true }));
    return true;
  });
}

const CLOSED = ':disabled, [readonly], [type=hidden], [type=checkbox], [type=file]';

function fill(control: Control, value: string, form: HTMLFormElement): boolean {
  if (control instanceof HTMLInputElement && control.type === 'radio') {
    if (new FormData(form).has(control.name) || !isSame(control.value, value)) return false;
    return (control.checked = true);
  }
  if (control.value !== '' || control.validity.badInput) return false;
  const text =
    control instanceof HTMLSelectElement
      ? [...control.options].find(
          (option) =>
            !option.disabled && (isSame(option.value, value) || isSame(option.text, value)),
        )?.value
      : control instanceof HTMLInputElement
        ? value.replace(/\s*\n\s*/g, ', ')
        : value;
  // Through the prototype's setter, or React would not notice the change.
  return !!text && Reflect.set(Object.getPrototypeOf(control) as object, 'value', text, control);
}

/**
 * Fills a form from `AutofillModule`, asking for a passkey if the person has not shown one.
 * Without WebAuthn it fills nothing, and the form stays as it is.
 */
export async function fillFormWithPasskey(
  form: HTMLFormElement,
  client: PasskeyClient,
  { url = client.urlOf('/api/autofill/suggestions') } = {},
): Promise<Element[]> {
  if (!browserSupportsWebAuthn()) return [];
  let response = await client.fetch(url);
  if (response.status === 401) {
    await client.login();
    response = await client.fetch(url);
  }
  return fillForm(form, await readAnswer(response));
}
