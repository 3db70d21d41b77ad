import { posix } from 'node:path';
import type { ClassDeclaration } from 'typescript';
import type { App } from './app.js';
import type { Edit } from './edits.js';
import type { Import, SourceEditor } from './source/source-editor.js';
import { CannotEditError, decoratorOf, propertyOf, unwrap } from './source/syntax.js';
import { ts } from './source/typescript.js';

/** An entry for the `imports` of the root module. */
export interface ModuleImport {
  code: string;
  imports: Import[];
}

/** Returns the edit that adds these entries after the root module's other imports. */
export function addToRootModule(app: App, entries: ModuleImport[]): Edit {
  const rootModule = findRootModule(app);
  const codes = entries.map(({ code }) => code);
  const imports = entries.flatMap((entry) => entry.imports);
  return {
    path: rootModule?.getSourceFile().fileName ?? posix.join(app.sourceRoot, 'app.module.ts'),
    imports,
    apply: (editor) => {
      if (!rootModule) throw new CannotEditError('the root module was not found in it');
      const declaredLater = app.sources.classes.find(
        ({ name, parent, pos }) =>
          parent === rootModule.parent &&
          pos > rootModule.pos &&
          imports.some((wanted) => wanted.name === name?.text),
      );
      if (declaredLater) throw new CannotEditError('it declares an entity after the module');
      appendImports(editor, rootModule, codes);
    },
    byHand: {
      instruction: 'Add this to the imports of your root module:',
      code: codes.map((code) => `${code},`).join('\n'),
    },
  };
}

/** The root module is the one that the entry file passes to `NestFactory.create`. */
export function findRootModule({
  sources,
  entryFile,
  sourceRoot,
}: App): ClassDeclaration | undefined {
  const [argument] = sources
    .staticCalls('@nestjs/core', 'NestFactory', ['create'])
    .filter((call) => call.getSourceFile() === entryFile)
    .flatMap((call) => call.arguments.slice(0, 1));
  const started = argument && sources.follow(argument);
  if (started && ts.isClassDeclaration(started)) return started;
  // The entry file may import the module by a path alias, or leave the start to another file.
  return sources
    .file(posix.join(sourceRoot, 'app.module.ts'))
    ?.statements.filter(ts.isClassDeclaration)
    .find(({ name }) => name?.text === 'AppModule');
}

function appendImports(editor: SourceEditor, rootModule: ClassDeclaration, codes: string[]): void {
  const argument = decoratorOf(rootModule, 'Module', '@nestjs/common')?.arguments[0];
  const metadata = argument && unwrap(argument);
  if (!metadata || !ts.isObjectLiteralExpression(metadata))
    throw new CannotEditError('the argument of @Module() is not written out as an object');

  const imports = propertyOf(metadata, 'imports');
  if (imports === undefined) {
    const elements = codes.map((code) => `${code},`.replace(/^/gm, '  ')).join('\n');
    editor.append(metadata, [`imports: [\n${elements}\n]`]);
  } else if (imports !== 'unknown' && ts.isArrayLiteralExpression(imports)) {
    editor.append(imports, codes);
  } else {
    throw new CannotEditError('the imports of @Module() are not written out as an array');
  }
}
