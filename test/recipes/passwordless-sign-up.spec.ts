import { Mailer, SignUpController } from '../../docs/recipes/passwordless-sign-up.js';
import { User } from '../../docs/recipes/user.entity.js';
import { useApp } from '../support/app.js';
import { bodyOf, newDevice } from '../support/client.js';
import { describeOnEachDatabase } from '../support/databases.js';

describeOnEachDatabase('the recipe for passwordless sign-up', (engine) => {
  const mails = [];
  const mailer = { send: async (to, text) => void mails.push({ to, text }) };
  const app = useApp({
    engine,
    users: User,
    options: { authGuards: [] },
    module: { controllers: [SignUpController], providers: [{ provide: Mailer, useValue: mailer }] },
  });

  it('mails a link that gives a new user a passkey, with no other login in the app', async () => {
    const account = { name: 'New user', email: 'New@acme.example' };
    expect(bodyOf(await app.post('/sign-up', account), 204)).toBe('');
    expect(mails).toMatchObject([{ to: 'new@acme.example' }]);

    const person = { device: newDevice() };
    await app.register(person, {}, { token: mails[0].text.split('#enroll=')[1] });
    expect(bodyOf(await app.get('/me', { token: await app.login(person) })).name).toBe('New user');
  });
});
