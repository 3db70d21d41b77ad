import type { Feature } from '../../nest/module/feature.js';
import { WellKnownMiddleware } from './well-known.middleware.js';

/** The files under `/.well-known`. `relyingParty` turns them on, and that is a setting, so the middleware decides. */
export const wellKnownFeature = {
  parts: () => ({ middleware: [WellKnownMiddleware] }),
} satisfies Feature;
