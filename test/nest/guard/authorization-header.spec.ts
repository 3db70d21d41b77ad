import { AuthGuard } from '@nestjs/passport';
import { PasskeyService } from 'nestjs-passkey';
import passport from 'passport';
import passportJwt from 'passport-jwt';
import { useApp } from '../../support/app.js';
import { bodyOf } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { jwt, JWT_SECRET } from '../../support/jwt.js';
import { JWT_SESSIONS } from '../../support/jwt-sessions.js';
import { User } from '../../support/user.entity.js';

const { ExtractJwt, Strategy } = passportJwt;
const jwtFromRequest = ExtractJwt.fromExtractors([
  ExtractJwt.fromAuthHeaderAsBearerToken(),
  ExtractJwt.fromAuthHeaderWithScheme('JWT'),
]);
passport.use(
  'header',
  new Strategy({ jwtFromRequest, secretOrKey: JWT_SECRET }, (claims, done) => done(null, claims)),
);

/** A guard as apps write it by hand. */
const guardThatReads = (read) => ({
  canActivate(context) {
    const request = context.switchToHttp().getRequest();
    try {
      return !!(request.user = jwt.verify(read(request.headers.authorization)));
    } catch {
      return false;
    }
  },
});

describe("a JWT from the app's sessions class", () => {
  const authGuards = [
    AuthGuard('header'),
    guardThatReads((header) => header.split(' ')[1]),
    guardThatReads((header) => header.replace('Bearer ', '')),
    guardThatReads((header) => header.replace(/bearer/i, '').trim()),
    guardThatReads((header) => header.slice(7)),
  ];
  const app = useApp({ engine: SQLITE, users: User, options: { ...JWT_SESSIONS, authGuards } });

  it.each([
    ['Bearer <jwt>', (token) => `Bearer ${token}`],
    ['Bearer <jwt> x', (token) => `Bearer ${token} x`],
    ['bearer, a tab, <jwt>, a tab, x', (token) => `bearer\t${token}\tx`],
    ['JWT <jwt>', (token) => `JWT ${token}`],
    ['Any-Scheme <jwt>', (token) => `Any-Scheme ${token}`],
    ['<jwt>', (token) => token],
    ['Bearer<jwt>', (token) => `Bearer${token}`],
    ['1234567<jwt>', (token) => `1234567${token}`],
    ['<jwt> with "Bearer " inside', (token) => `${token.slice(0, 9)}Bearer ${token.slice(9)}`],
  ])('is refused as %s once its session has ended', async (_, headerWith) => {
    const person = await app.enrol();
    const as = { authorization: headerWith(await app.login(person)) };
    bodyOf(await app.get('/me', as));
    await app.nest.get(PasskeyService).removeAll(person);
    await app.refuses(() => app.post('register/options', {}, as), 401, 'unauthenticated');
    // The app's guards do read this form.
    bodyOf(await app.post('register/options', {}, { authorization: headerWith(person.jwt) }));
  });

  it('cannot be hidden among more words than the module reads', async () => {
    const { jwt: token } = await app.signUp();
    const authorization = `Bearer ${token} ${Array.from({ length: 40 }, (_, i) => `w${i}`).join(' ')}`;
    await app.refuses(() => app.get('', { authorization }), 401, 'unauthenticated');
  });
});
