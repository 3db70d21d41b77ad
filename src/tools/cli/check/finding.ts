/** The names by which `--ignore` and scripts know the findings. */
export const FINDING_NAMES = [
  'missing-table',
  'missing-index',
  'synchronize',
  'drop-schema',
  'local-origin',
  'weak-secret',
  'no-rate-limit',
  'no-step-up',
  'unverified-sign-up',
  'plaintext-keys',
  'debug',
  'start-up-warning',
] as const;

export interface Finding {
  name: (typeof FINDING_NAMES)[number];
  problem: string;
  fix: string;
}
