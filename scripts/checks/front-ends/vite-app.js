// Makes a Vite app from the manual's snippets, and from the files in test/client/front-ends/ that tie them together.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { installClient, linkPackages } from '../client/install.js';
import { blocksUnder } from '../snippets.js';

const snippet = (heading, language) =>
  blocksUnder('docs/integrations/react-and-vue.md', heading, language)[0];

const FRAMEWORKS = {
  react: {
    packages: ['react', 'react-dom', '@types/react', '@types/react-dom'],
    typeChecker: 'typescript/bin/tsc',
    main: 'main.tsx',
    files: {
      'src/SignIn.tsx': snippet('The hook', 'tsx'),
      'src/Account.tsx': snippet('Elements in React', 'tsx'),
    },
  },
  vue: {
    packages: ['vue', 'vite', '@vitejs/plugin-vue'],
    typeChecker: 'vue-tsc/bin/vue-tsc.js',
    main: 'main.ts',
    files: {
      'src/SignIn.vue': snippet('The composable', 'vue'),
      'src/Account.vue': snippet('Elements in Vue', 'vue'),
      'vite.config.ts': snippet('Elements in Vue', 'ts'),
    },
  },
};

const TSCONFIG = {
  compilerOptions: {
    target: 'ES2022',
    module: 'ESNext',
    moduleResolution: 'Bundler',
    jsx: 'react-jsx',
    types: [],
    strict: true,
    skipLibCheck: true,
    noEmit: true,
  },
  vueCompilerOptions: { strictTemplates: true },
  include: ['src'],
};

const page = (main) => `<!doctype html>
<html lang="en">
  <title>Acme</title>
  <link rel="icon" href="data:," />
  <body style="max-width: 36rem; margin: auto; font-family: system-ui">
    <div id="root"></div>
    <script type="module" src="/src/${main}"></script>
  </body>
</html>`;

function runTool(app, tool, args = [], env = {}) {
  const options = { cwd: app, stdio: 'inherit', env: { ...process.env, ...env } };
  execFileSync(process.execPath, [resolve('node_modules', tool), ...args], options);
}

function writeClient(app, mode, apiOrigin) {
  const [code] = blocksUnder('docs/integrations/client-package.md', mode, 'ts');
  writeFileSync(join(app, 'src/passkeys.ts'), code.replace('https://api.example.com', apiOrigin));
}

/** Creates the app in the folder `app`, and type-checks it. */
export function createViteApp(app, framework, tarball) {
  const { packages, typeChecker, main, files } = FRAMEWORKS[framework];
  mkdirSync(app);
  installClient(app, tarball);
  linkPackages(app, packages);
  cpSync(`test/client/front-ends/${framework}`, join(app, 'src'), { recursive: true });
  const allFiles = {
    ...files,
    'index.html': page(main),
    'tsconfig.json': JSON.stringify(TSCONFIG),
  };
  for (const [path, text] of Object.entries(allFiles)) writeFileSync(join(app, path), text);
  writeClient(app, 'Bearer mode', 'https://api.example.com');
  runTool(app, typeChecker);
}

/** `mode` is the heading in the manual under which the client's code stands. */
export function buildViteApp(app, mode, apiOrigin) {
  writeClient(app, mode, apiOrigin);
  // Only React's development build runs effects twice in StrictMode, and only Vue's prints warnings.
  runTool(app, 'vite/bin/vite.js', ['build', '--logLevel', 'error'], { NODE_ENV: 'development' });
}
