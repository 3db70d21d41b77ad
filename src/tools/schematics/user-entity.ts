import { posix } from 'node:path';
import type { ClassDeclaration, ClassElement } from 'typescript';
import type { App } from './app.js';
import type { Edit } from './edits.js';
import type { Report } from './report.js';
import type { Import } from './source/source-editor.js';
import { CannotEditError, decoratorOf, exportedNameOf } from './source/syntax.js';
import { ts } from './source/typescript.js';
import { PASSKEYS_PROPERTY, USER_ENTITY } from './templates.js';

const USER = /^Users?(Entity|Model)?$/;
const OTHER_NAME_FOR_USER = /(User|Account|Member|Customer)s?(Entity|Model)?$/;
const CLASS_ABOUT_USERS =
  /^Users?(Entity|Model|Service|Repository)?$|^Auth(Service|Module)$|AuthGuard$/;
const EMAIL_PROPERTIES = ['email', 'emailAddress', 'mail', 'username', 'userName', 'login'];
const NAME_PROPERTIES = ['name', 'displayName', 'fullName'];
const OTHER_ORMS = ['@mikro-orm/core', '@prisma/client', 'drizzle-orm', 'mongoose', 'sequelize'];

const PROVIDER_ADVICE =
  'If your users are not a TypeORM entity, set up PasskeyModule by hand. See "Users that are not an entity" ' +
  "under Storage in the package's manual.";

export interface UserEntity {
  /** Whether the schematic created the entity. If not, the app may have users already. */
  isNew: boolean;
  import: Import;
  /** The code of the module's `users` option. */
  option: string;
  edits: Edit[];
}

export function entitiesOf(app: App): ClassDeclaration[] {
  return app.sources.classes.filter((found) => decoratorOf(found, 'Entity', 'typeorm'));
}

export function importOfClass(declaration: ClassDeclaration): Import {
  const from = declaration.getSourceFile().fileName;
  return { name: nameOf(declaration), from, exportedAs: exportedNameOf(declaration) };
}

/** Returns `undefined`, and reports why, if the developer must first say where the users are. */
export function findOrCreateUserEntity(app: App, report: Report): UserEntity | undefined {
  const candidates = candidatesIn(app);
  const [entity] = candidates;
  if (!entity) return createUserEntity(app, report);
  // An earlier run has created this file, but could not finish. The developer has not changed it since.
  const { fileName, text } = entity.getSourceFile();
  if (candidates.length === 1 && text === USER_ENTITY) return newEntityAt(fileName);
  if (candidates.length === 1) return describeExisting(app, entity, report);
  report.task(
    `Several entities could hold your users: ${candidates.map(placeOf).join(', ')}. ` +
      'Add this property to the right one and to no other, then run this command again:',
    `import { HasPasskeys, Passkey } from 'nestjs-passkey';\n\n${PASSKEYS_PROPERTY}`,
  );
  return undefined;
}

/** Tries the surest sign of a user entity first. */
function candidatesIn(app: App): ClassDeclaration[] {
  const signs: ((entity: ClassDeclaration, properties: string[]) => boolean)[] = [
    (entity) => hasPasskeys(app, entity),
    (entity) => USER.test(nameOf(entity)),
    (entity, properties) =>
      EMAIL_PROPERTIES.some((name) => properties.includes(name)) &&
      (OTHER_NAME_FOR_USER.test(nameOf(entity)) ||
        properties.some((name) => /password/i.test(name))),
  ];
  const entities = entitiesOf(app);
  const matches = signs.map((sign) =>
    entities.filter((entity) => sign(entity, propertiesOf(app, entity))),
  );
  return matches.find((found) => found.length > 0) ?? [];
}

function createUserEntity(app: App, report: Report): UserEntity | undefined {
  const path = posix.join(app.sourceRoot, 'user.entity.ts');
  const sign = signOfOtherUsers(app, path);
  if (sign) {
    report.task(
      `No user entity was found, and none was created, because ${sign}. ${PROVIDER_ADVICE} ` +
        'Otherwise add an entity like this one, then run this command again:',
      USER_ENTITY,
    );
    return undefined;
  }
  app.tree.create(path, USER_ENTITY);
  return newEntityAt(path);
}

