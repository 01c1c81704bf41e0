// One replica of a job. Told the time of the first tick, it prints a line of JSON for each thing that happens.
import { once } from 'node:events';
import { identity, takeUntil, tap } from 'rxjs';
import { between, claimTick, every, jitter, lease, resumeTick, sleep, wallClockTick } from 'rxtick';
import * as rxtick from 'rxtick';
import { shutdownSignal } from 'rxtick/node';
import { connect } from '../support/connect.js';

const settings = JSON.parse(process.argv[2]);
const { kind, place, key, policy = 'timeoutExhaust', period = 1000, ticks = 1, length = 0, skew = 0 } = settings;
const { firstLength = length, ttl, afterCrash, drain, longestJitter, claims, resumes = true } = settings;
const realNow = Date.now;
Date.now = () => realNow() + skew;

// `hrtime` is one clock for the whole machine.
const print = (event, details) =>
  console.log(JSON.stringify({ event, at: Number(process.hrtime.bigint()) / 1e6, ...details }));
const onError = (error) => print('error', { message: error.message });

async function work({ scheduledAt }, context) {
  const { fence } = context;
  print('start', { scheduledAt, fence });
  const isWhole = await sleep(fence === 1 ? firstLength : length, context);
  print('end', { scheduledAt, fence, isWhole });
}

const { store, close } = await connect(kind, place);
await store.get(key);
print('ready');
const start = Number(await once(process.stdin, 'data'));
const schedule = between(every(period, { from: start }), { start, end: start + (ticks - 1) * period });

const since = start - 1;

(resumes ? resumeTick(store, key, schedule, { since, onError }) : wallClockTick(schedule, { since }))
  .pipe(
    tap(() => print('tick')),
    longestJitter ? jitter(longestJitter, { key: 'a' }) : identity,
    takeUntil(shutdownSignal()),
    claims ? claimTick(store, key, { onError }) : identity,
    rxtick[policy](work, {
      drain,
      cleanup: '5s',
      lease: claims ? undefined : lease(store, key, { ttl, afterCrash, onError }),
    }),
  )
  .subscribe({ next: ({ status, reason }) => print('run', { status, reason }), complete: close });
