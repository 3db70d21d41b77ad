import { PasskeyService } from 'nestjs-passkey';
import { DataSource } from 'typeorm';
import { withApp } from '../support/app.js';
import { bodyOf } from '../support/client.js';
import { SQLITE } from '../support/databases.js';
import { optionalModules } from '../support/everything.js';
import { User } from '../support/user.entity.js';

const config = {
  engine: SQLITE,
  users: User,
  orm: { autoLoadEntities: true, manualInitialization: true },
  module: { imports: optionalModules() },
};
const configure = (nest) => nest.get(DataSource).initialize();

async function signInAndFill(app) {
  const token = await app.login(await app.enrol());
  bodyOf(await app.get('/api/autofill/suggestions', { token }));
}

describe('with manualInitialization', () => {
  it('everything works once the app initializes its DataSource before it listens', () =>
    withApp({ ...config, configure }, async (app) => {
      await signInAndFill(app);
      expect(app.logs).toEqual([]);
    }));

  it('a call that comes too early says so, and later ones work', () =>
    withApp(config, async (app) => {
      bodyOf(await app.get('/me', { token: 'pkt_x' }), 500);
      expect(app.logs).toEqual([expect.stringContaining('call its initialize()')]);
      await expect(app.nest.get(PasskeyService).list(1)).rejects.toThrow('call its initialize()');
      await app.dataSource.initialize();
      await signInAndFill(app);
    }));

  it('a mistake in the set-up still stops start-up', () =>
    expect(
      withApp(
        { ...config, configure, options: { users: { entity: User, email: 'mail' } } },
        () => undefined,
      ),
    ).rejects.toThrow('no selected column "mail"'));
});
