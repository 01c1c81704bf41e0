// A job for each tenant, on the tenant's own schedule and in its own zone. Pause, run now, change and remove at run time.
import { JobGroup, ScheduleError } from 'rxtick';
import { VirtualClock } from 'rxtick/testing';

const scheduler = new VirtualClock({ startAt: '2027-01-04T00:30Z' });
const log = (text) => console.log(new Date(scheduler.now()).toISOString().slice(5, 16), text);

// With a `store`, each tick runs on one replica, and a pause holds on all of them.
const jobs = new JobGroup({ concurrency: 10, timeout: '5m', scheduler });

/** Call this at the start, and whenever the tenants may have changed. Setting an unchanged job again loses nothing. */
async function follow(tenants) {
  for (const { id, schedule, timeZone } of tenants) {
    try {
      jobs.set(id, schedule, () => log(`sync ${id}`), { timeZone });
    } catch (error) {
      if (!(error instanceof ScheduleError)) throw error;
      log(error.message); // The other tenants go on, and so does this tenant's old schedule.
    }
  }
  const ids = new Set(tenants.map(({ id }) => id));
  for (const { name } of await jobs.list()) if (!ids.has(name)) await jobs.delete(name, { forget: true });
}

const acme = { id: 'acme', schedule: 'every weekday at 9am', timeZone: 'Europe/Berlin' };
const globex = { id: 'globex', schedule: '0 9 * * *', timeZone: 'America/New_York' };
await follow([acme, globex, { id: 'initech', schedule: '0 25 * * *', timeZone: 'UTC' }]);
await scheduler.advanceBy('1d');

// A paused job skips its ticks, but it can still be run by hand.
await jobs.pause('acme');
await scheduler.advanceBy('1d');
await jobs.runNow('acme');
await jobs.resume('acme');

// One tenant changes its schedule, and the other leaves.
await follow([{ ...acme, schedule: 'every day at noon' }]);
await scheduler.advanceBy('1d');
for (const { name, nextAt, lastRun } of await jobs.list())
  log(`${name} was ${lastRun.status}, and is next due at ${new Date(nextAt).toISOString()}`);
await jobs.stop();

// Output:
// 01-04T00:30 job "initech": cron "0 25 * * *": hour 25 is outside 0-23
// 01-04T08:00 sync acme
// 01-04T14:00 sync globex
// 01-05T14:00 sync globex
// 01-06T00:30 sync acme
// 01-06T11:00 sync acme
// 01-07T00:30 acme was ok, and is next due at 2027-01-07T11:00:00.000Z
