import { withoutEmpty, type Child } from './dom.js';

/** Returns the children of a container. It can run again at any time, so it must have no other effect. */
export type View = () => Child[];

const FOCUSABLE = 'a, button, input, summary, [tabindex]';

const viewByContainer = new WeakMap<Element, View>();

/** Fills a container from a view, and keeps the view for `redraw`. */
export function draw(container: Element, view: View): void {
  viewByContainer.set(container, view);
  container.replaceChildren(...withoutEmpty(view()));
}

/** Fills each container again from its view. The keyboard focus and open `<details>` stay as they were. */
export function redraw(root: ShadowRoot): void {
  const focusable = () => [...root.querySelectorAll<HTMLElement>(FOCUSABLE)];
  const focused = root.activeElement as HTMLElement | null;
  const focusIndex = focused ? focusable().indexOf(focused) : -1;
  const wasOpen = [...root.querySelectorAll('details')].map(({ open }) => open);

  for (const container of root.querySelectorAll('*')) {
    const view = viewByContainer.get(container);
    if (view && root.contains(container)) draw(container, view);
  }

  root.querySelectorAll('details').forEach((details, index) => {
    details.open = wasOpen[index] ?? false;
  });
  // Inputs are kept, but a button is made anew. The new one is at the same place in the order of focus.
  (root.contains(focused) ? focused : focusable()[focusIndex])?.focus({ preventScroll: true });
}
