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
