import fc from 'fast-check';
import { BehaviorSubject, Subject } from 'rxjs';
import { poll } from 'rxtick';
import { VirtualClock } from 'rxtick/testing';
import { expect, it } from 'vitest';

const [PERIOD, TIMEOUT, MAX_BACKOFF, LONGEST_BAN] = [10, 15, 50, 80];

/** What the server does with a request. It ignores the signal, so a cancelled request still answers. */
const replies = fc.record({
  after: fc.nat(20),
  kind: fc.constantFrom('ok', 'ok', 'fail', 'ban'),
  ban: fc.nat(LONGEST_BAN),
});
const steps = fc.oneof(
  { weight: 3, arbitrary: fc.tuple(fc.constant('wait'), fc.nat(40)) },
  fc.tuple(fc.constant('jump'), fc.integer({ min: -100, max: 100 })),
  fc.tuple(fc.constantFrom('hidden', 'offline'), fc.boolean()),
  fc.tuple(fc.constantFrom('refresh', 'refreshOnNextState')),
);

/** Plays the steps, and gives the rules that the poll broke. `seen` counts the situations that came up. */
async function play(script, replies, retry, seen) {
  const clock = new VirtualClock();
  const [hidden, offline, refreshOn] = [new BehaviorSubject(false), new BehaviorSubject(false), new Subject()];
  const broken = [];
  const rule = (holds, name) => holds || broken.push(`${name} at ${clock.elapsed}`);
  const requests = [];
  let [refreshes, askedWhileStarting, refreshOnNextState, healthy] = [0, 0, false, false];
  let [ban, newest, shown] = [undefined, -1, -1];

  // A ban is over once either clock has shown its end, because a jump forward may be a sleep.
  const banned = () => (ban &&= clock.elapsed < ban.elapsed && clock.now() < ban.wall && ban);
  const inFlight = () => requests.filter(({ answered, signal }) => !answered && !signal.aborted);
  const refresh = () => {
    if (banned()) seen.refreshesInBan++;
    refreshes++;
    refreshOn.next();
  };

  const work = (tick, { signal }) => {
    rule(inFlight().length === 0, 'requests overlap');
    rule(!banned(), 'a request starts in a ban');
    if (tick.index !== requests.at(-1)?.run) {
      rule(refreshes > 0 || !(hidden.value || offline.value), 'a run starts in a pause');
      refreshes = askedWhileStarting;
      askedWhileStarting = 0;
    }
    const request = { run: tick.index, signal, answered: false };
    const id = requests.push(request) - 1;
    const { after, kind, ban: banMs } = healthy ? { after: 1, kind: 'ok' } : replies[id % replies.length];
    return new Promise((resolve, reject) =>
      clock.schedule(() => {
        request.answered = true;
        if (signal.aborted) seen.lateAnswers++;
        else if (kind === 'ok') newest = id;
        else if (kind === 'ban') ban = { elapsed: clock.elapsed + banMs, wall: clock.now() + banMs };
        if (kind === 'ok') resolve(id);
        else reject(kind === 'ban' ? { banMs } : {});
      }, after),
    );
  };

  const subscription = poll(work, PERIOD, {
    timeout: TIMEOUT,
    retry,
    maxBackoff: MAX_BACKOFF,
    retryAfter: (error) => error.banMs,
    pauseWhen: [hidden, offline],
    refreshOn,
    scheduler: clock,
  }).subscribe(({ value = -1, running }) => {
    const asks = refreshOnNextState;
    refreshOnNextState = false;
    if (asks && running) askedWhileStarting++;
    if (asks) refresh();
    rule(value >= shown && value === newest, 'an old answer is shown');
    shown = value;
  });

  const actions = {
    wait: (ms) => clock.advanceBy(ms),
    jump: (ms) => (banned(), clock.jump(ms)),
    hidden: (value) => hidden.next(value),
    offline: (value) => offline.next(value),
    refresh,
    refreshOnNextState: () => (refreshOnNextState = true),
  };
  for (const [name, argument] of script) await actions[name](argument);

  // Whatever has happened, the poll is still alive.
  healthy = true;
  const before = requests.length;
  [hidden, offline].forEach((pause) => pause.next(false));
  await clock.advanceBy(TIMEOUT + LONGEST_BAN + 2);
  rule(shown >= before, 'the poll has stopped');

  subscription.unsubscribe();
  rule(inFlight().length === 0, 'a request outlives the poll');
  const count = requests.length;
  await clock.advanceBy(20);
  rule(clock.pending === 0 && requests.length === count, 'a timer outlives the poll');
  return broken;
}

it('never overlaps, shows an old answer or breaks a ban, under pauses, refreshes, failures and jumps', async () => {
  const seen = { lateAnswers: 0, refreshesInBan: 0 };
  const scripts = fc.array(steps, { minLength: 1, maxLength: 40, size: 'max' });
  await fc.assert(
    fc.asyncProperty(scripts, fc.array(replies, { minLength: 1 }), fc.nat(2), async (...inputs) => {
      expect(await play(...inputs, seen)).toEqual([]);
    }),
    { seed: 2027, numRuns: 500 },
  );
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(100);
});
