// Jest would load each spec file in a new sandbox, and with it Nest, TypeORM and every other library. That takes
// seconds for each file, and the code then runs cold. This environment lets Node itself load the file, so that a
// worker loads the libraries once. The project's own modules are still loaded anew for each file, and so is an ES module
// that the file names in a first comment, such as `/** @own-copy-of @simplewebauthn/server */`.
//
// Jest still finds, runs and reports the tests. `jest.mock` and the other features of its sandbox do not work.
import { register } from 'node:module';
import { pathToFileURL } from 'node:url';
import { expect } from 'expect';
import { TestEnvironment } from 'jest-environment-node';

register('./typescript-loader.js', import.meta.url);
process.setSourceMapsEnabled(true);

let loadedFiles = 0;

export default class SharedLibrariesEnvironment extends TestEnvironment {
  #testPath;
  #globals;
  #ownCopy;
  #env = { ...process.env };

  constructor(config, context) {
    super(config, context);
    this.#testPath = context.testPath;
    this.#ownCopy = context.docblockPragmas['own-copy-of'];
    this.#globals = config.projectConfig.globals;
  }

  async handleTestEvent({ name, runtimeGlobals }) {
    if (name !== 'setup') return;
    // The sandbox's `expect` would not know Node's own `String` or `Error`.
    Object.assign(globalThis, runtimeGlobals, this.#globals, { expect });
    // Jest's handler knows only the source maps of its sandbox.
    Error.prepareStackTrace = undefined;
    // TypeORM keeps the entities of the earlier file here.
    delete globalThis.typeormMetadataArgsStorage;
    const query = new URLSearchParams({ file: (loadedFiles += 1) });
    if (this.#ownCopy) query.set('own-copy-of', this.#ownCopy);
    await import(`${pathToFileURL(this.#testPath)}?${query}`);
  }

  async teardown() {
    for (const name of Object.keys(this.#globals)) delete globalThis[name];
    for (const name of Object.keys(process.env)) if (!(name in this.#env)) delete process.env[name];
    Object.assign(process.env, this.#env);
    await super.teardown();
  }
}
