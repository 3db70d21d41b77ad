import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type TypeScript from 'typescript';

/**
 * Borrows the TypeScript parser from the app or from the Nest CLI, so that this package need not depend on it.
 */
function loadTypeScript(): typeof TypeScript {
  const requireFromApp = createRequire(resolve('package.json'));
  const places = [
    () => requireFromApp,
    () => createRequire(requireFromApp.resolve('@nestjs/cli/package.json')),
    // This is the program that runs the schematic. It is outside the app if the CLI is installed globally.
    () => createRequire(process.argv[1] ?? ''),
  ];
  for (const requireFrom of places) {
    try {
      const loaded = requireFrom()('typescript') as Partial<typeof TypeScript>;
      // Not every version of the package has the parser's JavaScript API.
      if (loaded.createSourceFile) return loaded as typeof TypeScript;
    } catch {
      // TypeScript is not installed in this place, but it may be in the next.
    }
  }
  throw new Error("TypeScript was not found. Install the app's dev dependencies, then try again.");
}

export const ts = loadTypeScript();
