import { readFileSync } from 'node:fs';
import ts from 'typescript';

/** The public declarations of one entry point, from its report in api/. `check:package` keeps that current. */
export class ApiReport {
  constructor(entryPoint) {
    const [, code] = /```ts(.*)```/s.exec(readFileSync(`api/${entryPoint}.api.md`, 'utf8'));
    this.entryPoint = entryPoint;
    this.statements = ts
      .createSourceFile('report.d.ts', code, ts.ScriptTarget.Latest, true)
      .statements.flatMap((node) => node.declarationList?.declarations ?? node);
  }

  classNames() {
    return this.statements.filter(ts.isClassDeclaration).map(({ name }) => name.text);
  }

  declarationOf(name) {
    const declaration = this.statements.find((node) => node.name?.text === name);
    if (!declaration) throw new Error(`api/${this.entryPoint}.api.md does not declare ${name}.`);
    return declaration;
  }

  /** The sorted names of a type's members, with those that it inherits. */
  membersOf(name) {
    return [...new Set(this.namesIn(this.declarationOf(name)))].sort();
  }

  namesIn(node) {
    if (ts.isTypeAliasDeclaration(node)) return this.namesIn(node.type);
    if (ts.isIntersectionTypeNode(node)) return node.types.flatMap((type) => this.namesIn(type));
    if (node.members) {
      const parents = (node.heritageClauses ?? []).flatMap(({ types }) => types);
      const own = node.members.flatMap(({ name }) => name?.text ?? []);
      return [...own, ...parents.flatMap((parent) => this.namesIn(parent))];
    }
    const reference = (node.typeName ?? node.expression).getText();
    if (reference !== 'Omit') return this.membersOf(reference);
    const [type, omitted] = node.typeArguments;
    return this.namesIn(type).filter((name) => !omitted.getText().includes(`'${name}'`));
  }
}
