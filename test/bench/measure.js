// One measurement of one library, in a process of its own: node --expose-gc measure.js <name> <library> [argument]
import { setTimeout as pause } from 'node:timers/promises';
import { libraries } from './libraries.js';
import { distinct, searches, ZONE } from './work.js';

const [name, libraryName, argument] = process.argv.slice(2);
const loadStart = performance.now();
const library = await libraries[libraryName]();
const loadMs = performance.now() - loadStart;

const noop = () => {};
const heap = () => (globalThis.gc(), globalThis.gc(), process.memoryUsage().heapUsed);
const cpuSince = (start) => Object.values(process.cpuUsage(start)).reduce((sum, part) => sum + part);

function questions(search) {
  const { schedules, instant, limit } = searches[search]();
  const parsed = [];
  const nextOf = (i) => (parsed[i % schedules.length] ??= library.parse(...schedules[i % schedules.length]));
  return { schedules, instant, limit, nextOf };
}

function answerAll(parsed, turn, instants) {
  let sum = 0;
  for (let i = 0; i < instants.length; i++) {
    sum += parsed[turn](instants[i]);
    if (++turn === parsed.length) turn = 0;
  }
  return sum;
}

function startAll(expressions) {
  const due = Date.now() + 3_600_000;
  return expressions.map((expression, i) => library.start(expression, ZONE, noop, due + (i % 3600) * 1000));
}

/** Flat strings, as from a database, so that no library is charged for flattening them. */
const expressionsFor = (count) => JSON.parse(JSON.stringify(Array.from({ length: count }, (_, i) => distinct(i))));

