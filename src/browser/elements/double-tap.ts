const DOUBLE_TAP_MS = 500;
const DOUBLE_TAP_PIXELS = 40;

/** The last press of a finger or pen, on any of our elements. One element may appear in the place of another. */
let lastTouch: PointerEvent | undefined;
let isSecondTouch = false;

/**
 * Makes buttons and links ignore the second half of a double click or a double tap. The first half has often put
 * another button in the same place, such as the "Replace" of a question that the user has not read yet.
 */
export function ignoreDoubleTaps(root: ShadowRoot): void {
  // Browsers count the clicks of a mouse, but not all of them count taps.
  root.addEventListener('pointerdown', (event) => {
    const press = event as PointerEvent;
    isSecondTouch =
      !!lastTouch &&
      press.timeStamp - lastTouch.timeStamp < DOUBLE_TAP_MS &&
      Math.hypot(press.screenX - lastTouch.screenX, press.screenY - lastTouch.screenY) <
        DOUBLE_TAP_PIXELS;
    lastTouch = press.pointerType === 'mouse' ? undefined : press;
  });
  const onClick = (event: Event) => {
    // The count is 0 for a click that comes from the keyboard.
    const { detail: count } = event as MouseEvent;
    const isRepeat = count > 1 || (count === 1 && isSecondTouch);
    if (!isRepeat || !(event.target as Element).closest('a, button')) return;
    event.preventDefault();
    event.stopPropagation();
  };
  root.addEventListener('click', onClick, { capture: true });
}
