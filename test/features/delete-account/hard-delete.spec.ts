import { HasPasskeys } from 'nestjs-passkey';
import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { useAccountApp } from '../../support/accounts.js';
import { bodyOf } from '../../support/client.js';
import { describeOnEachDatabase } from '../../support/databases.js';

@Entity('members')
class Member {
  @PrimaryGeneratedColumn() id: number;
  @Column({ unique: true }) email: string;
  @HasPasskeys() passkeys;
}

describeOnEachDatabase('deleting an entity that has no @DeleteDateColumn()', (engine) => {
  const app = useAccountApp({ engine, users: Member, options: { deleteAccount: true } });
  const deleteAccount = ({ token }) => app.send('DELETE', 'account', undefined, { token });

  it('removes its row, also during logins, and frees the email', async () => {
    for (let round = 0; round < 5; round += 1) {
      const member = await app.newMember();
      const assertion = await app.sign(member);
      const [deletion, login] = await Promise.all([
        deleteAccount(member),
        new Promise((resolve) => setTimeout(resolve, 3 * round)).then(() =>
          app.post('login', assertion),
        ),
      ]);
      expect([deletion.status, [200, 401].includes(login.status)]).toEqual([204, true]);
      expect(await app.dataSource.query(`SELECT id FROM members WHERE id = ${member.id}`)).toEqual(
        [],
      );
      await app.redeem(await app.signUpToken(member.email));
    }
  });

  it('keeps the passkeys if a table of the app still refers to the user', async () => {
    const member = await app.newMember();
    await app.takeMails();
    await app.dataSource.query(
      'CREATE TABLE orders (buyer INT, FOREIGN KEY (buyer) REFERENCES members (id))',
    );
    await app.dataSource.query(`INSERT INTO orders VALUES (${member.id})`);
    bodyOf(await deleteAccount(member), 500);
    expect([await app.statusOf(member.token), await app.takeMails()]).toEqual([200, []]);
  });
});
