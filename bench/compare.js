import { IN_FLIGHT } from './load.js';

const ROUNDS = Number(process.env.ROUNDS ?? 7);
const SECONDS_EACH = Number(process.env.SECONDS_EACH ?? 8);
const WARM_UP_SECONDS = 16;

/** After a warm-up, the contenders take turns. Prints the medians, and each rate against the last one's. */
export async function compare(contenders) {
  const results = contenders.map(() => []);
  await takeTurns(contenders, WARM_UP_SECONDS);
  for (let round = 0; round < ROUNDS; round++)
    for (const [index, turns] of (await takeTurns(contenders, SECONDS_EACH)).entries())
      results[index].push(summarize(turns));

  const rows = results.map((rounds, index) => {
    const rates = rounds.map((round) => Math.round(round['a second']));
    const medians = Object.keys(rounds[0]).map((field) => [field, rounded(median(rounds, field))]);
    return [
      contenders[index].name,
      {
        ...Object.fromEntries(medians),
        range: `${Math.min(...rates)}-${Math.max(...rates)}`,
        ratio: rounded(median(rounds, 'a second') / median(results.at(-1), 'a second')),
      },
    ];
  });
  console.table(Object.fromEntries(rows));
}

/** Measures one contender alone. */
export async function runRound(contender, seconds) {
  return summarize([await runTurn(contender, seconds)]);
}

/**
 * Gives each contender's turns. A turn lasts only one second, because a Node server that has been idle for half
 * a minute starts again at less than half its speed. Short turns also spread the machine's noise evenly.
 */
async function takeTurns(contenders, secondsEach) {
  const turns = contenders.map(() => []);
  for (let second = 0; second < secondsEach; second++)
    for (const [index, contender] of contenders.entries())
      turns[index].push(await runTurn(contender, 1));
  return turns;
}

/** Keeps `inFlight` calls of `work` open, each with an item that no other is using. */
async function runTurn({ server, database, items, work, inFlight = IN_FLIGHT }, seconds) {
  const readCosts = async () => {
    const { cpuMs, commits, logBytes } = await database.usage();
    const { user, system } = process.cpuUsage();
    return {
      'server CPU': await server.cpuMs(),
      'database CPU': cpuMs,
      'load CPU': (user + system) / 1000,
      commits,
      'log bytes': logBytes,
    };
  };
  const times = [];
  const [before, start] = [await readCosts(), performance.now()];
  const lane = async () => {
    for (let began = performance.now(); began < start + seconds * 1000; began = performance.now()) {
      const item = items.shift();
      await work(server, item);
      times.push(performance.now() - began);
      items.push(item);
    }
  };
  await Promise.all(Array.from({ length: inFlight }, lane));
  const elapsedMs = performance.now() - start;
  const costs = Object.entries(await readCosts()).map(([name, now]) => [name, now - before[name]]);
  return { times, elapsedMs, costs: Object.fromEntries(costs) };
}

/** The costs in the result are those of one call. */
function summarize(turns) {
  const times = turns.flatMap((turn) => turn.times);
  const sumOf = (read) => turns.reduce((sum, turn) => sum + read(turn), 0);
  const costs = Object.keys(turns[0].costs).map((name) => [
    name,
    sumOf((turn) => turn.costs[name]) / times.length,
  ]);
  return {
    'a second': (times.length * 1000) / sumOf((turn) => turn.elapsedMs),
    p50: quantile(times, 0.5),
    p99: quantile(times, 0.99),
    ...Object.fromEntries(costs),
  };
}

function median(rounds, field) {
  return quantile(
    rounds.map((round) => round[field]),
    0.5,
  );
}

function quantile(values, fraction) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length * fraction)];
}

function rounded(value) {
  return value >= 100 ? Math.round(value) : Number(value.toPrecision(3));
}
