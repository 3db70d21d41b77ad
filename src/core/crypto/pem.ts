/** PEM is the text form of a key or a certificate: base64 between a BEGIN line and an END line. */
const PEM_BLOCK = /-----BEGIN ([A-Z ]+)-----([^-]*)-----END \1-----/g;

export function toPem(label: string, der: Uint8Array): string {
  const lines = Buffer.from(der)
    .toString('base64')
    .replace(/.{1,64}/g, '$&\n');
  return `-----BEGIN ${label}-----\n${lines}-----END ${label}-----\n`;
}

/**
 * Finds each PEM block in a text, and returns it with standard line breaks. Configuration often changes the
 * line breaks, so the lines may be indented, joined into one, or separated by a literal `\n`.
 */
export function pemBlocks(text: string): string[] {
  return [...text.matchAll(PEM_BLOCK)].map(([, label = '', body = '']) =>
    toPem(label, Buffer.from(body.replace(/\\[rn]/g, ''), 'base64')),
  );
}
