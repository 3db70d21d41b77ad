import { HostTree } from '@angular-devkit/schematics';
import { nestAdd } from '../../../src/tools/schematics/index.js';

export const APP_MODULE = `import { Module } from '@nestjs/common';

@Module({
  imports: [],
})
export class AppModule {}
`;

const NEW_APP = {
  'package.json': JSON.stringify({ type: 'module', dependencies: { '@nestjs/core': '^12.0.1' } }),
  '.gitignore': '/dist\n.env\n',
  'src/app.module.ts': APP_MODULE,
  'src/main.ts': `import { NestFactory } from '@nestjs/core';
import { AppModule } from './app.module.js';

const app = await NestFactory.create(AppModule);
await app.listen(process.env.PORT ?? 3000);
`,
};

export function entity(name, properties = ['name', 'email']) {
  return `import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

@Entity()
export class ${name} {
  @PrimaryGeneratedColumn() id: number;
${properties.map((property) => `  @Column() ${property}: string;\n`).join('')}}
`;
}

/** Runs the schematic on a new app that also has these files. A file that is `null` is left out. */
export function runSchematic(files = {}, options = {}) {
  const before = Object.fromEntries(
    Object.entries({ ...NEW_APP, ...files })
      .filter(([, content]) => content !== null)
      .map(([path, content]) => [path, Buffer.from(content)]),
  );
  const tree = new HostTree();
  for (const [path, content] of Object.entries(before)) tree.create(path, content);
  let printed = '';
  const log = (message) => (printed += `${message}\n`);
  nestAdd(options)(tree, { logger: { info: log, warn: log } });

  const after = {};
  tree.visit((path, { content }) => (after[path.slice(1)] = content));
  return {
    printed,
    files: after,
    text: (path) => after[path].toString(),
    changed: Object.keys(after)
      .filter((path) => !before[path]?.equals(after[path]))
      .sort(),
  };
}
