import type { SignUpStatic } from '../../../features/sign-up/sign-up.options.js';
import type { Realm } from '../app/realm.js';
import type { Finding } from './finding.js';

const LOCAL_ORIGIN = /^https?:\/\/([^/]+\.)?localhost(:\d+)?$/;
const PLACEHOLDER = /secret|password|change.?(me|this)|example/i;
/** Even 32 random hex digits almost always have more different characters than this. */
const FEW_CHARACTERS = 7;

export async function checkSettings(realm: Realm): Promise<Finding[]> {
  const { relyingParty, secret, rateLimit, stepUpToManage, encryption, debug } = realm.settings;
  const { signUp, mailer } = realm.options as Realm['options'] & SignUpStatic;
  const origins = typeof relyingParty === 'function' ? [] : relyingParty.origins;
  const localOrigin = origins.find((origin) => LOCAL_ORIGIN.test(origin));
  const typeOrm = realm.usesTypeOrm
    ? (await import('../typeorm/data-source.js')).dataSourceOf(realm).options
    : undefined;

  const findings: Finding[] = [];
  const add = (name: Finding['name'], problem: string, fix: string) =>
    findings.push({ name, problem, fix });
  if (typeOrm?.synchronize)
    add(
      'synchronize',
      "TypeORM's synchronize is on, so a change to an entity can drop a column with its data.",
      'Set synchronize: false, and add ...passkeyMigrations and those of your other features to the migrations.',
    );
  if (typeOrm?.dropSchema)
    add(
      'drop-schema',
      "TypeORM's dropSchema is on, so each start deletes all passkeys.",
      'Remove dropSchema.',
    );
  if (localOrigin)
    add(
      'local-origin',
      `The origin ${localOrigin} is a developer's machine.`,
      "List only your site's https origins in relyingParty.origins (PASSKEY_ORIGINS).",
    );
  if (secret.some((each) => PLACEHOLDER.test(each) || new Set(each).size <= FEW_CHARACTERS))
    add(
      'weak-secret',
      'A secret does not look random. Whoever guesses it can make a link that opens any account.',
      'Set secret (PASSKEY_SECRET) to the output of: openssl rand -base64 32',
    );
  if (!rateLimit)
    add(
      'no-rate-limit',
      'Rate limits are off, so one client can flood the routes.',
      'Remove rateLimit: false, or the variable PASSKEY_RATE_LIMIT.',
    );
  if (!stepUpToManage)
    add(
      'no-step-up',
      'stepUpToManage is off, so a stolen password or session is enough to add a passkey.',
      'Remove stepUpToManage: false.',
    );
  if (signUp && !mailer)
    add(
      'unverified-sign-up',
      'Anyone can sign up with any email, and can find out which emails have an account.',
      'Give PasskeyModule a mailer.',
    );
  if (encryption?.allowPlaintext)
    add(
      'plaintext-keys',
      'encryption.allowPlaintext is on, so whoever can write to the database can add a passkey.',
      'Call PasskeyService.reencrypt(), and then remove allowPlaintext.',
    );
  if (debug)
    add(
      'debug',
      'debug is on, so anyone can fill the log with refused requests.',
      'Remove debug: true, or the variable PASSKEY_DEBUG.',
    );
  return findings;
}

/** The module's warnings name the problem in their first sentence, and the fix after it. */
export function findingsInWarnings(warnings: string[]): Finding[] {
  // `checkSettings` reports a sign-up without a mailer, with its realm.
  const others = [...new Set(warnings)].filter((text) => !text.startsWith('signUp has no mailer'));
  return others.map((text) => {
    const [problem = text, ...rest] = text.split(/(?<=\.) /);
    return { name: 'start-up-warning', problem, fix: rest.join(' ') };
  });
}
