// Questions about the syntax tree of one file.
import type {
  CallExpression,
  ClassDeclaration,
  Expression,
  Node,
  ObjectLiteralExpression,
  SourceFile,
} from 'typescript';
import { ts } from './typescript.js';

/** Says why a file cannot be edited safely. The message completes the sentence "…, because". */
export class CannotEditError extends Error {}

export function findAll<T extends Node>(root: Node, isWanted: (node: Node) => node is T): T[] {
  const found: T[] = [];
  const visit = (node: Node) => {
    if (isWanted(node)) found.push(node);
    ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

/** Returns the module that a file imports a name from, and the name under which that module exports it. */
export function importOf(
  file: SourceFile,
  localName: string,
): { from: string; name: string; isTypeOnly: boolean } | undefined {
  for (const { importClause, moduleSpecifier } of file.statements.filter(ts.isImportDeclaration)) {
    if (!importClause || !ts.isStringLiteral(moduleSpecifier)) continue;
    const from = moduleSpecifier.text;
    const bindings = importClause.namedBindings;
    const named = bindings && ts.isNamedImports(bindings) ? bindings.elements : [];
    const namespaces = bindings && ts.isNamespaceImport(bindings) ? [bindings] : [];
    const binding = [importClause, ...named, ...namespaces].find(
      ({ name }) => name?.text === localName,
    );
    if (!binding) continue;
    const isTypeOnly = ts.isTypeOnlyImportDeclaration(binding);
    if (!ts.isImportSpecifier(binding))
      return { from, name: ts.isImportClause(binding) ? 'default' : '*', isTypeOnly };
    return { from, name: (binding.propertyName ?? binding.name).text, isTypeOnly };
  }
  return undefined;
}

/** Whether an expression is a package's export, also under an alias or through `import * as`. */
export function refersTo(expression: Expression, name: string, packageName: string): boolean {
  const isMember = ts.isPropertyAccessExpression(expression);
  const head = isMember ? expression.expression : expression;
  const imported = ts.isIdentifier(head) ? importOf(head.getSourceFile(), head.text) : undefined;
  if (imported?.from !== packageName) return false;
  return isMember ? imported.name === '*' && expression.name.text === name : imported.name === name;
}

/** Returns the calls of a method, whatever object it is called on. */
export function callsOfMethod(root: Node, method: string): CallExpression[] {
  return findAll(root, ts.isCallExpression).filter(
    ({ expression }) =>
      ts.isPropertyAccessExpression(expression) && expression.name.text === method,
  );
}

export function decoratorOf(
  node: Node,
  name: string,
  packageName: string,
): CallExpression | undefined {
  const decorators = ts.canHaveDecorators(node) ? (ts.getDecorators(node) ?? []) : [];
  return decorators
    .map(({ expression }) => expression)
    .filter(ts.isCallExpression)
    .find((call) => refersTo(call.expression, name, packageName));
}

/** Removes parentheses, `as` and `satisfies`, which do not change a value. */
export function unwrap(expression: Expression): Expression {
  const isWrapper =
    ts.isParenthesizedExpression(expression) ||
    ts.isAsExpression(expression) ||
    ts.isSatisfiesExpression(expression);
  return isWrapper ? unwrap(expression.expression) : expression;
}

/**
 * Returns the value of a property, or `undefined` if the object certainly lacks it. Returns "unknown" if a
 * spread or a computed name may decide the value.
 */
export function propertyOf(
  object: ObjectLiteralExpression,
  name: string,
): Expression | 'unknown' | undefined {
  // Of two properties with the same name, the later one wins.
  for (const property of object.properties.toReversed()) {
    if (ts.isSpreadAssignment(property) || ts.isComputedPropertyName(property.name))
      return 'unknown';
    if (property.name.text !== name) continue;
    if (ts.isPropertyAssignment(property)) return unwrap(property.initializer);
    return ts.isShorthandPropertyAssignment(property) ? property.name : 'unknown';
  }
  return undefined;
}

/** Returns the name that another file imports the class by, or `undefined` if it is not exported. */
export function exportedNameOf(declaration: ClassDeclaration): string | undefined {
  const flags = ts.getCombinedModifierFlags(declaration);
  if (flags & ts.ModifierFlags.Default) return 'default';
  if (flags & ts.ModifierFlags.Export) return declaration.name?.text;

  const file = declaration.getSourceFile();
  const isTheClass = (node: Node) => ts.isIdentifier(node) && node.text === declaration.name?.text;
  if (findAll(file, ts.isExportAssignment).some(({ expression }) => isTheClass(expression)))
    return 'default';
  return findAll(file, ts.isExportSpecifier).find(({ name, propertyName }) =>
    isTheClass(propertyName ?? name),
  )?.name.text;
}
