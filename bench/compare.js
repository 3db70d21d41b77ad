import { IN_FLIGHT } from './load.js';

const ROUNDS = Number(process.env.ROUNDS ?? 7);
const SECONDS_EACH = Number(process.env.SECONDS_EACH ?? 8);
const WARM_UP_SECONDS = Math.max(2 * SECONDS_EACH, 8);

/** After a warm-up, the contenders take turns. Prints the medians, and each rate against the last one's. */
export async function compare(contenders) {
  const results = contenders.map(() => []);
  for (const contender of contenders) await runRound(contender, WARM_UP_SECONDS);
  for (let turn = 0; turn < ROUNDS; turn++)
    for (const [index, contender] of contenders.entries())
      results[index].push(await runRound(contender, SECONDS_EACH));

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

/** Keeps `inFlight` calls of `work` open, each with an item that no other is using. Costs are for one call. */
export async function runRound({ server, database, items, work, inFlight = IN_FLIGHT }, seconds) {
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
  const rate = (times.length * 1000) / (performance.now() - start);
  const costs = Object.entries(await readCosts()).map(([name, total]) => [
    name,
    (total - before[name]) / times.length,
  ]);
  return {
    'a second': rate,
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
