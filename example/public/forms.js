/** This leaves time for a passkey prompt, which may come in the middle of a request. */
const TIMEOUT_MS = 120_000;

const MESSAGES = {
  cancelled: 'No passkey was used.',
  passkey_required: 'Add a passkey first.',
};

/**
 * Runs `action` with the form's fields, and shows its result or its error under the form. After an error, the
 * form also dispatches the event `form-error`. `viewSignal` cancels the action.
 */
export async function run(form, action, viewSignal) {
  if (form.hasAttribute('aria-busy')) return;
  const show = (textContent, className = '') =>
    Object.assign(form.querySelector('output'), { textContent, className });

  // Safari 16 has no `AbortSignal.any`, with which the view's signal and a timeout could be joined.
  const controller = new AbortController();
  const { signal } = controller;
  const aborted = new Promise((_, reject) => (signal.onabort = () => reject(signal.reason)));
  viewSignal.addEventListener('abort', () => controller.abort());
  const timeout = new Error('This took too long, and may not have gone through.');
  const timer = setTimeout(() => controller.abort(timeout), TIMEOUT_MS);

  // The button is not disabled, because it would lose the keyboard focus.
  form.setAttribute('aria-busy', 'true');
  show('Please wait…');
  const fields = Object.fromEntries(new FormData(form));
  try {
    const result = await Promise.race([action(fields, signal), aborted]).finally(() => {
      clearTimeout(timer);
      form.removeAttribute('aria-busy');
    });
    show(result);
  } catch (error) {
    // A request whose answer is lost may still have been carried out.
    const isLost = ['network', 'server_error'].includes(error.code);
    const { subject } = form.dataset;
    const advice = subject
      ? ` ${subject} may have gone through. Check that before you try again.`
      : ' Please try again later.';
    show((MESSAGES[error.code] ?? error.message) + (isLost ? advice : ''), 'failed');
    form.dispatchEvent(new CustomEvent('form-error', { detail: error, bubbles: true }));
  }
}
