import { posix } from 'node:path';
import type { Tree } from '@angular-devkit/schematics';
import type { SourceFile } from 'typescript';
import { AppSources } from './source/app-sources.js';
import { ts } from './source/typescript.js';

interface Manifest {
  type?: string;
  packageManager?: string;
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

interface Project {
  type?: string;
  sourceRoot?: string;
  entryFile?: string;
}

/** The Nest app that the schematic runs in, as it was before any change. */
export interface App {
  tree: Tree;
  sourceRoot: string;
  sources: AppSources;
  /** The file that starts the app, usually `src/main.ts`. */
  entryFile: SourceFile | undefined;
  /** The version range of each package in `package.json`. */
  packages: Record<string, string | undefined>;
  packageManager: string | undefined;
  /** The commands of the scripts `start` and `start:dev`. */
  startScripts: string[];
  /** What a relative import ends in: ".js" or nothing. */
  importExtension: string;
}

export function readApp(tree: Tree, givenSourceRoot: string): App {
  if (!tree.exists('package.json'))
    throw new Error('There is no package.json here. Run the command in the root of your Nest app.');
  const manifest = tree.readJson('package.json') as Manifest;
  const config = (tree.exists('nest-cli.json') ? tree.readJson('nest-cli.json') : {}) as Project & {
    projects?: Record<string, Project>;
  };

  const sourceRoot = normalizeFolder(givenSourceRoot);
  const projects = Object.values(config.projects ?? {});
  // In a monorepo, the user entity and the database settings are often in a library.
  const libraries = projects.flatMap(({ type, sourceRoot: folder }) =>
    type === 'library' && folder ? [normalizeFolder(folder)] : [],
  );
  const sources = new AppSources(tree, [sourceRoot, ...libraries]);
  if (sources.files.length === 0) {
    throw new Error(
      `There is no TypeScript file in ${sourceRoot}. Check "sourceRoot" in nest-cli.json.`,
    );
  }

  const project = projects.find((entry) => normalizeFolder(entry.sourceRoot ?? '') === sourceRoot);
  const entryName = project?.entryFile ?? config.entryFile ?? 'main';
  return {
    tree,
    sourceRoot,
    sources,
    entryFile: sources.file(posix.join(sourceRoot, `${entryName}.ts`)),
    packages: { ...manifest.devDependencies, ...manifest.dependencies },
    packageManager: manifest.packageManager,
    startScripts: ['start', 'start:dev'].flatMap((name) => manifest.scripts?.[name] ?? []),
    importExtension: manifest.type === 'module' || importsEndInJs(sources) ? '.js' : '',
  };
}

function normalizeFolder(folder: string): string {
  return posix.join('.', folder.replaceAll('\\', '/'), '.');
}

function importsEndInJs(sources: AppSources): boolean {
  return sources.files
    .flatMap((file) => file.statements.filter(ts.isImportDeclaration))
    .map(({ moduleSpecifier }) => (ts.isStringLiteral(moduleSpecifier) ? moduleSpecifier.text : ''))
    .some((specifier) => specifier.startsWith('.') && specifier.endsWith('.js'));
}
