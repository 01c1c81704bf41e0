// One minute of a job, which must go the same way under every tool that fakes time. Each runner passes in the packages, as it
// loads them, and its own way of letting time pass.
const assert = require('node:assert/strict');

const START = Date.parse('2027-01-04T08:00:00Z');

/** Times are seconds from the start. */
const EXPECTED = {
  intervals: [10, 20, 30, 40, 50, 60],
  // The first tick's work fails twice, and is retried after 1 s and 2 s. The second tick's work hangs, and times out.
  attempts: [15, 16, 18, 30, 45, 60],
  runs: [
    { due: 15, ended: 18, durationMs: 3000, status: 'ok' },
    { due: 30, ended: 35, durationMs: 5000, status: 'timeout' },
    { due: 45, ended: 45, durationMs: 0, status: 'ok' },
    { due: 60, ended: 60, durationMs: 0, status: 'ok' },
  ],
  // The sleep of the work that hangs is cut short by the timeout. The other sleep runs its course.
  slept: { inWork: false, beside: true },
};
const EXPECTED_WAKING = { inWork: 35, beside: 25 };

/** Starts the job. `check()` compares what has happened with what must. */
function begin({ asyncScheduler, NEVER }, { backoff, intervalTick, sleep, timeoutExhaust, wallClockTick }) {
  const start = asyncScheduler.now();
  const secondsAt = (time = asyncScheduler.now()) => (time - start) / 1000;
  const seen = { intervals: [], attempts: [], runs: [], slept: {} };
  const waking = {};

  async function nap(name, duration, options) {
    seen.slept[name] = await sleep(duration, options);
    waking[name] = secondsAt();
  }

  function work({ index }, { signal }) {
    if (seen.attempts.push(secondsAt()) < 3) throw new Error('not yet');
    if (index !== 1) return 'done';
    nap('inWork', '8s', { signal });
    return NEVER;
  }

  nap('beside', '25s');
  const subscription = wallClockTick('*/15 * * * * *', { timeZone: 'Europe/Berlin' })
    .pipe(timeoutExhaust(work, { timeout: '5s', retry: backoff() }))
    .subscribe(({ tick, durationMs, status }) =>
      seen.runs.push({ due: secondsAt(tick.scheduledAt), ended: secondsAt(), durationMs, status }),
    );
  subscription.add(intervalTick('10s').subscribe(() => seen.intervals.push(secondsAt())));

  return {
    stop: () => subscription.unsubscribe(),
    check: () => assert.deepEqual(seen, EXPECTED),
    checkWaking: () => assert.deepEqual(waking, EXPECTED_WAKING),
  };
}

/** Plays the whole minute. `advance(ms)` lets that much time pass. */
async function play(rxjs, rxtick, advance) {
  const job = begin(rxjs, rxtick);
  try {
    for (let second = 0; second < 60; second++) {
      await advance(1000);
      // Some tools advance in one synchronous step, and leave the promises to us.
      for (let turn = 0; turn < 10; turn++) await undefined;
    }
  } finally {
    job.stop();
  }
  job.check();
  job.checkWaking();
}

module.exports = { START, begin, play };
