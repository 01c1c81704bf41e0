// Test promise code on a virtual clock, and a night on which the clocks change with marbles.
import assert from 'node:assert/strict';
import { firstValueFrom, map, take } from 'rxjs';
import { backoff, timeoutSwitch, wallClockTick } from 'rxtick';
import { VirtualClock, WallClockTestScheduler } from 'rxtick/testing';

// The job is written as in production. Its work fails twice, and then succeeds.
let calls = 0;
const flaky = async () => assert.ok(++calls === 3);
const job = wallClockTick('1m').pipe(timeoutSwitch(flaky, { retry: backoff({ delay: '10s' }) }));

const clock = new VirtualClock();
await clock.run(async () => {
  const firstRun = firstValueFrom(job);
  await clock.advanceBy('2m');
  const { status, durationMs } = await firstRun;
  console.log(status, durationMs);
});

// Berlin has no 02:30 that night, so the tick comes as the gap ends: an hour after 01:00.
new WallClockTestScheduler(assert.deepEqual, { startAt: '2027-03-28T01:00+01:00' }).run(({ expectObservable }) => {
  const ticks = wallClockTick('30 2 * * *', { timeZone: 'Europe/Berlin' });
  expectObservable(
    ticks.pipe(
      map(() => 'x'),
      take(1),
    ),
  ).toBe('60m (x|)');
});
console.log('marbles passed');

// Output:
// ok 30000
// marbles passed
