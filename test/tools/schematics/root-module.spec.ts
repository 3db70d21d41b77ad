import { APP_MODULE, runSchematic } from './run-schematic.js';

const MODULE = 'src/app.module.ts';
const withMetadata = (metadata) => APP_MODULE.replace(/\{\n.*\n\}/, metadata);

describe('the schematic and the root module', () => {
  it('sets up a new app with SQLite, a user entity and sign-up', () => {
    const { changed, text, printed } = runSchematic();

    expect(changed).toEqual([
      '.env',
      '.gitignore',
      MODULE,
      'src/passkey-cli.ts',
      'src/passkey-env.ts',
      'src/user.entity.ts',
    ]);
    expect(text(MODULE)).toBe(`import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { User } from './user.entity.js';
import { PasskeyModule, passkeyOptionsFromEnv } from 'nestjs-passkey';
import { passkeyEnv } from './passkey-env.js';

@Module({
  imports: [
    TypeOrmModule.forRoot({
      type: 'better-sqlite3',
      database: 'app.sqlite',
      entities: [User],
      autoLoadEntities: true,
      synchronize: true, // In production, use migrations instead.
    }),
    PasskeyModule.forRoot({
      ...passkeyOptionsFromEnv(passkeyEnv()),
      users: User,
      signUp: true,
      recovery: { codes: true },
      sessionRoutes: true,
      pages: true,
      cookie: true,
    }),
  ],
})
export class AppModule {}
`);
    expect(printed).toContain('http://localhost:3000/api/passkeys/ui/signup');
  });

  it('changes nothing when it runs again', () => {
    const { changed, printed } = runSchematic(runSchematic().files);

    expect(changed).toEqual([]);
    expect(printed).toContain('already sets up PasskeyModule');
  });

  it('gives the same set-up if it could edit the module only at the second run', () => {
    const first = runSchematic({ 'src/app.module.ts': `${APP_MODULE}interface User {}` });
    const second = runSchematic({ ...first.files, 'src/app.module.ts': APP_MODULE });

    expect(second.text('src/app.module.ts')).toBe(runSchematic().text('src/app.module.ts'));
  });

  it('finds a PasskeyModule that another module imports under an alias', () => {
    const { changed, printed } = runSchematic({
      'src/auth.ts': "import { PasskeyModule as P } from 'nestjs-passkey'; P.forRootAsync({});",
    });

    expect(changed).toEqual(['src/passkey-cli.ts']);
    expect(printed).toContain('.env was not changed');
  });

  it('is not misled by comments, strings and tests', () => {
    const code = "import { PasskeyModule } from 'nestjs-passkey'; PasskeyModule.forRoot({});";
    const { text } = runSchematic({
      [MODULE]: `// ${code}\nconst text = '@Module({ imports: [] })';\n${APP_MODULE}`,
      'src/app.spec.ts': code,
    });

    expect(text(MODULE)).toContain("const text = '@Module({ imports: [] })';");
    expect(text(MODULE)).toContain('signUp: true');
  });

  it.each([
    ['{ imports: [A, B] }', '[A, B,\n  TypeOrmModule.forRoot({'],
    ['{ imports: [\n  A // why\n] }', '  A, // why\n  TypeOrmModule.forRoot({'],
    ['{ imports: [\n  ...shared,\n  // B,\n] }', '  // B,\n  TypeOrmModule.forRoot({'],
    ["{ 'imports': [] as never[] }", "'imports': [\n  TypeOrmModule.forRoot({"],
    ['{ providers: [A] }', '[A],\n  imports: [\n    TypeOrmModule.forRoot({'],
    ['{}', '@Module({\n  imports: [\n    TypeOrmModule.forRoot({'],
  ])('adds to %j', (metadata, expected) => {
    expect(runSchematic({ [MODULE]: withMetadata(metadata) }).text(MODULE)).toContain(expected);
  });

  it('keeps a byte-order mark, CRLF and tabs', () => {
    const asOnWindows = (code) => `\uFEFF${code.replaceAll('\n', '\r\n').replaceAll('  ', '\t')}`;

    const { text } = runSchematic({ [MODULE]: asOnWindows(APP_MODULE) });

    expect(text(MODULE)).toBe(asOnWindows(runSchematic().text(MODULE)));
  });

  it('follows the entry file to a root module of another name', () => {
    const { text } = runSchematic({
      'nest-cli.json': '{ "entryFile": "server" }',
      'package.json': '{}',
      'src/main.ts': null,
      'src/server.ts': `import { NestFactory } from '@nestjs/core';
import { RootModule } from './root';
NestFactory.create(RootModule);`,
      'src/root/index.ts': APP_MODULE.replace('AppModule', 'RootModule'),
    });

    expect(text('src/root/index.ts')).toContain("import { User } from '../user.entity';");
    expect(text(MODULE)).toBe(APP_MODULE);
  });

  it('edits a module that is in the entry file, as "nest new --minimal" writes it', () => {
    const main = `import { NestFactory } from '@nestjs/core';\n${APP_MODULE}NestFactory.create(AppModule);`;

    const { text } = runSchematic({ [MODULE]: null, 'src/main.ts': main });

    expect(text('src/main.ts')).toContain('PasskeyModule.forRoot');
  });

  it.each([
    [withMetadata('{ imports: makeImports() }'), 'are not written out as an array'],
    [withMetadata('{ imports: [], ...shared }'), 'are not written out as an array'],
    [withMetadata('metadata'), 'is not written out as an object'],
    [`${APP_MODULE}const broken = (;`, 'it has a syntax error'],
    [`${APP_MODULE}interface User {}`, 'already uses the name User'],
    [`import { User } from 'other';\n${APP_MODULE}`, 'already uses the name User'],
    [Buffer.from(`// caf\xe9\n${APP_MODULE}`, 'latin1'), 'is not saved as UTF-8'],
    ['export {};', 'the root module was not found'],
  ])('prints what to paste into a module that it cannot edit (%#)', (code, reason) => {
    const { changed, printed } = runSchematic({ [MODULE]: code });

    expect(changed).not.toContain(MODULE);
    expect(printed).toContain(reason);
    expect(printed).toContain("import { User } from './user.entity.js';");
    expect(printed).toContain('PasskeyModule.forRoot({');
  });

  it('says so when it is not in a Nest app', () => {
    expect(() => runSchematic({ 'package.json': null })).toThrow('There is no package.json here');
    expect(() => runSchematic({}, { sourceRoot: 'lib' })).toThrow('no TypeScript file in lib');
  });
});

describe('the install command that the schematic prints', () => {
  it('lists only what is missing, for the version of Nest', () => {
    const dependencies = { '@nestjs/core': '^11.0.1', typeorm: '0.3', passport: '0.7' };

    const { printed } = runSchematic({ 'package.json': JSON.stringify({ dependencies }) });

    expect(printed).toContain(
      'npm install @nestjs/typeorm@11 @nestjs/passport@11 class-validator better-sqlite3@12\n',
    );
  });

  it.each([
    ['pnpm-lock.yaml', 'pnpm add --allow-build=better-sqlite3 @nestjs/typeorm@12'],
    ['yarn.lock', 'yarn add @nestjs/typeorm@12'],
  ])('suits an app with %s', (lockfile, command) => {
    expect(runSchematic({ [lockfile]: '' }).printed).toContain(command);
  });
});
