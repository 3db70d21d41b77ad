const BLOCK = /-----BEGIN ([A-Z ]+)-----([^-]*)-----END \1-----/g;

export function toPem(label: string, der: Uint8Array): string {
  const lines = Buffer.from(der)
    .toString('base64')
    .replace(/.{1,64}/g, '$&\n');
  return `-----BEGIN ${label}-----\n${lines}-----END ${label}-----\n`;
}

/** Each block of a PEM text, whatever became of its line breaks: indented, removed or typed as \n. */
export function pemBlocks(text: string): string[] {
  return [...text.matchAll(BLOCK)].map(([, label = '', body = '']) =>
    toPem(label, Buffer.from(body.replace(/\\[rn]/g, ''), 'base64')),
  );
}
