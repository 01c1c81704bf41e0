// Survive sleep and clock changes, catch up after a restart, and take over from a replica that dies. It runs in virtual time.
import { lease, memoryStore, resumeTick, skipMissed, sleep, timeoutConcat, wallClockTick } from 'rxtick';
import { VirtualClock } from 'rxtick/testing';

// A night's sleep is one tick, and a clock that is then set back repeats none.
await new VirtualClock().run(async (clock) => {
  const laptop = wallClockTick('1h', { timeZone: 'UTC' })
    .pipe(skipMissed())
    .subscribe((tick) => console.log(`woke, ${tick.missed} missed`));
  await clock.suspend('8h');
  await clock.jump('-2h');
  await clock.advanceBy('2h');
  laptop.unsubscribe();
});

await new VirtualClock({ startAt: '2027-01-01T00:30Z' }).run(async (clock) => {
  const time = (instant) => new Date(instant).toISOString().slice(11, 16);
  const shared = memoryStore(); // real replicas share a redisStore, postgresStore or fileStore

  // Each replica would be a process of its own.
  function startReplica(name, store = shared) {
    async function report(tick, context) {
      console.log(`${time(clock.now())} ${name} starts the ${time(tick.scheduledAt)} report, fence ${context.fence}`);
      await sleep('10m', context);
    }
    return resumeTick(store, 'report', '0 * * * *', { timeZone: 'UTC' })
      .pipe(timeoutConcat(report, { lease: lease(store, 'report', { ttl: '1m', onError() {} }) }))
      .subscribe();
  }

  // A starts a run, and B joins. Then A dies: the store hears no more from it.
  const connection = { ...shared };
  const a = startReplica('A', connection);
  await clock.advanceTo('2027-01-01T01:02Z');
  const b = startReplica('B');
  await clock.advanceTo('2027-01-01T01:05:30Z');
  connection.swap = () => new Promise(() => {});
  a.unsubscribe();

  // B takes the run over. Then every replica is down for two ticks, and C catches up.
  await clock.advanceTo('2027-01-01T01:30Z');
  b.unsubscribe();
  await clock.advanceTo('2027-01-01T03:20Z');
  const c = startReplica('C');
  await clock.advanceTo('2027-01-01T03:50Z');
  c.unsubscribe();
});

// Output:
// woke, 7 missed
// 01:00 A starts the 01:00 report, fence 1
// 01:06 B starts the 01:00 report, fence 2
// 03:20 C starts the 02:00 report, fence 3
// 03:30 C starts the 03:00 report, fence 4
