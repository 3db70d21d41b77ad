// `npm run fixtures` uses this, to write the rows of a new release.
import base from '../../jest.config.js';

const [suitesOnTheSources] = base.projects;

export default {
  ...suitesOnTheSources,
  rootDir: '../..',
  globalSetup: base.globalSetup,
  testMatch: ['**/test/releases/store-fixtures.ts'],
  testTimeout: base.testTimeout,
};
