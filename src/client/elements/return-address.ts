// A mailed link opens in a new tab, and does not say which page the user wanted. So the page that asks for
// the mail leaves that address in the browser's storage.

const KEY = 'nestjs-passkey:return-to';
const LIFETIME_MS = 3_600_000;

interface ReturnAddress {
  emailHash: string;
  target: string | null;
  expiresAt: number;
}

/** The entry stays if the link is opened in another browser, so it does not hold the email itself. */
async function hashOf(email: string): Promise<string> {
  const bytes = new TextEncoder().encode(email.trim().toLowerCase().normalize('NFC'));
  return btoa(String.fromCharCode(...new Uint8Array(await crypto.subtle.digest('SHA-256', bytes))));
}

export async function saveReturnAddress(email: string, target: string | null): Promise<void> {
  try {
    const saved = { emailHash: await hashOf(email), target, expiresAt: Date.now() + LIFETIME_MS };
    localStorage.setItem(KEY, JSON.stringify(saved satisfies ReturnAddress));
  } catch {
    // A browser may forbid storage. The user then goes to the default page.
  }
}

/** Returns the address if it was saved for this email not long ago, and forgets it in any case. */
export async function takeReturnAddress(email: string): Promise<string | undefined> {
  try {
    const saved = JSON.parse(localStorage.getItem(KEY) ?? 'null') as ReturnAddress | null;
    localStorage.removeItem(KEY);
    const applies = saved?.emailHash === (await hashOf(email)) && Date.now() < saved.expiresAt;
    return (applies && saved.target) || undefined;
  } catch {
    return undefined;
  }
}
