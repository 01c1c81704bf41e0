import { describe, expect, it } from 'vitest';
import { runNode } from '../support/runNode.js';

// `runNode` also demands that the process exits by itself, with no warning and no unhandled rejection.
const play = async (scenario, program = 'test/programs/realClock.js') => JSON.parse(await runNode([program, scenario]));
const BUSY = 'test/clock/programs/busy.js';
const distances = (ticks) => ticks.slice(1).map((tick, i) => tick.scheduledAt - ticks[i].scheduledAt);
const noneEarly = (ticks) => expect(ticks.filter((tick) => tick.firedAt < tick.scheduledAt)).toEqual([]);

describe.concurrent('on the real clock', () => {
  it('ticks soon after the clock jumps past the due time', async () => {
    const { tick, waited } = await play('jumpForward');
    expect(tick.scheduledAt).toBe(3_600_000);
    expect(waited).toBeLessThan(2500);
  });

  it('repeats no tick when the clock is set back 3 s', async () => {
    const ticks = await play('setBack3s');
    expect(distances(ticks)).toEqual([250, 250, 250]);
    noneEarly(ticks);
  });

  it('follows the new time when the clock is set back a day', async () => {
    const ticks = await play('setBackADay');
    expect(distances(ticks)[0]).toBeLessThan(-86_390_000);
    expect(distances(ticks)[1]).toBe(250);
    noneEarly(ticks);
  });

  it('delivers four blocked ticks in order', async () => {
    const ticks = await play('blocked');
    expect(distances(ticks)).toEqual([600, 600, 600, 600]);
    expect(ticks[1].firedAt).toBeGreaterThan(ticks[4].scheduledAt);
  });

  it('delivers them as one through skipMissed', async () => {
    expect((await play('blockedSkipping')).map(({ missed }) => missed)).toEqual([0, 3]);
  });

  it('neither hangs nor floods when the clock jumps from 1970 to today', async () => {
    const { ticks, now, turnsInBacklog } = await play('from1970');
    const backlog = ticks.slice(1);
    expect(backlog.length).toSatisfy((count) => count >= 1000 && count < 1010);
    expect(backlog[0].missed).toBeGreaterThanOrEqual(10_000);
    expect(new Set(distances(backlog))).toEqual(new Set([1000]));
    expect(now - backlog.at(-1).scheduledAt).toBeLessThan(10_000);
    expect(turnsInBacklog).toBeGreaterThan(0);
  });

  it('loses no tick to a schedule that is reloaded just as the tick is due', async () => {
    const ticks = await play('reloads', BUSY);
    expect(distances(ticks)).toEqual(Array(49).fill(20));
    noneEarly(ticks);
  });

  it('gives way to the event loop while it catches up on a costly schedule', async () => {
    const { ticks, mostInOneTurn } = await play('costlyBacklog', BUSY);
    expect(ticks.map((tick) => tick.scheduledAt)).toEqual(Array.from({ length: 100 }, (_, i) => 201 + i));
    expect(ticks[0].missed).toBe(200);
    expect(mostInOneTurn).toBeLessThan(50);
  });

  it('does not fire an occurrence 40 days away', async () => {
    expect(await play('farAway')).toEqual([]);
  });

  it('keeps each subscriber in its own async context, also after jumps', async () => {
    expect((await play('contexts')).sort()).toEqual(['a', 'a', 'a', 'b', 'b', 'b']);
  });

  it('wakes just the few who remain of a crowd, each in its own context', async () => {
    const { ticks, jumps } = await play('crowd');
    expect(ticks.sort(([a], [b]) => a - b)).toEqual(Array.from({ length: 50 }, (_, i) => [i * 20, i * 20]));
    expect(jumps).toEqual([1]);
  });

  it('ignores work that rejects after it was cancelled', async () => {
    const statuses = await play('lateRejection');
    expect(statuses).toHaveLength(3);
    for (const status of statuses) expect(['timeout', 'superseded']).toContain(status);
  });

  it('lets no subscriber that throws disturb another', async () => {
    expect(await play('throwingSubscriber')).toEqual({ thrown: ['mine', 'mine', 'mine'], others: 3 });
  });

  it('stays alive while subscribed, and exits afterwards', async () => {
    expect((await play('pipeline')).map(({ status }) => status)).toEqual(['ok', 'ok']);
  });
});