const measures = {
  answers(search) {
    const { instant, nextOf } = questions(search);
    return Array.from({ length: 260 }, (_, i) => nextOf(i)(instant(i)));
  },

  /** Microseconds for each `next`. A slow library answers fewer of the same questions. */
  next(search) {
    const { schedules, instant, limit = Infinity, nextOf } = questions(search);
    const parsed = schedules.map((_, i) => nextOf(i));
    let [asked, sum] = [0, 0];
    function ask() {
      const first = asked;
      let spent = 0;
      // In batches that grow, with the instants worked out beforehand, so that the loop itself costs next to nothing.
      for (let size = 130; spent < 500 && asked < limit; size = Math.min(size * 2, 8320)) {
        const instants = Float64Array.from({ length: size }, (_, i) => instant(asked + i));
        const start = performance.now();
        sum += answerAll(parsed, asked % parsed.length, instants);
        spent += performance.now() - start;
        asked += size;
      }
      return (spent * 1000) / (asked - first);
    }
    if (limit === Infinity) ask();
    const time = ask();
    if (!(sum > 0)) throw new Error('A search gave no answer');
    return { time };
  },

  /** Milliseconds to load, and then to parse and answer for the first time. */
  first() {
    const start = performance.now();
    library.parse('30 9 * * 1-5', ZONE)(Date.now());
    return { load: loadMs, time: performance.now() - start };
  },

  /** Microseconds to parse and start one, and the bytes that it holds. */
  live(count) {
    const expressions = expressionsFor(Number(count));
    library.stop(startAll(['0 0 12 1 * *'])[0]);
    const [before, start] = [heap(), performance.now()];
    const handles = startAll(expressions);
    const time = ((performance.now() - start) * 1000) / count;
    return { time, bytes: (heap() - before) / handles.length, held: expressions.length };
  },

  /** Microseconds to start one and to stop one, with this many live. Small counts are repeated, so all are equally warm. */
  scale(count) {
    const expressions = expressionsFor(Number(count));
    const totals = { start: 0, stop: 0 };
    startAll(expressionsFor(20_000)).forEach((handle) => library.stop(handle));
    for (let done = 0; done < 1e6; done += expressions.length) {
      const start = performance.now();
      const handles = startAll(expressions);
      const middle = performance.now();
      for (const handle of handles) library.stop(handle);
      totals.start += (middle - start) / 1000;
      totals.stop += (performance.now() - middle) / 1000;
    }
    return totals;
  },

  /** Microseconds of CPU for each firing, when all are due at one instant and each sets itself for tomorrow. */
  async fire(count) {
    // The first delay that is not a small integer makes V8 reshape every timer there is. Get that over with.
    await pause(1.5);
    const rehearse = () => {
      const start = performance.now();
      startAll(Array(2000).fill('1 2 12 * * *')).forEach((handle) => library.stop(handle));
      return (performance.now() - start) / 2000;
    };
    const msToStartAll = Math.min(rehearse(), rehearse(), rehearse()) * count;
    const due = Math.ceil((Date.now() + 2000 + msToStartAll * 1.5) / 1000) * 1000;
    if (due - Date.now() > 40_000) return { failed: 'too slow to start' };
    const time = new Date(due).toLocaleTimeString('en-GB', { timeZone: ZONE });
    const expression = `${time.split(':').map(Number).reverse().join(' ')} * * *`;

    let fired = 0;
    const { promise: allFired, resolve } = withResolvers();
    const onTick = () => void (++fired === Number(count) && resolve());
    const handles = Array.from({ length: count }, () => library.start(expression, ZONE, onTick, due));
    heap();
    if (Date.now() > due - 200) return { failed: 'too slow to start' };
    await pause(due - 200 - Date.now());
    const start = process.cpuUsage();
    await Promise.race([allFired, pause(30_000)]);
    await pause(1);
    const cpu = cpuSince(start);
    await pause(200);
    return fired === handles.length ? { time: cpu / count } : { failed: `${fired} fired` };
  },

  /** Microseconds of CPU for each run of promise work. The ticks are a minute late, so that no jitter has to be waited for. */
  async run(count) {
    const { Subject } = await import('rxjs');
    const ticks = new Subject();
    let [ok, onRun] = [0, noop];
    library
      .runEach(ticks, async (_, { signal }) => signal.aborted)
      .subscribe(({ status }) => ((ok += status === 'ok'), onRun()));
    async function play() {
      const start = process.cpuUsage();
      for (let index = 0; index < count; index++) {
        const now = Date.now();
        await new Promise((resolve) => {
          onRun = resolve;
          ticks.next({ scheduledAt: now - 60_000, firedAt: now, nextAt: now + 60_000, index, missed: 0 });
        });
      }
      return cpuSince(start) / count;
    }
    await play();
    const time = await play();
    return ok === 2 * count ? { time } : { failed: `${ok} runs were ok` };
  },

  /** The share of one core, in percent, while this many wait. */
  async idle(count) {
    const handles = startAll(Array(Number(count)).fill(`0 0 12 1 ${((new Date().getMonth() + 6) % 12) + 1} *`));
    heap();
    await pause(2000);
    const start = process.cpuUsage();
    await pause(5000);
    return { percent: cpuSince(start) / 50_000, held: handles.length };
  },

  /** Bytes that the heap grows by over a million subscriptions that end at once. */
  churn() {
    const cycles = (from, to) => {
      for (let i = from; i < to; i++) library.stop(library.start(distinct(i), ZONE, noop));
      return heap();
    };
    const resident = startAll(['0 0 12 1 * *']);
    const before = cycles(0, 100_000);
    return { bytes: cycles(100_000, 1_100_000) - before, held: resident.length };
  },

  /** Bytes that the heap grows by over a million ticks and runs, on real timers: a replay, so that nobody has to wait. */
  async runs() {
    const { jitter, skipMissed, timeoutConcat, wallClockTick } = await import('../../dist/esm/index.js');
    const { lastValueFrom, filter, map, take, toArray } = await import('rxjs');
    const heaps = wallClockTick('1s', { since: Date.now() - 1_200_000_000, maxCatchUp: Infinity }).pipe(
      map((tick) => ({ ...tick, nextAt: undefined })),
      skipMissed(),
      jitter('1s'),
      timeoutConcat(async (tick) => (tick.index % 10 ? tick.index : Promise.reject('failed')), '1m'),
      filter(({ tick }) => tick.index % 1e6 === 100_000),
      map(heap),
      take(2),
      toArray(),
    );
    const [before, after] = await lastValueFrom(heaps);
    return { bytes: after - before };
  },
};

function withResolvers() {
  let resolve;
  return { promise: new Promise((settle) => (resolve = settle)), resolve };
}

process.stdout.write(`\n${JSON.stringify(await measures[name](argument))}`, () => process.exit());
