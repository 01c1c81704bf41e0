// Large unions, and a window: the cost must follow the work, and not the number of members or the length of the night.
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { lastValueFrom, takeWhile } from 'rxjs';
import { cron, during, every, union, wallClockTick } from '../../../dist/esm/index.js';
import { report, ROUNDS, timesFaster } from '../rounds.js';
import { ZONE } from '../work.js';

/** A schedule is made of 10,000 at most, and the union itself is one of them. */
const SIZES = [1000, 9999];
const DAY = 86_400_000;

/** Daily times, no two alike, spread over the day. */
function membersOf(size) {
  return Array.from({ length: size }, (_, i) => {
    const time = new Date(((i * 7919) % 86_400) * 1000);
    return cron(`${time.getUTCSeconds()} ${time.getUTCMinutes()} ${time.getUTCHours()} * * *`, { timeZone: ZONE });
  });
}

async function cpuMs(action) {
  const start = process.cpuUsage();
  await action();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

/**
 * Ten small unions are timed together for one large one, so that both sizes pay for collecting their garbage. One small
 * union alone is built between two collections. The figures are for one union.
 */
async function measureUnions(size) {
  const lists = Array.from({ length: Math.round(SIZES.at(-1) / size) }, () => membersOf(size));
  let unions;
  const build = await cpuMs(() => (unions = lists.map((list) => list.reduce((all, member) => union(all, member)))));

  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  const catchUp = await cpuMs(async () => {
    for (const merged of unions) await catchUpOneDay(merged);
  });
  delays.disable();
  return { build: build / lists.length, catchUp: catchUp / lists.length, blocked: delays.max / 1e6 };
}

function catchUpOneDay(schedule) {
  const now = Date.now();
  const ticks = wallClockTick(schedule, { since: now - DAY, maxCatchUp: Infinity });
  return lastValueFrom(ticks.pipe(takeWhile((tick) => tick.nextAt <= now)));
}

/** Each question is asked just as the window has closed. */
async function measureWindow(period) {
  const schedule = during(every(period, { timeZone: 'UTC' }), { from: '9:00', to: '17:00' });
  const count = 100_000;
  const time = await cpuMs(() => {
    for (let i = 0; i < count; i++) schedule.next((i % 365) * DAY + (17 * DAY) / 24);
  });
  return { time: (time * 1000) / count };
}

/** The first round only warms up. */
async function inTurn(cases, measure) {
  const results = new Map(cases.map((each) => [each.toLocaleString('en'), []]));
  for (let round = 0; round <= ROUNDS; round++) {
    for (const each of cases) {
      const result = await measure(each);
      if (round > 0) results.get(each.toLocaleString('en')).push(result);
    }
  }
  return results;
}

export default async function unions() {
  const sizes = await inTurn(SIZES, measureUnions);
  report('CPU to build a union one member at a time (times that of 1,000)', sizes, 'build', ' ms', timesFaster);
  report('CPU to catch up one day of it (times that of 1,000)', sizes, 'catchUp', ' ms', timesFaster);
  report('the longest wait of the event loop meanwhile', sizes, 'blocked', ' ms');

  const periods = await inTurn(['1h', '1s', '1ms'], measureWindow);
  report('next of during, across a night, for this period (times that of 1h)', periods, 'time', ' µs', timesFaster);
}
