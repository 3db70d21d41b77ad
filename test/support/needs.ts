import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export { findOnPath } from '../../scripts/checks/find-on-path.js';

/** A suite that runs where its need is met, and is reported as skipped elsewhere. */
export function describeIf(isMet, need, name, body) {
  if (isMet) describe(name, body);
  else describe.skip(`${name} [needs ${need}]`, body);
}

/** `body` gets the file's content. Without the vectors, one skipped test stands for the file. */
export function describeVectors(file, body) {
  const folder = process.env.WEBAUTHN_VECTORS_DIR;
  describeIf(folder, 'WEBAUTHN_VECTORS_DIR', file, () => {
    if (folder) body(JSON.parse(readFileSync(join(folder, file), 'utf8')));
    else it('gives the listed results', () => expect(folder).toBeDefined());
  });
}
