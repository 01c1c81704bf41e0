// Clocks that are set back, long backlogs, and ticks that are no occurrence.
import { Subject } from 'rxjs';
import { checkpoint, manualTick, memoryStore, skipMissed, switchSchedule, timeoutConcat, wallClockTick } from 'rxtick';
import { VirtualClock } from 'rxtick/testing';
import { describe, expect, it } from 'vitest';

const onClock = (test) => new VirtualClock({ startAt: 1000 }).run(test);
function timesOf(ticks) {
  const times = [];
  ticks.subscribe(({ scheduledAt }) => times.push(scheduledAt));
  return times;
}

describe('with a resyncAfter of 100, after the tick at 1010,', () => {
  it.each([
    ['a step back of 100 repeats nothing', [-100], [1010]],
    ['a step back of 101 is followed', [-101], [1010, 910]],
    ['steps back add up', [-60, -60], [1010, 900]],
    ['steps back count anew once the clock was followed', [-200, -60], [1010]],
  ])('%s', (_, jumps, expected) =>
    onClock(async (clock) => {
      const times = timesOf(wallClockTick(10, { resyncAfter: 100 }));
      await clock.advanceBy(10);
      for (const by of jumps) await clock.jump(by);
      await clock.advanceBy(10);
      expect(times).toEqual(expected);
    }),
  );
});

describe('switchSchedule, on a clock that is set back by more than resyncAfter,', () => {
  function start(first) {
    const schedules = new Subject();
    const times = timesOf(schedules.pipe(switchSchedule({ resyncAfter: 100 })));
    schedules.next(first);
    return { schedules, times };
  }

  it('does not wait for its old last tick once the clock is near it again', () =>
    onClock(async (clock) => {
      const { schedules, times } = start(1010);
      await clock.advanceBy(10);
      await clock.jump(-200);
      await clock.advanceBy(150);
      schedules.next(10);
      await clock.advanceBy(10);
      expect(times).toEqual([1010, 970]);
    }));

  it('counts a new schedule from the new time, before it has been told of the jump', () =>
    onClock(async (clock) => {
      const { schedules, times } = start(10);
      await clock.advanceBy(10);
      clock.now = () => 500 + clock.elapsed;
      schedules.next(20);
      await clock.advanceBy(10);
      expect(times).toEqual([1010, 520]);
    }));

  it('does not start a schedule again that has run out', () =>
    onClock(async (clock) => {
      const { times } = start({ next: (after) => (after < 1010 ? 1010 : undefined) });
      await clock.advanceBy(10);
      await clock.jump(-200);
      await clock.advanceBy(300);
      expect(times).toEqual([1010]);
    }));
});

it('delivers a long backlog over several turns, even if no time passes', () =>
  onClock(async (clock) => {
    const times = timesOf(wallClockTick(1, { since: 0 }));
    expect(times.length).toBeLessThan(500);
    await clock.advanceBy(0);
    expect(times).toHaveLength(1000);
  }));

describe('a mark', () => {
  const markAfter = (ticks, cause = () => {}) =>
    onClock(async (clock) => {
      const store = memoryStore();
      const runs = ticks.pipe(
        timeoutConcat(() => 'done'),
        checkpoint(store, 'job'),
      );
      const statuses = [];
      runs.subscribe(({ status }) => statuses.push(status));
      cause();
      await clock.advanceBy(1);
      expect(statuses).toEqual(['ok']);
      return store.get('job');
    });

  it.each([
    ['is moved by an immediate tick that is also an occurrence', 100, 1000],
    ['is not moved by any other immediate tick', 300, undefined],
  ])('%s', async (_, period, mark) => expect(await markAfter(wallClockTick(period, { immediate: true }))).toBe(mark));

  it('is not moved by an immediate tick that skipMissed has copied', async () => {
    const ticks = wallClockTick(300, { immediate: true, since: 0 }).pipe(skipMissed());
    expect(await markAfter(ticks)).toBeUndefined();
  });

  it.each([
    ['is moved by a manual tick with a time', 700],
    ['is not moved by a manual tick without one', undefined],
  ])('%s', async (_, at) => {
    const ticks = manualTick();
    expect(await markAfter(ticks, () => ticks.tick(at))).toBe(at);
  });
});
