/**
 * Makes text from a client fit for a log or an error message. The text is shortened, and its special
 * characters are replaced.
 */
export function cleanClientText(value: string): string {
  return value.slice(0, 100).replace(/[^\w:/.-]/g, '?');
}

export function quoteClientText(value: string): string {
  return `"${cleanClientText(value)}"`;
}

/** Makes text safe to put in HTML, both between tags and in a quoted attribute. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The blocks of Unicode for scripts that run from right to left, and the controls that set a direction. */
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\p{Bidi_Control}]/u;
const DIRECTION_CHANGES = /[\u202a-\u202e\u2066-\u2069]/g;

export function hasRightToLeft(text: string): boolean {
  return RIGHT_TO_LEFT.test(text);
}

/**
 * Prepares a value, such as an email, for its place in a sentence. Where writing directions may mix, it
 * isolates the value, so that the value and the sentence cannot reorder each other.
 *
 * @see https://www.w3.org/International/questions/qa-bidi-unicode-controls
 */
export function isolateDirection(value: string, sentence: string): string {
  return hasRightToLeft(sentence + value)
    ? `\u2068${value.replace(DIRECTION_CHANGES, '')}\u2069`
    : value;
}

/** Replaces each placeholder, such as `{label}`, by its entry in `values`. */
export function fillPlaceholders(wording: string, values: Record<string, string>): string {
  return wording.replace(/\{(\w+)\}/g, (placeholder, name: string) => {
    const value = values[name];
    return value === undefined ? placeholder : isolateDirection(value, wording);
  });
}
