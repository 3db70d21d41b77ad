import { useAccountApp } from '../../support/accounts.js';
import { SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

describe('the email of a sign-up', () => {
  const app = useAccountApp({ users: User, engine: SQLITE });

  it.each([
    ['a Cyrillic letter among Latin ones', 'p\u0430ul'],
    ['a Greek one', 'b\u03bfb'],
    ['an Armenian one', 'j\u0585e'],
    ['a Greek one among Cyrillic ones', 'ив\u03b1н'],
    ['full-width letters', 'ｐａｕｌ'],
    ['a full-width digit', 'paul１'],
    ['a ligature', '\ufb01ona'],
    ['a long s', '\u017fam'],
  ])('must not have %s', async (_, name) => {
    const send = () => app.post('signup', { email: `${name}@acme.example` });
    const { body } = await app.refuses(send, 400, 'validation_failed');
    expect(JSON.stringify(body)).toContain('look-alikes');
    expect(await app.takeMails()).toEqual([]);
  });

  it.each(['josé.müller', 'иван.1', 'νίκος', 'taro山田たろう', '김kim', 'สมน้ำ', 'علي'])(
    'may be %s',
    async (name) =>
      expect(await app.mailsFor('signup', { email: `${name}@acme.example` })).toHaveLength(1),
  );
});
