import { PasskeyClientError } from '../errors.js';
import { createElement } from './dom.js';

// At a sign-up, a page may add inputs of its own, such as a checkbox for its terms. They stay in the page, in the slot
// `fields`, and so belong to no form of the element.

type Input = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

export function createFieldsSlot(): HTMLSlotElement {
  const slot = createElement('slot', { name: 'fields' });
  slot.onkeydown = (event) => {
    if (event.key !== 'Enter' || event.isComposing || !(event.target instanceof HTMLInputElement))
      return;
    event.preventDefault();
    slot.closest('form')?.requestSubmit();
  };
  return slot;
}

/**
 * Returns the option that takes the inputs' values to the server. A checkbox gives true or false, and any other input its text.
 * If an input is not valid, the browser says so, and this returns `undefined`.
 */
export function readAppFields(
  host: Element,
): { signUpFields?: Record<string, unknown> } | undefined {
  const inputs = [...host.querySelectorAll<Input>('input, select, textarea')].filter(
    (input) => input.closest('[slot=fields]') && !input.matches(':disabled'),
  );
  if (!inputs.every((input) => input.reportValidity())) return undefined;
  const entries = inputs
    .filter((input) => input.name && !input.matches('[type=radio]:not(:checked)'))
    .map((input) => [input.name, valueOf(input)] as const);
  return inputs.length > 0 ? { signUpFields: Object.fromEntries(entries) } : {};
}

/** The app's `checkFields` refuses with one of Nest's exceptions, which has a message for the user, but no code. */
export function refusalOfAppFields(host: Element, error: unknown): string | undefined {
  if (!(error instanceof PasskeyClientError) || !host.querySelector('[slot=fields]'))
    return undefined;
  const { message } = (error.body ?? {}) as { message?: unknown };
  const isRefusal =
    error.code === 'server_error' && [400, 403, 409, 422].includes(error.status ?? 0);
  return isRefusal && typeof message === 'string' ? message : undefined;
}

function valueOf(input: Input): unknown {
  if (input.type === 'checkbox') return input.matches(':checked');
  if (input instanceof HTMLSelectElement && input.multiple)
    return [...input.selectedOptions].map(({ value }) => value);
  return input.value.trim();
}
