import { JwtModule } from '@nestjs/jwt';
import { JwtSessions } from '../../docs/recipes/jwt-sessions.js';
import { JWT_SECRET } from './jwt.js';

/** The options under which `/login` answers with a JWT that the app's own guard takes too. */
export const JWT_SESSIONS = {
  sessions: JwtSessions,
  imports: [JwtModule.register({ secret: JWT_SECRET })],
  userId: (user) => user.sub ?? user.id,
};
