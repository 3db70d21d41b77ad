import { readSettings, readStaticOptions } from '../../src/nest/module/read-options.js';

/** The settings of a module that has no feature turned on by a static option. */
export const resolveSettings = (options) =>
  readSettings(options, readStaticOptions({ users: class User {} }), { hasUserEntity: true });
