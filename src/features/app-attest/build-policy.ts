import {
  callable,
  flag,
  invalid,
  listOf,
  oneOf,
  optional,
  record,
  withDefault,
} from '../../core/options/readers.js';
import { withoutUnset } from '../../core/request/json-values.js';
import type { Extensions } from './extensions.js';

/**
 * How a build of your app was signed and distributed. `enterprise` includes ad hoc distribution. `other` is
 * any other signing identity, or a category that Apple has added since this release.
 */
export type AppValidationCategory =
  | 'operating-system'
  | 'testflight'
  | 'development'
  | 'app-store'
  | 'enterprise'
  | 'developer-id'
  | 'other';

/** What the device says about the running build of your app. Systems before iOS 27 say nothing. */
export interface AppBuild {
  /** How the build was signed and distributed. */
  validationCategory?: AppValidationCategory;
  /** The build's bundle version. A Mac may leave it out. */
  bundleVersion?: string;
}

/**
 * Which builds of your app may pass. A value that the device does not send is not checked, unless you set
 * `requireExtensions`.
 *
 * @example
 * ```ts
 * const policy: AppBuildPolicy = {
 *   validationCategories: ['app-store', 'testflight'],
 *   isBundleVersionAllowed: (version) => Number(version) >= 40,
 * };
 * ```
 */
export interface AppBuildPolicy {
  /**
   * The ways in which a build may be signed and distributed.
   * @default all of them
   */
  validationCategories?: readonly AppValidationCategory[];
  /**
   * Decides whether a build with this bundle version may pass. It must not be `async`.
   * @default every version passes
   */
  isBundleVersionAllowed?: (version: string) => boolean;
  /**
   * Refuses a device that sends no validation category, which is every system before iOS 27. With
   * `isBundleVersionAllowed`, it also refuses one that sends no bundle version, as a Mac may.
   * @default false
   */
  requireExtensions?: boolean;
}

/** The numbers are those of Apple's article "Validating apps that connect to your server". */
const CATEGORIES = new Map<number, AppValidationCategory>([
  [1, 'operating-system'],
  [2, 'testflight'],
  [3, 'development'],
  [4, 'app-store'],
  [5, 'enterprise'],
  [6, 'developer-id'],
  [10, 'other'],
]);
/** The article calls 0 invalid, and keeps 7 to 9 for programs that the system itself generates. */
const NUMBERS_OF_NO_APP = [0, 7, 8, 9];
const CATEGORY_NAMES = [...CATEGORIES.values()];

export const BUILD_POLICY_READERS = {
  validationCategories: withDefault(listOf(oneOf(CATEGORY_NAMES), { min: 1 }), CATEGORY_NAMES),
  isBundleVersionAllowed: optional(callable<(version: string) => boolean>()),
  requireExtensions: withDefault(flag, false),
};

/** Checks the policy's options among the other input of a function, and fills in their defaults. */
export function readBuildPolicy(input: AppBuildPolicy) {
  const { validationCategories, isBundleVersionAllowed, requireExtensions } = input;
  return record(BUILD_POLICY_READERS)(
    { validationCategories, isBundleVersionAllowed, requireExtensions },
    '',
  );
}

type ResolvedBuildPolicy = ReturnType<typeof readBuildPolicy>;

export function describeBuild({ categoryNumber, bundleVersion }: Extensions): AppBuild {
  const validationCategory = categoryNumber === undefined ? undefined : nameOf(categoryNumber);
  return withoutUnset({ validationCategory, bundleVersion });
}

/** Returns the reason why the policy refuses the build, or `undefined` if the build may pass. */
export function findBuildProblem(
  { categoryNumber, bundleVersion }: Extensions,
  policy: ResolvedBuildPolicy,
): string | undefined {
  return findCategoryProblem(categoryNumber, policy) ?? findVersionProblem(bundleVersion, policy);
}

function findCategoryProblem(
  categoryNumber: number | undefined,
  { validationCategories, requireExtensions }: ResolvedBuildPolicy,
): string | undefined {
  if (categoryNumber === undefined)
    return requireExtensions ? 'it has no validation category' : undefined;
  if (NUMBERS_OF_NO_APP.includes(categoryNumber))
    return `no app has its validation category ${categoryNumber}`;
  const name = nameOf(categoryNumber);
  return validationCategories.includes(name)
    ? undefined
    : `its validation category is ${name}, which is not allowed`;
}

function findVersionProblem(
  version: string | undefined,
  { isBundleVersionAllowed, requireExtensions }: ResolvedBuildPolicy,
): string | undefined {
  if (!isBundleVersionAllowed) return undefined;
  if (version === undefined) return requireExtensions ? 'it has no bundle version' : undefined;
  const isAllowed: unknown = isBundleVersionAllowed(version);
  // A promise would count as true, and so let every version pass.
  if (typeof isAllowed !== 'boolean')
    invalid('isBundleVersionAllowed', 'must return true or false, and not a promise');
  return isAllowed ? undefined : 'its bundle version is not allowed';
}

function nameOf(categoryNumber: number): AppValidationCategory {
  return CATEGORIES.get(categoryNumber) ?? 'other';
}
