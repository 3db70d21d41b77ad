import { APP_MODULE, entity, runSchematic } from './run-schematic.js';

const MODULE = 'src/app.module.ts';
const USER = 'src/users/user.entity.ts';

describe('the schematic and the user entity', () => {
  it("adds passkeys to the app's own entity, and leaves sign-up off", () => {
    const { text, changed, printed, files } = runSchematic({ [USER]: entity('User') });

    expect(text(USER)).toBe(`import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { HasPasskeys, Passkey } from 'nestjs-passkey';

@Entity()
export class User {
  @PrimaryGeneratedColumn() id: number;
  @Column() name: string;
  @Column() email: string;

  @HasPasskeys()
  passkeys?: Passkey[];
}
`);
    expect(changed).not.toContain('src/user.entity.ts');
    expect(text(MODULE)).toContain("import { User } from './users/user.entity.js';");
    expect(text(MODULE)).not.toContain('signUp');
    expect(printed).toContain('signUp: true');
    expect(runSchematic(files).changed).toEqual([]);
  });

  it.each([
    ['UserEntity', ['name', 'email'], 'users: UserEntity,'],
    ['Account', ['email'], 'users: Account,'],
    ['Person', ['username', 'passwordHash'], "users: { entity: Person, email: 'username' },"],
    ['User', ['fullName', 'email'], "users: { entity: User, name: 'fullName' },"],
  ])('takes %s with %j for the user', (name, properties, option) => {
    const files = { [USER]: entity(name, properties), 'src/contact.ts': entity('Contact') };

    expect(runSchematic(files).text(MODULE)).toContain(option);
  });

  it('sees the columns of a base class', () => {
    const { text } = runSchematic({
      'src/users/base.ts': 'export class Base { login: string }',
      [USER]: `import { Base } from './base.js';\n${entity('User', []).replace('User', 'User extends Base')}`,
    });

    expect(text(MODULE)).toContain("users: { entity: User, email: 'login' },");
  });

  it('imports a default export', () => {
    const { text } = runSchematic({ [USER]: entity('User').replace('export', 'export default') });

    expect(text(MODULE)).toContain("import { default as User } from './users/user.entity.js';");
  });

  it('does not import a name twice', () => {
    const { text } = runSchematic({
      [USER]: entity('User'),
      [MODULE]: `import { User } from './users/user.entity.js';\n${APP_MODULE}`,
    });

    expect(text(MODULE).match(/import \{ User \}/g)).toHaveLength(1);
    expect(text(MODULE)).toContain('users: User,');
  });

  it('finds the entity in a library of a monorepo', () => {
    const projects = { data: { type: 'library', sourceRoot: 'libs/data/src' } };
    const { text } = runSchematic(
      {
        'nest-cli.json': JSON.stringify({ projects }),
        'apps/api/src/app.module.ts': APP_MODULE,
        'libs/data/src/user.ts': entity('User'),
      },
      { sourceRoot: 'apps/api/src' },
    );

    expect(text('apps/api/src/app.module.ts')).toContain("'../../../libs/data/src/user.js'");
    expect(text('libs/data/src/user.ts')).toContain('@HasPasskeys()');
  });

  it('asks which of several entities is the user, and takes the one that is then marked', () => {
    const files = { 'src/a.ts': entity('AdminUser'), 'src/c.ts': entity('Customer') };
    const first = runSchematic(files);
    expect(first.changed).toEqual(['.env']);
    expect(first.printed).toContain('AdminUser (src/a.ts), Customer (src/c.ts)');

    const marked = `import { HasPasskeys } from 'nestjs-passkey';
${entity('Customer').replace(/\}\n$/, '@HasPasskeys() keys; }')}`;
    const second = runSchematic({ ...first.files, 'src/c.ts': marked });
    expect(second.text(MODULE)).toContain('users: Customer,');
    expect(second.text('src/c.ts')).toBe(marked);
  });

  it.each([
    [{ [USER]: 'export class User {}' }, `already has User (${USER})`],
    [{ 'src/users.service.ts': 'export class UsersService {}' }, 'already has UsersService'],
    [{ 'src/jwt.guard.ts': 'export class JwtAuthGuard {}' }, 'already has JwtAuthGuard'],
    [
      { 'src/person.ts': entity('Person', ['email', 'googleId']) },
      'Person (src/person.ts) may hold your users',
    ],
    [{ 'package.json': '{ "dependencies": { "@prisma/client": "6" } }' }, 'with @prisma/client'],
    [{ 'src/user.entity.ts': 'export const users = [];' }, 'src/user.entity.ts already exists'],
    [{ [USER]: entity('User').replace('export ', '') }, 'Export the class User'],
  ])('changes no code where the users are out of its reach (%#)', (files, reason) => {
    const { changed, printed } = runSchematic(files);

    expect(changed).toEqual(['.env']);
    expect(printed).toContain(reason);
  });

  it('leaves an entity alone that has another property named passkeys', () => {
    const { changed, printed } = runSchematic({ [USER]: entity('User', ['email', 'passkeys']) });

    expect(changed).not.toContain(USER);
    expect(printed).toContain('already has a property named passkeys');
    expect(printed).toContain('@HasPasskeys()');
  });

  it('says so when the entity has no email', () => {
    expect(runSchematic({ [USER]: entity('User', []) }).printed).toContain('No email column');
  });
});
