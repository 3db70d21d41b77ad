/** A class for the `sessions` option, and the map in which it keeps each session under its token. */
export function memorySessions() {
  const sessions = new Map();
  class MemorySessions {
    async issue(session) {
      const token = `session${sessions.size}`;
      sessions.set(token, session);
      return token;
    }
    async resolve(token) {
      return sessions.get(token);
    }
  }
  return { sessions, MemorySessions };
}
