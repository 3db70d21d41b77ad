// This suite needs WebKitGTK and a display. `npm run test:webkit` runs it.
import base from '../../jest.config.js';

const [suitesOnTheSources] = base.projects;

export default {
  ...suitesOnTheSources,
  rootDir: '../..',
  globalSetup: base.globalSetup,
  testMatch: ['**/test/webkit/*.spec.ts'],
  testTimeout: base.testTimeout,
  verbose: true,
};
