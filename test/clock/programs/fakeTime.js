// Fakes time in one way, lets a minute pass, and prints what happened as JSON. Usage: node fakeTime.js <way>
import { mock } from 'node:test';
import { NEVER, of } from 'rxjs';
import { intervalTick, sleep, timeoutSwitch, wallClockTick } from 'rxtick';
import { VirtualClock } from 'rxtick/testing';

const realPause = (
  (timeout) => (ms) =>
    new Promise((resolve) => timeout(resolve, ms))
)(setTimeout);

/** The least that a fake can be: a list of timers, and a time. `marks` are what a tool leaves on its `setTimeout`. */
function homeMade({ marks, fakesDate }) {
  const timers = new Set();
  let now = 0;
  const add = (callback, delay) => {
    const timer = { callback, due: now + delay };
    timers.add(timer);
    return timer;
  };
  globalThis.setTimeout = Object.assign(add, marks);
  globalThis.clearTimeout = (timer) => timers.delete(timer);
  if (fakesDate) globalThis.Date = Object.assign(class extends Date {}, { now: () => now });
  return (ms) => {
    for (const end = now + ms; now < end;) {
      now++;
      for (const timer of [...timers]) if (timer.due <= now && timers.delete(timer)) timer.callback();
    }
  };
}

function nodeTest(apis) {
  mock.timers.enable(apis && { apis });
  return (ms) => mock.timers.tick(ms);
}
const bySeconds = (advance) => (ms) => Array.from({ length: ms / 1000 }, () => advance(1000));

/** Each installs a fake, and gives the function that advances it. */
const ways = {
  'node:test, in one step': () => nodeTest(),
  'node:test, with Date and setTimeout': () => bySeconds(nodeTest(['Date', 'setTimeout'])),
  'node:test, with setTimeout alone': () => bySeconds(nodeTest(['setTimeout'])),
  'a home-made fake with Date': () => homeMade({ fakesDate: true }),
  'a fake whose clock is true, as in Bun': () => homeMade({ marks: { clock: true }, fakesDate: true }),
  "a mock function, as in Jest's legacy timers": () => homeMade({ marks: { _isMockFunction: true } }),
  'a fake beside the global jasmine': () => ((globalThis.jasmine = {}), homeMade({})),
  'VirtualClock under node:test': () => (nodeTest(), (ms) => clock.advanceBy(ms)),
};

const clock = new VirtualClock();
const way = process.argv[2];
const advance = ways[way]();

async function play() {
  const seen = { intervals: 0, wallClock: 0 };
  const subscription = intervalTick('10s').subscribe(() => seen.intervals++);
  subscription.add(wallClockTick('20s').subscribe(() => seen.wallClock++));
  of(0)
    .pipe(timeoutSwitch(() => NEVER, '30s'))
    .subscribe(({ status }) => (seen.run = status));
  void sleep('45s').then((slept) => (seen.slept = slept));
  void sleep('65s').then(() => (seen.wokeEarly = true));
  await advance(60_000);
  await realPause(0);
  subscription.unsubscribe();
  return seen;
}

console.log(JSON.stringify(await (way.startsWith('VirtualClock') ? clock.run(play) : play())));
