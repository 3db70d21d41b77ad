import { flag, withDefault, type ReadersOf, type Resolved } from '../../core/options/readers.js';
import type { StaticModuleOptions } from '../../core/options/static-module-options.js';

export interface SessionListStructureOptions {
  /**
   * Adds the routes with which users list and end their sessions, and stores each session's IP address and
   * user agent. It needs a table of its own. A `sessions` class of your own must
   * implement `ListablePasskeySessions`.
   * @default false
   */
  sessionRoutes?: boolean;
}

export const SESSION_LIST_READERS = {
  sessionRoutes: withDefault(flag, false),
} satisfies ReadersOf<SessionListStructureOptions>;

export type SessionListStatic = StaticModuleOptions & Resolved<typeof SESSION_LIST_READERS>;
