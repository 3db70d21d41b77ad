import { posix } from 'node:path';
import type {
  ArrayLiteralExpression,
  ClassDeclaration,
  Node,
  NodeArray,
  ObjectLiteralExpression,
  SourceFile,
} from 'typescript';
import { CannotEditError, findAll, importOf } from './syntax.js';
import { ts } from './typescript.js';

type List = ArrayLiteralExpression | ObjectLiteralExpression;

/** A name that inserted code needs. `from` is a package, or the path of one of the app's `.ts` files. */
export interface Import {
  name: string;
  from: string;
  /** The name that the other file exports, if it differs. It may be "default". */
  exportedAs?: string;
}

/**
 * Adds code to one file. It only inserts text, at places that the parser found. So all that was in the file
 * stays as it was, with its comments and its formatting.
 */
export class SourceEditor {
  private readonly insertions: { position: number; text: string }[] = [];
  private readonly newItems = new Map<List, string[]>();
  private readonly imports: Import[] = [];
  private readonly lineEnd: string;

  constructor(
    private readonly file: SourceFile,
    private readonly importExtension: string,
  ) {
    this.lineEnd = file.text.includes('\r\n') ? '\r\n' : '\n';
  }

  addImport(wanted: Import): void {
    const { name, from, exportedAs = name } = wanted;
    if (from === this.file.fileName || this.imports.some((added) => added.name === name)) return;
    const existing = importOf(this.file, name);
    if (existing?.name === exportedAs && !existing.isTypeOnly && this.leadsTo(existing.from, from))
      return;
    if (existing ?? this.declares(name))
      throw new CannotEditError(`it already uses the name ${name} for something else`);
    this.imports.push(wanted);
  }

  /** Adds elements to the end of an array, or properties to the end of an object. */
  append(list: List, items: string[]): void {
    this.newItems.set(list, [...(this.newItems.get(list) ?? []), ...items]);
  }

  addMember(declaration: ClassDeclaration, code: string): void {
    const last = declaration.members.at(-1);
    this.insertBeforeBracket(declaration, last, last ? `\n${code}` : code);
  }

  /** Returns the file's new text. Call it once, after all changes. */
  result(): string {
    for (const [list, items] of this.newItems) this.insertItems(list, items);
    const insertions = [...this.importInsertions(), ...this.insertions];
    // The sort is stable, so insertions at the same position stay in the order in which they were made.
    insertions.sort((first, second) => first.position - second.position);
    let result = '';
    let copiedUpTo = 0;
    for (const { position, text } of insertions) {
      result += this.file.text.slice(copiedUpTo, position) + text.replaceAll('\n', this.lineEnd);
      copiedUpTo = position;
    }
    result += this.file.text.slice(copiedUpTo);
    if (hasSyntaxError(this.file.text)) throw new CannotEditError('it has a syntax error');
    if (hasSyntaxError(result)) throw new CannotEditError('the result would not compile');
    return result;
  }

  private insert(position: number, text: string): void {
    this.insertions.push({ position, text });
  }

  private insertItems(list: List, items: string[]): void {
    const existing: NodeArray<Node> = ts.isArrayLiteralExpression(list)
      ? list.elements
      : list.properties;
    const last = existing.at(-1);
    if (last && !existing.hasTrailingComma) this.insert(last.end, ',');
    const isOneLine = ![list.getText(), ...items].some((text) => text.includes('\n'));
    if (isOneLine) this.insert(existing.end, (last ? ' ' : '') + items.join(', '));
    else this.insertBeforeBracket(list, last, items.map((item) => `${item},`).join('\n'));
  }

  /** Inserts lines before the node's closing bracket, and after any comment that stands there. */
  private insertBeforeBracket(node: Node, lastChild: Node | undefined, code: string): void {
    const bracket = node.end - 1;
    const position = this.file.text.slice(0, bracket).trimEnd().length;
    const outer = this.indentAt(node.getStart());
    const childIndent = lastChild ? this.indentAt(lastChild.getStart()) : outer;
    const step = /^\t/m.test(this.file.text) ? '\t' : '  ';
    const inner = childIndent === outer ? outer + step : childIndent;
    const lines = code.split('\n').map((line) => line && inner + line.replaceAll('  ', step));
    const bracketHasOwnLine = this.file.text.slice(position, bracket).includes('\n');
    this.insert(position, `\n${lines.join('\n')}${bracketHasOwnLine ? '' : `\n${outer}`}`);
  }

  private indentAt(position: number): string {
    const lineStart = this.file.text.lastIndexOf('\n', position) + 1;
    return /^[ \t]*/.exec(this.file.text.slice(lineStart))?.[0] ?? '';
  }

  private importInsertions(): { position: number; text: string }[] {
    const lines = importLines(this.imports, this.file.fileName, this.importExtension).join('\n');
    if (!lines) return [];
    const last = this.file.statements.findLast(ts.isImportDeclaration);
    if (!last) return [{ position: this.file.getStart(this.file, true), text: `${lines}\n\n` }];
    const comment = ts.getTrailingCommentRanges(this.file.text, last.end)?.at(-1);
    return [{ position: comment?.end ?? last.end, text: `\n${lines}` }];
  }

  private leadsTo(specifier: string, from: string): boolean {
    if (!isAppFile(from)) return specifier === from;
    const withoutExtension = (path: string) => path.replace(/\.[jt]s$/, '');
    const target = withoutExtension(from);
    const folder = posix.dirname(this.file.fileName);
    // A specifier such as "src/user.entity" starts at the app's root.
    return [posix.join(folder, specifier), specifier].map(withoutExtension).includes(target);
  }

  private declares(name: string): boolean {
    return findAll(this.file, ts.isIdentifier).some(
      ({ text, parent }) =>
        text === name &&
        (ts.isVariableDeclaration(parent) ||
          ts.isBindingElement(parent) ||
          ts.isParameter(parent) ||
          ts.isSourceFile(parent.parent)) &&
        ts.getNameOfDeclaration(parent as ClassDeclaration)?.getText() === name,
    );
  }
}

/** Returns the import statements that the file at `path` needs for these names. */
export function importLines(imports: Import[], path: string, extension: string): string[] {
  const sources = new Set(imports.map(({ from }) => from).filter((from) => from !== path));
  return [...sources].map((from) => {
    const wanted = imports.filter((entry) => entry.from === from);
    const names = wanted.map(({ name, exportedAs = name }) =>
      exportedAs === name ? name : `${exportedAs} as ${name}`,
    );
    const specifier = isAppFile(from) ? relativeSpecifier(path, from) + extension : from;
    return `import { ${[...new Set(names)].join(', ')} } from '${specifier}';`;
  });
}

function isAppFile(from: string): boolean {
  return from.endsWith('.ts');
}

function relativeSpecifier(importer: string, imported: string): string {
  const path = posix.relative(posix.dirname(importer), imported).slice(0, -'.ts'.length);
  return path.startsWith('../') ? path : `./${path}`;
}

function hasSyntaxError(text: string): boolean {
  const { diagnostics = [] } = ts.transpileModule(text, { reportDiagnostics: true });
  return diagnostics.some(({ file }) => file);
}
