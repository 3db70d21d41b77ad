import { MailService } from '../../../src/features/mail/mail.service.js';
import { newEmail, useAccountApp } from '../../support/accounts.js';
import { SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

describe('a mail with a placeholder of its own', () => {
  const app = useAccountApp({ users: User, engine: SQLITE });
  const template = {
    kind: 'passkey_added',
    wording: { en: { subject: 'From {site}', body: 'Your code is {code}.' } },
  };
  const send = (ownValues) =>
    app.nest.get(MailService).send({
      template,
      site: { id: 'acme.example', name: 'Acme' },
      to: { email: newEmail() },
      ownValues,
    });

  it("has the value as text, and keeps the module's own values", async () => {
    await send({ code: '<b>', site: 'Another' });
    const [mail] = await app.takeMails();
    expect(mail.subject).toBe('From Acme');
    expect(mail.text).toContain('Your code is <b>.');
    expect(mail.html).not.toContain('<b>');
  });

  it('is not sent without the value', async () => {
    await expect(send({})).rejects.toThrow('a mail has no value for {code}.');
    expect(await app.takeMails()).toEqual([]);
  });
});
