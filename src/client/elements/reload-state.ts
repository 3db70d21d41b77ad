// What an element needs after a reload is kept in the state of the current history entry. Only this page can read
// that state, whereas every later page of the site could read `sessionStorage`.

function readState(): Record<string, unknown> | undefined {
  const state: unknown = history.state ?? {};
  return typeof state === 'object' ? (state as Record<string, unknown>) : undefined;
}

/** Without `value`, it forgets what was kept. A state of the app's that is no object is left alone. */
export function keepForReload(name: string, value?: unknown): void {
  const state = readState();
  if (state && state[name] !== value) history.replaceState({ ...state, [name]: value }, '');
}

/**
 * Returns what was kept before the page was reloaded. Someone who comes to the page with the Back button gets
 * nothing, because that may be the next person at a shared computer.
 */
export function keptBeforeReload(name: string): unknown {
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  if (navigation?.type !== 'reload') keepForReload(name);
  return readState()?.[name];
}

const RELOAD_AGAIN_AFTER_MS = 5000;
let lastReload = -Infinity;

/**
 * Several elements may find at once that the page is out of date. Each further `location.reload()` would cancel the
 * one that is on its way, and Chromium's tab sometimes crashes at that.
 */
export function reloadPage(): void {
  if (performance.now() - lastReload < RELOAD_AGAIN_AFTER_MS) return;
  lastReload = performance.now();
  location.reload();
}
