// A job for each tenant, on the tenant's own schedule and in its own zone. Pause, run now, change and remove at run time.
import { JobGroup, ScheduleError } from 'rxtick';
import { VirtualClock } from 'rxtick/testing';

const scheduler = new VirtualClock({ startAt: '2027-01-04T00:30Z' });
const log = (text) => console.log(new Date(scheduler.now()).toISOString().slice(5, 16), text);

// With a `store`, each tick runs on one replica, and a pause holds on all of them.
const jobs = new JobGroup({ concurrency: 10, timeout: '5m', scheduler });

const acme = { id: 'acme', schedule: 'every weekday at 9am', timeZone: 'Europe/Berlin' };
const globex = { id: 'globex', schedule: '0 9 * * *', timeZone: 'America/New_York' };
const database = { tenants: [acme, globex, { id: 'initech', schedule: '0 25 * * *', timeZone: 'UTC' }] };

/** Setting an unchanged job again loses nothing. The prefix keeps this from deleting the group's other jobs. */
async function followTenants() {
  const { tenants } = database;
  for (const { id, schedule, timeZone } of tenants) {
    try {
      jobs.set(`sync:${id}`, schedule, () => log(`sync ${id}`), { timeZone });
    } catch (error) {
      if (!(error instanceof ScheduleError)) throw error;
      log(error.message); // The other tenants go on, and so does this tenant's old schedule.
    }
  }
  const names = new Set(tenants.map(({ id }) => `sync:${id}`));
  for (const { name } of await jobs.list())
    if (name.startsWith('sync:') && !names.has(name)) await jobs.delete(name, { forget: true });
}

// Every replica must follow the tenants for itself, so that job is in a group with no store.
const local = new JobGroup({ scheduler });
local.set('tenants', '1m', followTenants, { immediate: true });
database.tenants = [acme, globex];
await scheduler.advanceBy('1d');

// A paused job skips its ticks, but it can still be run by hand.
await jobs.pause('sync:acme');
await scheduler.advanceBy('1d');
await jobs.runNow('sync:acme');
await jobs.resume('sync:acme');

// One tenant changes its schedule, and the other leaves.
database.tenants = [{ ...acme, schedule: 'every day at noon' }];
await scheduler.advanceBy('1d');
for (const { name, nextAt, lastRun } of await jobs.list())
  log(`${name} was ${lastRun.status}, and is next due at ${new Date(nextAt).toISOString()}`);
await local.stop();
await jobs.stop();

// Output:
// 01-04T00:30 job "sync:initech": cron "0 25 * * *": hour 25 is outside 0-23
// 01-04T08:00 sync acme
// 01-04T14:00 sync globex
// 01-05T14:00 sync globex
// 01-06T00:30 sync acme
// 01-06T11:00 sync acme
// 01-07T00:30 sync:acme was ok, and is next due at 2027-01-07T11:00:00.000Z
