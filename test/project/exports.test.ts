import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { runNode } from '../support/runNode.js';

// Each name here is kept for ever.
const EXPORTS = {
  rxtick: `ScheduleError formatDuration parseDuration
    at between cron daily describeSchedule during every exceptDays jittered occurrences parseSchedule previous union unitCron
    clockJumps intervalTick manualTick switchSchedule wallClockTick
    deadline deadlineSignal heartbeat jitter pauseWhen skipMissed sleep takeUntilAborted toAsyncIterable
    backoff fixedDelay okValues poll timeoutConcat timeoutExhaust timeoutMerge timeoutSwitch
    checkpoint claimTick lease memoryStore resumeTick JobGroup`,
  'rxtick/node': 'fileStore inProcess inWorker shutdownSignal toReadable',
  'rxtick/angular': 'inAngular',
  'rxtick/nest': 'Job JobsModule',
  'rxtick/browser': 'browserStore pageHidden pageOffline shareAcrossTabs',
  'rxtick/redis': 'redisStore',
  'rxtick/postgres': 'postgresStore',
  'rxtick/bullmq': 'enqueue tickProcessor',
  'rxtick/testing': 'VirtualClock WallClockTestScheduler',
};

it('has these entry points', () => {
  const entries = Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).exports).map(
    (path) => `rxtick${path.slice(1)}`,
  );
  expect(entries.sort()).toEqual([...Object.keys(EXPORTS), 'rxtick/package.json'].sort());
});

it.each(Object.entries(EXPORTS))('%s exports these names, in both module formats', async (entry, names) => {
  const print = 'const print = (module) => console.log(Object.keys(module).sort().join(" "));';
  const printed = await runNode(['-e', `${print} print(require("${entry}")); import("${entry}").then(print)`]);
  expect(printed).toBe(`${names.split(/\s+/).sort().join(' ')}\n`.repeat(2));
});

it('knows a ScheduleError from the other module format', async () => {
  const code =
    'import("rxtick").then((esm) => console.log(new esm.ScheduleError() instanceof require("rxtick").ScheduleError, new Error() instanceof esm.ScheduleError))';
  expect(await runNode(['-e', code])).toBe('true false\n');
});
