// A job that follows its configuration. A reload changes the schedule from that instant, and loses no tick.
import { BehaviorSubject, catchError, concatMap, defer, EMPTY } from 'rxjs';
import { parseSchedule, switchSchedule, timeoutExhaust } from 'rxtick';
import { VirtualClock } from 'rxtick/testing';

const clock = new VirtualClock();
const log = (text) => console.log(`${clock.now() / 1000}s ${text}`);

// In a service, a file watcher or a SIGHUP handler calls `config.next`.
const config = new BehaviorSubject({ when: '10s' });

// A bad schedule would end the job with an error. So check each one first, and keep the old one if the new one is bad.
const checked = ({ when }) =>
  defer(() => [parseSchedule(when, { timeZone: 'UTC' })]).pipe(
    catchError((error) => {
      log(`kept the old schedule after a ${error.name}`);
      return EMPTY;
    }),
  );

const job = config.pipe(
  concatMap(checked),
  switchSchedule(),
  timeoutExhaust(async (tick) => log(`run ${tick.index}`), '5s'),
);

await clock.run(async () => {
  const subscription = job.subscribe();
  await clock.advanceBy('15s');

  // The process is busy past the tick at 20 s, and the reload is handled first. That tick still runs.
  const busy = clock.stall('7s');
  config.next({ when: '*/30 * * * * *' });
  await busy;
  await clock.advanceBy('18s');

  config.next({ when: '61 * * * *' });
  await clock.advanceBy('20s');
  subscription.unsubscribe();
});

// Output:
// 10s run 0
// 22s run 1
// 30s run 2
// 40s kept the old schedule after a ScheduleError
// 60s run 3
