// What a program that has installed the package can do. `load` is `import` or `require`.
const assert = require('node:assert/strict');

module.exports = async function check(format, load) {
  const { lastValueFrom, map, of, take, toArray } = await load('rxjs');
  const { TestScheduler } = await load('rxjs/testing');
  const { jitter, skipMissed, timeoutConcat, timeoutSwitch, wallClockTick } = await load('rxtick');

  const pipeline = (when, work) =>
    wallClockTick(when, { timeZone: 'Europe/Berlin' }).pipe(
      skipMissed(),
      jitter('10ms'),
      timeoutSwitch(work, '2m'),
      take(2),
    );

  const runs = await lastValueFrom(pipeline('* * * * * *', async () => 'done').pipe(toArray()));
  assert.deepEqual(
    runs.map((run) => run.value),
    ['done', 'done'],
  );

  const seen = [];
  new TestScheduler(assert.deepEqual).run(({ cold }) => {
    pipeline('*/5 9-17 * * mon-fri', () => cold('3m |'))
      .pipe(map((run) => run.status))
      .subscribe((status) => seen.push(status));
  });
  assert.deepEqual(seen, ['timeout', 'timeout']);

  const { inWorker } = await load('rxtick/node');
  const work = inWorker(`${__dirname}/worker.${format === 'import' ? 'mjs' : 'cjs'}`);
  const fromWorkers = await lastValueFrom(of(21, 'spin').pipe(timeoutConcat(work, '3s'), toArray()));
  assert.deepEqual(
    fromWorkers.map((run) => run.value ?? run.status),
    [42, 'timeout'],
  );

  const { write } = process.stdout;
  let printed = '';
  process.stdout.write = (chunk) => Boolean((printed += chunk));
  const printsLines = inWorker(
    'data:text/javascript,export default () => [..."1234567"].forEach((n) => console.log(n))',
  );
  await lastValueFrom(of(0).pipe(timeoutConcat(printsLines))).finally(() => (process.stdout.write = write));
  assert.equal(printed, '1\n2\n3\n4\n5\n6\n7\n');

  const { VirtualClock } = await load('rxtick/testing');
  const scheduler = new VirtualClock();
  const afterSleep = lastValueFrom(wallClockTick('1m', { scheduler }).pipe(skipMissed(), take(1)));
  await scheduler.suspend('1h');
  assert.equal((await afterSleep).missed, 59);

  console.log(`ok: ${process.argv[2]}, ${format}, Node ${process.version}`);
};
