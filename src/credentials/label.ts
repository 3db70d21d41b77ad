import { validationFailed } from '../passkey.error.js';

const MAX_CHARACTERS = 255;

/** What is wrong with a short piece of text, if anything. Characters are Unicode code points. */
export function shortTextProblem(value: unknown): string | undefined {
  if (typeof value !== 'string') return 'must be a string';
  return Array.from(value.trim()).length > MAX_CHARACTERS
    ? `must be at most ${MAX_CHARACTERS} characters`
    : undefined;
}

/** The trimmed label, or undefined for none. */
export function readLabel(label: string | null | undefined): string | undefined {
  const problem = shortTextProblem(label ?? '');
  if (problem) throw validationFailed({ label: [`label ${problem}`] });
  return label?.trim() || undefined;
}
