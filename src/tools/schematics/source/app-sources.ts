import { posix } from 'node:path';
import type { DirEntry, Tree } from '@angular-devkit/schematics';
import type { CallExpression, ClassDeclaration, Expression, Node, SourceFile } from 'typescript';
import { callsOfMethod, exportedNameOf, importOf, refersTo, unwrap } from './syntax.js';
import { ts } from './typescript.js';

const TEST_OR_DECLARATION_FILE = /[.-](spec|test)\.ts$|\.d\.ts$/;
const SKIPPED_FOLDER = /^(node_modules|dist|test|__tests__|__mocks__|\..*)$/;

/** The app's TypeScript files, parsed. Each `fileName` is a path from the app's root, such as `src/main.ts`. */
export class AppSources {
  readonly files: SourceFile[];
  readonly classes: ClassDeclaration[];

  constructor(tree: Tree, folders: string[]) {
    const paths = new Set(folders.flatMap((folder) => sourcePathsIn(tree.getDir(folder))));
    this.files = [...paths]
      .sort()
      .map((path) => parse(path, tree.read(path)?.toString('utf8') ?? ''));
    this.classes = this.files.flatMap((file) => file.statements.filter(ts.isClassDeclaration));
  }

  file(path: string): SourceFile | undefined {
    return this.files.find(({ fileName }) => fileName === path);
  }

  /** Returns the calls of a package's static methods, such as `TypeOrmModule.forRoot(…)`. */
  staticCalls(packageName: string, className: string, methods: string[]): CallExpression[] {
    return this.files
      .flatMap((file) => methods.flatMap((method) => callsOfMethod(file, method)))
      .filter(
        ({ expression }) =>
          ts.isPropertyAccessExpression(expression) &&
          refersTo(expression.expression, className, packageName),
      );
  }

  /**
   * Follows a name to its class, or to the value of its top-level constant, also through a relative import.
   * Returns any other expression as it is.
   */
  follow(expression: Expression): Node {
    const node = unwrap(expression);
    if (!ts.isIdentifier(node) || isShadowed(node, node.text)) return node;
    const imported = importOf(node.getSourceFile(), node.text);
    const file = imported ? this.importedFile(node, imported.from) : node.getSourceFile();
    if (!file) return node;

    const name = imported?.name ?? node.text;
    const declaration = file.statements
      .filter(ts.isClassDeclaration)
      .find((found) => (imported ? exportedNameOf(found) : found.name?.text) === name);
    const value = file.statements
      .filter(ts.isVariableStatement)
      .filter(({ declarationList }) => declarationList.flags & ts.NodeFlags.Const)
      .flatMap(({ declarationList }) => [...declarationList.declarations])
      .find((variable) => variable.name.getText() === name)?.initializer;
    return declaration ?? (value ? unwrap(value) : node);
  }

  private importedFile(importer: Node, from: string): SourceFile | undefined {
    if (!from.startsWith('.')) return undefined;
    const folder = posix.dirname(importer.getSourceFile().fileName);
    const path = posix.join(folder, from).replace(/\.[jt]s$/, '');
    return this.file(`${path}.ts`) ?? this.file(`${path}/index.ts`);
  }
}

export function parse(path: string, text: string): SourceFile {
  return ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
}

function sourcePathsIn(folder: DirEntry): string[] {
  const files = folder.subfiles
    .filter((name) => name.endsWith('.ts') && !TEST_OR_DECLARATION_FILE.test(name))
    .map((name) => posix.join('.', folder.path, name));
  const subfolders = folder.subdirs.filter((name) => !SKIPPED_FOLDER.test(name));
  return [...files, ...subfolders.flatMap((name) => sourcePathsIn(folder.dir(name)))];
}

/** Whether a function around the node has a parameter or a variable of this name. */
function isShadowed(node: Node, name: string): boolean {
  const declaresName = (child: Node): boolean =>
    ((ts.isParameter(child) || ts.isVariableDeclaration(child) || ts.isBindingElement(child)) &&
      child.name.getText() === name) ||
    !!ts.forEachChild(child, declaresName);
  return !!ts.findAncestor(node, (parent) => ts.isFunctionLike(parent) && declaresName(parent));
}
