/** A child that is `false`, `undefined`, `null` or empty is left out, so a condition can stand in a list. */
export type Child = Node | string | false | null | undefined;

export const PRIMARY = { part: 'button primary' };
export const QUIET = { class: 'quiet' };
export const DANGER = { class: 'danger' };

export function withoutEmpty(children: Child[]): (Node | string)[] {
  return children.filter((child): child is Node | string => !!child);
}

/** Creates an element. A string among the children becomes text, and is never parsed as HTML. */
export function createElement<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...withoutEmpty(children));
  return element;
}

export function createButton(text: string, onClick: () => unknown, attributes = {}) {
  const button = createElement('button', { type: 'button', part: 'button', ...attributes }, text);
  button.onclick = () => void onClick();
  return button;
}

export function createRow(...children: Child[]): HTMLElement {
  return createElement('div', { class: 'row' }, ...children);
}

export function createForm(onSubmit: () => unknown, ...children: Child[]): HTMLFormElement {
  const form = createElement('form', {}, ...children);
  form.onsubmit = (event) => {
    event.preventDefault();
    void onSubmit();
  };
  return form;
}

/** Groups a question with its buttons. Screen readers call the group `name`, and the Escape key cancels it. */
export function createQuestion(name: string, cancel: () => void, ...children: Child[]) {
  const attributes = { class: 'stack', role: 'group', 'aria-label': name };
  const group = createElement('div', attributes, ...children);
  group.onkeydown = ({ key }) => {
    if (key === 'Escape') cancel();
  };
  return group;
}

/** The input has no `type="email"`, because browsers would refuse some addresses and rewrite others. */
export function createEmailInput(attributes: Record<string, string>): HTMLInputElement {
  return createElement('input', {
    part: 'input',
    inputmode: 'email',
    autocapitalize: 'none',
    spellcheck: 'false',
    ...attributes,
  });
}

export function createCodeInput(autocomplete: string): HTMLInputElement {
  return createElement('input', {
    part: 'input',
    class: 'code',
    required: '',
    autocomplete,
    autocapitalize: 'characters',
    spellcheck: 'false',
  });
}

/** Shows the email of an account in a box. */
export function createAddress(email: string): HTMLElement {
  return createElement('p', { part: 'account' }, createElement('bdi', {}, email));
}

/** Creates the upper part of an item in a list: an icon, a name with badges, and lines of details. */
export function createSummary(icon: Node, name: string, badges: Child[], lines: Child[][]) {
  const title = createElement(
    'div',
    { class: 'title' },
    createElement('strong', {}, createElement('bdi', {}, name)),
    ...withoutEmpty(badges).map((badge) => createElement('span', { part: 'badge' }, badge)),
  );
  const details = lines.map((parts) => {
    const separated = withoutEmpty(parts).flatMap((part) => [
      createElement('span', { class: 'dot' }, ' · '),
      createElement('span', {}, part),
    ]);
    return createElement('p', { class: 'details' }, ...separated.slice(1));
  });
  return createElement(
    'div',
    { class: 'summary' },
    icon,
    title,
    createElement('div', { class: 'facts' }, ...details),
  );
}

/** Returns the full address if it is on the page's own origin. Any other could be a script or a trap. */
export function sameOriginUrl(address: string | null | undefined): string | undefined {
  const url = address ? new URL(address, location.href) : undefined;
  return url?.origin === location.origin ? url.href : undefined;
}
