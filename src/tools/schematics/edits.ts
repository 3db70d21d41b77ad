import { isUtf8 } from 'node:buffer';
import type { App } from './app.js';
import type { Report } from './report.js';
import { importLines, SourceEditor, type Import } from './source/source-editor.js';
import { CannotEditError } from './source/syntax.js';

/** One change to one of the app's source files. */
export interface Edit {
  path: string;
  imports: Import[];
  /** Makes the change, or throws a `CannotEditError`. */
  apply: (editor: SourceEditor) => void;
  /** Tells the developer how to make the same change by hand. */
  byHand: { instruction: string; code: string };
}

/** A file gets all of its edits or none. In the second case, the report says what to paste into it. */
export function applyEdits(app: App, edits: Edit[], report: Report): void {
  for (const path of new Set(edits.map((edit) => edit.path))) {
    const editsOfFile = edits.filter((edit) => edit.path === path);
    try {
      app.tree.overwrite(path, editedText(app, path, editsOfFile));
    } catch (error) {
      if (!(error instanceof CannotEditError)) throw error;
      const imports = editsOfFile.flatMap((edit) => edit.imports);
      const parts = [
        importLines(imports, path, app.importExtension).join('\n'),
        ...editsOfFile.map(({ byHand }) => `// ${byHand.instruction}\n${byHand.code}`),
      ];
      report.task(
        `${path} was not changed, because ${error.message}. Paste this yourself:`,
        parts.filter(Boolean).join('\n\n'),
      );
    }
  }
}

function editedText(app: App, path: string, edits: Edit[]): string {
  const file = app.sources.file(path);
  const bytes = app.tree.read(path);
  if (!file || !bytes) throw new CannotEditError('there is no such file');
  if (!isUtf8(bytes)) throw new CannotEditError('it is not saved as UTF-8');
  const editor = new SourceEditor(file, app.importExtension);
  for (const { imports, apply } of edits) {
    apply(editor);
    for (const wanted of imports) editor.addImport(wanted);
  }
  return editor.result();
}
