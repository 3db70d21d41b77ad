import { resolveSettings } from '../../support/settings.js';

const base = { secret: 's'.repeat(32), relyingParty: { origins: ['https://acme.example'] } };
const fallback = { verify() {}, login() {} };

describe('the options that customize the routes', () => {
  it.each([
    [{ passwordFallback: true }, 'passwordFallback must be an object'],
    [{ passwordFallback: { login() {} } }, 'passwordFallback.verify must be a function'],
    [{ passwordFallback: { verify() {} } }, 'passwordFallback.login must be a function'],
    [{ passwordFallback: { ...fallback, attemptsPerMinute: 0 } }, 'attemptsPerMinute must be'],
    [{ passwordFallback: fallback, stepUpToManage: false }, 'needs stepUpToManage'],
    [{ deleteResponse: {} }, 'deleteResponse must be a function'],
    [{ rateLimit: { key: 'email' } }, 'rateLimit.key must be a function'],
    [{ rateLimit: { perMinutePerKey: 5 } }, 'limits nothing without rateLimit.key'],
  ])('refuse %j', (options, message) => {
    expect(() => resolveSettings({ ...base, ...options })).toThrow(message);
  });
});
