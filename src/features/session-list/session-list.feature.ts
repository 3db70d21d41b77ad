import type { Feature } from '../../nest/module/feature.js';
import { assertHasRoutes } from '../../core/options/static-module-options.js';
import { RouteOrder } from './route-order.js';
import { SESSION_LIST_READERS, type SessionListStatic } from './session-list.options.js';
import { SessionsController } from './sessions.controller.js';

/** The option `sessionRoutes`. */
export const sessionListFeature = {
  staticReaders: SESSION_LIST_READERS,
  check(options: SessionListStatic) {
    if (options.sessionRoutes) assertHasRoutes('sessionRoutes', options);
  },
  needs: ({ sessionRoutes }: SessionListStatic) => ({
    sessionDetails: sessionRoutes,
  }),
  parts: ({ sessionRoutes, omitRoutes }: SessionListStatic) =>
    sessionRoutes
      ? { controllers: [SessionsController], providers: omitRoutes.length > 0 ? [RouteOrder] : [] }
      : undefined,
} satisfies Feature;
