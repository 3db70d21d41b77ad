// The offer to add a passkey must know two things that the server does not: which passkeys are on this
// device, and who has said "not now" here. Each is a note in `localStorage`, with the time at which it ends.
// The offer of new recovery codes keeps notes here too.

import { bufferToBase64URLString } from '@simplewebauthn/browser';
import { readNote, writeNote } from './web-storage.js';

const KEY = 'nestjs-passkey:offer';
const MAX_NOTES = 50;

type Note = [name: string, endsAt: number];

/** A browser may forbid storage, or have no room left. Such notes last until the page closes. */
let unsavedNotes: Note[] = [];

const listeners = new Set<() => void>();

function readStoredNotes(): Note[] {
  try {
    const stored = JSON.parse(readNote('localStorage', KEY) ?? '[]') as unknown[];
    return stored.filter((note): note is Note => Array.isArray(note));
  } catch {
    return [];
  }
}

function readNotes(): Note[] {
  const endByName = new Map([...readStoredNotes(), ...unsavedNotes]);
  return [...endByName].filter(([, endsAt]) => Date.now() < endsAt);
}

/** A name for a note about an account. It is a hash, so that the storage does not tell who has signed in here. */
export async function privateName(...parts: string[]): Promise<string> {
  const bytes = new TextEncoder().encode(parts.join(' '));
  return bufferToBase64URLString(await crypto.subtle.digest('SHA-256', bytes));
}

export function isRemembered(name: string): boolean {
  return readNotes().some(([other]) => other === name);
}

/** Keeps a note for `forMs`, or without an end. The oldest notes make room for new ones. */
export function remember(name: string, forMs = Infinity): void {
  // JSON cannot hold `Infinity`.
  const note: Note = [name, Math.min(Date.now() + forMs, Number.MAX_SAFE_INTEGER)];
  const others = readNotes().filter(([other]) => other !== name);
  const notes = (forMs > 0 ? [...others, note] : others).slice(-MAX_NOTES);
  unsavedNotes = writeNote('localStorage', KEY, JSON.stringify(notes)) ? [] : notes;
}

/** Call this with each credential that the server has accepted. */
export function rememberIfOnThisDevice(credential: {
  id: string;
  authenticatorAttachment?: string | null;
}): void {
  if (credential.authenticatorAttachment !== 'platform') return;
  remember(credential.id);
  for (const listener of listeners) listener();
}

/**
 * Calls `listener` whenever this page has created or used a passkey of this device. Returns a function that
 * stops listening.
 */
export function onPasskeyOfThisDevice(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}
