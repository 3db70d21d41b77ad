// A browser may forbid storage, and then throws when the page reads `localStorage` itself. It may also have no room
// left. These functions are for notes that the page can do without.

type Area = 'localStorage' | 'sessionStorage';

/** Node can have a `localStorage` too. During server-side rendering, all visitors would share it. */
export const isInPage = () => typeof document !== 'undefined';

export function readNote(area: Area, key: string): string | undefined {
  try {
    return (isInPage() && window[area].getItem(key)) || undefined;
  } catch {
    return undefined;
  }
}

/** Without `value`, it removes the note. Returns whether the storage took the change. */
export function writeNote(area: Area, key: string, value?: string): boolean {
  try {
    if (value === undefined) window[area].removeItem(key);
    else window[area].setItem(key, value);
    return true;
  } catch {
    return false;
  }
}
