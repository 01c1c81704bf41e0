// Each library behind the same functions, where it has them:
//   parse(expression, zone) gives a function from epoch ms to the next occurrence.
//   start(expression, zone, callback) gives a handle for stop(handle).
//   runEach(ticks, work) gives an Observable of runs.
export const libraries = {
  async rxtick() {
    const { cron, wallClockTick } = await import('../../dist/esm/index.js');
    return {
      parse(expression, timeZone) {
        const schedule = cron(expression, { timeZone });
        return (after) => schedule.next(after);
      },
      start: (expression, timeZone, callback) => wallClockTick(expression, { timeZone }).subscribe(callback),
      stop: (subscription) => subscription.unsubscribe(),
    };
  },

  // A job as the manual writes it, with the work under a policy.
  async 'rxtick job'() {
    const { jitter, skipMissed, timeoutExhaust, wallClockTick } = await import('../../dist/esm/index.js');
    const runEach = (ticks, work) => ticks.pipe(skipMissed(), jitter('30s'), timeoutExhaust(work, '1m'));
    return {
      runEach,
      start: (expression, timeZone, work) => runEach(wallClockTick(expression, { timeZone }), work).subscribe(),
      stop: (subscription) => subscription.unsubscribe(),
    };
  },

  // The same job, with a schedule that can be changed.
  async 'rxtick switching job'() {
    const { switchSchedule } = await import('../../dist/esm/index.js');
    const { BehaviorSubject } = await import('rxjs');
    const { runEach, stop } = await libraries['rxtick job']();
    return {
      start: (expression, timeZone, work) =>
        runEach(new BehaviorSubject(expression).pipe(switchSchedule({ timeZone })), work).subscribe(),
      stop,
    };
  },

  // One job of a group, with the same options.
  async 'rxtick JobGroup'() {
    const jobs = new (await import('../../dist/esm/index.js')).JobGroup();
    let count = 0;
    return {
      start(expression, timeZone, work) {
        const name = `job:${count++}`;
        jobs.set(name, expression, work, { timeZone, jitter: '30s', timeout: '1m' });
        return name;
      },
      stop: (name) => void jobs.delete(name),
    };
  },

  // The same operators as one would write them by hand, with no retry, no report of skipped ticks and no shutdown.
  async 'RxJS job'() {
    const { catchError, concatMap, exhaustMap, filter, from, map, of, timeout, timer } = await import('rxjs');
    const delayed = (tick) => {
      const wait = tick.scheduledAt + Math.random() * 30_000 - Date.now();
      return wait > 0 ? timer(wait).pipe(map(() => tick)) : of(tick);
    };
    const run = (tick, work) => {
      const controller = new AbortController();
      return from(work(tick, { signal: controller.signal })).pipe(
        timeout(60_000),
        map((value) => ({ tick, status: 'ok', value })),
        catchError((error) => (controller.abort(), of({ tick, status: 'failed', error }))),
      );
    };
    return {
      runEach: (ticks, work) =>
        ticks.pipe(
          filter(({ nextAt, firedAt }) => nextAt > firedAt),
          concatMap(delayed),
          exhaustMap((tick) => run(tick, work)),
        ),
    };
  },

  // It knows only the host's zone, which the runner sets to New York.
  async 'cron-schedule'() {
    const { parseCronExpression } = await import('cron-schedule');
    const { TimerBasedCronScheduler } = await import('cron-schedule/schedulers/timer-based.js');
    return {
      parse(expression) {
        const cron = parseCronExpression(expression);
        return (after) => cron.getNextDate(new Date(after)).getTime();
      },
      start: (expression, _, callback) =>
        TimerBasedCronScheduler.setInterval(parseCronExpression(expression), callback),
      stop: (handle) => TimerBasedCronScheduler.clearTimeoutOrInterval(handle),
    };
  },

  async croner() {
    const { Cron } = await import('croner');
    return {
      parse(expression, timezone) {
        const cron = new Cron(expression, { timezone });
        return (after) => cron.nextRun(new Date(after)).getTime();
      },
      start: (expression, timezone, callback) => new Cron(expression, { timezone }, callback),
      stop: (job) => job.stop(),
    };
  },

  async cron() {
    const { CronJob, CronTime } = await import('cron');
    return {
      parse(expression, zone) {
        const time = new CronTime(expression, zone);
        return (after) => time.getNextDateFrom(new Date(after), zone).toMillis();
      },
      start: (cronTime, timeZone, onTick) => CronJob.from({ cronTime, timeZone, onTick, start: true }),
      stop: (job) => job.stop(),
    };
  },

  async 'cron-parser'() {
    const { CronExpressionParser } = await import('cron-parser');
    return {
      parse(expression, tz) {
        const cron = CronExpressionParser.parse(expression, { tz });
        return (after) => (cron.reset(new Date(after)), cron.next().getTime());
      },
    };
  },

  async 'node-cron'() {
    const { schedule } = await import('node-cron');
    return {
      start: (expression, timezone, callback) => schedule(expression, callback, { timezone }),
      stop: (task) => task.destroy(),
    };
  },

  async 'node-cron job'() {
    const { schedule } = await import('node-cron');
    return {
      start: (expression, timezone, work) =>
        schedule(expression, work, { timezone, noOverlap: true, maxRandomDelay: 30_000 }),
      stop: (task) => task.destroy(),
    };
  },

  async 'node-schedule'() {
    const { scheduleJob } = await import('node-schedule');
    return { start: (rule, tz, callback) => scheduleJob({ rule, tz }, callback), stop: (job) => job.cancel() };
  },

  // The least that a daily job can do. It reads no expression, so it is told when it is due.
  async setTimeout() {
    return {
      start(_, __, callback, due) {
        const job = { due, timer: setTimeout(fire, due - Date.now()) };
        function fire() {
          callback();
          job.due += 86_400_000;
          job.timer = setTimeout(fire, job.due - Date.now());
        }
        return job;
      },
      stop: (job) => clearTimeout(job.timer),
    };
  },
};
