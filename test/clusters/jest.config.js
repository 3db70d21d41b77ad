// These suites start database clusters, which takes minutes. `npm run test:clusters` runs them.
import base from '../../jest.config.js';

const [, suitesThatNeedTheBuild] = base.projects;

export default {
  ...suitesThatNeedTheBuild,
  rootDir: '../..',
  testMatch: ['**/test/clusters/*.spec.ts'],
  testTimeout: 300_000,
  maxWorkers: 1,
  verbose: true,
};