function newEntityAt(path: string): UserEntity {
  return { isNew: true, import: { name: 'User', from: path }, option: 'User', edits: [] };
}

/** A second set of users, which anyone can join, would be a danger to an app that has users already. */
function signOfOtherUsers(app: App, entityPath: string): string | undefined {
  const userClass = app.sources.classes.find((found) => CLASS_ABOUT_USERS.test(nameOf(found)));
  if (userClass) return `the app already has ${placeOf(userClass)}`;
  const withEmail = entitiesOf(app).find((entity) =>
    propertiesOf(app, entity).some((name) => EMAIL_PROPERTIES.includes(name)),
  );
  if (withEmail)
    return `${placeOf(withEmail)} may hold your users. If it does, put ${PASSKEYS_PROPERTY} on it`;
  const orm = OTHER_ORMS.find((name) => app.packages[name]);
  if (orm) return `the app may keep its users with ${orm}`;
  return app.tree.exists(entityPath) ? `${entityPath} already exists` : undefined;
}

function describeExisting(
  app: App,
  entity: ClassDeclaration,
  report: Report,
): UserEntity | undefined {
  const name = nameOf(entity);
  if (!exportedNameOf(entity)) {
    report.task(`Export the class ${placeOf(entity)}, then run this command again.`);
    return undefined;
  }

  const properties = propertiesOf(app, entity);
  const email = EMAIL_PROPERTIES.find((property) => properties.includes(property));
  const displayName = NAME_PROPERTIES.find((property) => properties.includes(property));
  if (!email) {
    report.task(
      `No email column was found in ${placeOf(entity)}. Add one, or name the column that users sign in ` +
        'with in the options of PasskeyModule:',
      `users: { entity: ${name}, email: 'phone' },`,
    );
  }
  const renamed = Object.entries({ name: displayName, email })
    .filter(([field, property]) => property && property !== field)
    .map(([field, property = '']) => `${field}: '${property}'`);
  return {
    isNew: false,
    import: importOfClass(entity),
    option: renamed.length > 0 ? `{ entity: ${name}, ${renamed.join(', ')} }` : name,
    edits: hasPasskeys(app, entity) ? [] : [addPasskeysProperty(entity, properties)],
  };
}

function addPasskeysProperty(entity: ClassDeclaration, properties: string[]): Edit {
  return {
    path: entity.getSourceFile().fileName,
    imports: ['HasPasskeys', 'Passkey'].map((name) => ({ name, from: 'nestjs-passkey' })),
    apply: (editor) => {
      if (properties.includes('passkeys'))
        throw new CannotEditError('the entity already has a property named passkeys');
      editor.addMember(entity, PASSKEYS_PROPERTY);
    },
    byHand: {
      instruction: `Add this property to ${nameOf(entity)}, under any name:`,
      code: PASSKEYS_PROPERTY,
    },
  };
}

/** The members of a class, and of those base classes that are part of the app. */
function membersOf(app: App, declaration: ClassDeclaration): ClassElement[] {
  const classes = new Set([declaration]);
  // This loop also visits the classes that it adds, and visits each class once.
  for (const { heritageClauses } of classes) {
    const base = heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
    const found = base?.types[0] && app.sources.follow(base.types[0].expression);
    if (found && ts.isClassDeclaration(found)) classes.add(found);
  }
  return [...classes].flatMap(({ members }) => [...members]);
}

function propertiesOf(app: App, entity: ClassDeclaration): string[] {
  return membersOf(app, entity).flatMap(({ name }) =>
    name && !ts.isComputedPropertyName(name) ? [name.text] : [],
  );
}

function hasPasskeys(app: App, entity: ClassDeclaration): boolean {
  return membersOf(app, entity).some((member) =>
    decoratorOf(member, 'HasPasskeys', 'nestjs-passkey'),
  );
}

function nameOf(declaration: ClassDeclaration): string {
  return declaration.name?.text ?? 'User';
}

function placeOf(declaration: ClassDeclaration): string {
  return `${nameOf(declaration)} (${declaration.getSourceFile().fileName})`;
}
