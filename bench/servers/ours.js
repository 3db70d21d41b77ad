import { setTimeout } from 'node:timers/promises';
import { Controller, Get, UseGuards } from '@nestjs/common';
import { PasskeyGuard } from '../../dist/esm/index.js';
import { Pruner } from '../../dist/esm/storage/pruner.js';
import { serveNestApp } from './nest-app.js';
import { decorate } from './serve.js';
import { withSqlStorage, withTypeOrm } from './storages.js';

const { DATABASE_URL, ORIGIN, STORAGE, RATE_LIMITS, MAIL, PRUNING, SESSIONS } = process.env;

/** The mailer takes as long as a mail server might, so that an answer which waited for it would show. */
const ACCOUNT_OPTIONS = {
  signUp: true,
  recovery: { email: true, codes: true },
  enrollUrl: '/enroll',
  mailer: { send: () => setTimeout(50) },
};

class Routes {
  open() {
    return {};
  }
  guarded() {
    return {};
  }
}
decorate(Routes, [Controller()], {
  open: [Get('open')],
  guarded: [Get('guarded'), UseGuards(PasskeyGuard)],
});

const imports = await (STORAGE === 'sql' ? withSqlStorage : withTypeOrm)(DATABASE_URL, {
  relyingParty: { origins: [ORIGIN] },
  secret: 'the secret of the benchmark, long enough',
  ...(!RATE_LIMITS && { rateLimit: false }),
  ...(MAIL && ACCOUNT_OPTIONS),
  ...(SESSIONS && { sessionRoutes: true }),
});

await serveNestApp({ imports, controllers: [Routes] }, (app) => {
  if (PRUNING) {
    const pruner = app.get(Pruner);
    // Without its timer, the pruner cannot start while the rows are still being written.
    pruner.onApplicationBootstrap = () => undefined;
    app.use('/prune', (_, response) => pruner.prune().then(() => response.json({})));
  }
  if (RATE_LIMITS) app.set('trust proxy', 'loopback');
});
