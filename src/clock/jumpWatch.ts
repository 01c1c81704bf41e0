// Timers run on the monotonic clock, so they miss a wall clock that is set, or that runs on while the machine sleeps.
// One timer for the whole process compares the two clocks, for as long as anyone listens.
import type { Unsubscribable } from 'rxjs';
import type { ClockJump, JumpListener } from './Clock.js';
import { unrefTimer } from './unref.js';
import { outsideZones } from './zoneJs.js';

const LOOK_EVERY = 800;
/** Less than this is not a jump. It adds up, so a clock that creeps is noticed in the end. */
const LEAST_JUMP = 200;
const GROUP_SIZE = 32;

const groups = new Set<Group>();
let newest: Group | undefined;
let listening = 0;
let stopWatch: (() => void) | undefined;

/**
 * Listeners that wait on one promise. A continuation runs in the async context of whoever made it, so the watch lends
 * nobody its own. One cannot be taken back, though, so a group is let go only when all its members have left.
 */
class Group implements Unsubscribable {
  joined = 0;
  left = 0;
  wake!: JumpListener;
  readonly jump = new Promise<ClockJump>((resolve) => (this.wake = resolve));

  unsubscribe(): void {
    if (!groups.has(this)) return;
    if (++this.left === GROUP_SIZE) groups.delete(this);
    if (--listening === 0) reset();
  }
}

/** Each listener may unsubscribe only once. */
export function onJump(listener: JumpListener): Unsubscribable {
  if (!newest || newest.joined === GROUP_SIZE) groups.add((newest = new Group()));
  void newest.jump.then(listener);
  newest.joined++;
  listening++;
  stopWatch ??= startWatch();
  return newest;
}

function reset(): void {
  stopWatch?.();
  groups.clear();
  listening = 0;
  stopWatch = newest = undefined;
}

function startWatch(): () => void {
  const lead = Date.now() - performance.now();

  const look = (): void => {
    const elapsed = performance.now();
    const at = Date.now();
    const drift = Math.round(at - elapsed - lead);
    // A pause between the two readings would look like a jump.
    if (performance.now() - elapsed > LEAST_JUMP / 4) return;
    const byMs = Math.abs(drift) < LEAST_JUMP ? 0 : drift;
    // Groups that have mostly left are woken for no jump at all, so that those who remain form full ones.
    if (byMs === 0 && (groups.size - 1) * GROUP_SIZE < listening * 4) return;
    for (const group of groups) group.wake({ at, byMs });
    reset();
  };

  const clear = clearInterval;
  const timer = outsideZones(() => setInterval(look, LOOK_EVERY));
  unrefTimer(timer);
  return () => clear(timer);
}
