import { jwt } from './jwt.js';

/** The options under which `/login` answers with the app's own JWT, which carries the passkey's session. */
export const CARRIED_LOGIN = {
  loginResponse: (body, { user, session }) => ({
    ...body,
    token: jwt.sign({ id: user.id, passkey: session }),
  }),
  sessionFromLogin: (claims) => claims.passkey,
};

export const sessionIn = (token) => jwt.decode(token).passkey;
