// Runs random histories of an account against the real module. docs/internals/security.md explains the test.
import fc from 'fast-check';
import { FUZZ_RUNS, FUZZ_SEED } from '../../../../support/arbitraries.js';
import { setClock } from '../../../../support/clock.js';
import { startApp } from './app.js';
import { checkWaysIn, ownerHasPasskey } from './checks.js';
import { OTHER_STEPS, STEPS_OF_PEOPLE } from './steps.js';
import { World } from './world.js';

const MAX_STEPS = 50;
/** The clock stands still unless a step moves it, so a slow machine lets nothing expire. */
const START = '2031-03-09T14:27:31Z';
/** Only where the app keeps the last passkey must these steps leave the owner one. */
const MAY_GIVE_UP_LAST_PASSKEY = /^(deletes|disables) /;

const mostly = fc.constantFrom(true, true, true, false);
const anyOptions = (hasProvider) =>
  fc
    .record({
      ownLogin: fc.boolean(),
      signUp: fc.boolean(),
      signUpCode: fc.boolean(),
      changeEmail: mostly,
      deleteAccount: mostly,
      recoveryByMail: mostly,
      codes: mostly,
      cookie: fc.boolean(),
      twoSites: fc.boolean(),
      twoRealms: fc.constantFrom(false, false, true),
      reusesIds: hasProvider ? mostly : fc.constant(false),
      sessionsIn: fc.constantFrom('the database', 'a class', 'the login'),
      requiresPin: fc.boolean(),
      // These two are no options of the module. They make long histories of the people's own steps more likely.
      appIntervenes: fc.boolean(),
      ownerIsInvited: mostly,
    })
    .map((options) => ({
      ...options,
      ownLogin: options.ownLogin || options.sessionsIn === 'the login',
      // With a user provider, sign-up needs recovery by mail.
      recoveryByMail: options.recoveryByMail || (hasProvider && options.signUp),
    }));

/** A fast-check command. `who` is the person who takes the step, or for whom the app takes it. */
class Step {
  constructor(
    private name,
    private choices,
  ) {}

  get definition() {
    return STEPS_OF_PEOPLE[this.name] ?? OTHER_STEPS[this.name];
  }

  check({ options }) {
    return !this.definition.needs || options[this.definition.needs];
  }

  async run(world) {
    const { who, first, second, third } = this.choices;
    const [person, { sites }] = [world[who], world.app];
    const site = sites[first % sites.length];
    const device = person.devices[third % person.devices.length];
    const hadPasskey = ownerHasPasskey(world);
    if ((await this.definition.take(world, { person, site, device, first, second })) === false)
      return;
    world.stepsTaken += 1;

    if (who === 'owner' && this.name in STEPS_OF_PEOPLE && hadPasskey) {
      const mayGiveUp = MAY_GIVE_UP_LAST_PASSKEY.test(this.name) && !world.keepsLastPasskey;
      expect({ isOwnerLockedOut: !mayGiveUp && !ownerHasPasskey(world) }).toEqual({
        isOwnerLockedOut: false,
      });
    }
    await checkWaysIn(world, [...world.deletedAccounts, world.account]);
  }

  toString() {
    const { who, ...numbers } = this.choices;
    const text = this.name in STEPS_OF_PEOPLE ? `the ${who} ${this.name}` : `${this.name} (${who})`;
    return `\n${text} [${Object.values(numbers)}]`;
  }
}

const anyChoices = fc.record({
  who: fc.constantFrom('owner', 'owner', 'intruder'),
  first: fc.nat(3),
  second: fc.nat(3),
  third: fc.nat(1),
});
const anySteps = (weightOf) =>
  fc.commands(
    Object.entries({ ...STEPS_OF_PEOPLE, ...OTHER_STEPS }).flatMap(([name, definition]) =>
      Array(weightOf(definition)).fill(anyChoices.map((choices) => new Step(name, choices))),
    ),
    { maxCommands: MAX_STEPS, size: 'max' },
  );

const anyHistory = (hasProvider) => [anyOptions(hasProvider), anySteps(({ weight = 1 }) => weight)];

/** Among all steps, a change of email would too rarely meet the steps that must end or delay something. */
const anyFocusedHistory = (hasProvider) => [
  anyOptions(hasProvider).map((options) => ({
    ...options,
    changeEmail: true,
    deleteAccount: true,
    recoveryByMail: true,
    ownerIsInvited: true,
    reusesIds: hasProvider,
  })),
  anySteps(({ focusWeight = 0 }) => focusWeight),
];

let declaredTests = 0;

/**
 * Declares the test for one storage. It runs `count` histories, or with MODEL_MINUTES as many as fit into its share
 * of that time. About a third of them are focused.
 */
export function itHoldsForRandomHistories(count, getStorage) {
  // Each storage gets other histories.
  const seed = FUZZ_SEED + (declaredTests += 1);
  const longRunMs = Number(process.env.MODEL_MINUTES ?? 0) * 60_000;
  const run = async () => {
    const storage = await getStorage();
    const totals = { histories: 0, steps: 0 };
    const runHistory = async (options, steps) => {
      setClock(START);
      const world = Object.assign(new World(await startApp(storage, options), options), {
        stepsTaken: 0,
      });
      try {
        await world.begin();
        await fc.asyncModelRun(() => ({ model: world, real: world.app }), steps);
        await checkWaysIn(world, world.bystanders);
      } finally {
        await world.app.close();
      }
      totals.histories += 1;
      totals.steps += world.stepsTaken;
    };
    const check = (history, numRuns, round) =>
      fc.assert(fc.asyncProperty(...history(storage.hasProvider), runHistory), {
        seed: seed + 100 * round,
        numRuns,
        unbiased: true,
        includeErrorInReport: true,
      });
    if (!longRunMs) {
      const focused = Math.round(count / 3);
      await check(anyHistory, (count - focused) * FUZZ_RUNS, 0);
      return check(anyFocusedHistory, focused * FUZZ_RUNS, 1);
    }

    // fast-check's own time limit would leave the last history running.
    const end = performance.now() + longRunMs / declaredTests;
    for (let round = 0; performance.now() < end; round++)
      await check(round % 3 === 1 ? anyFocusedHistory : anyHistory, 1, round);
    console.log(`${storage.name}: ${totals.histories} histories with ${totals.steps} steps.`);
  };
  // After a failure, fast-check needs time to find the shortest history that fails.
  it('keeps out whoever is put out, and nobody else', run, longRunMs + 600_000 * FUZZ_RUNS);
}
