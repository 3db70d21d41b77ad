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
 * Returns the option that takes the inputs' values to the server. A checkbox gives true or false, several of one name
 * the list of the checked values, and any other input its text. If an input is not valid, the browser says so, and this
 * returns `undefined`.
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
    .map((input) => [input.name, valueOf(input, inputs)] as const);
  return inputs.length > 0 ? { signUpFields: Object.fromEntries(entries) } : {};
}

function valueOf(input: Input, all: Input[]): unknown {
  if (input.type === 'checkbox') {
    const group = all.filter(({ name }) => name === input.name);
    const checked = group.filter((box) => box.matches(':checked')).map(({ value }) => value);
    return group.length > 1 ? checked : checked.length > 0;
  }
  if (input instanceof HTMLSelectElement && input.multiple)
    return [...input.selectedOptions].map(({ value }) => value);
  return input.value.trim();
}
