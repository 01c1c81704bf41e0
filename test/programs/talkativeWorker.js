// Runs a worker that prints `count` lines to each stream and then does `ending`, and prints the run's status. The run is
// cancelled once the worker says that it is `stuck`.
import { concat, filter, interval, NEVER, of, take } from 'rxjs';
import { timeoutSwitch } from 'rxtick';
import { inWorker } from 'rxtick/node';

const [count, ending] = process.argv.slice(2);
const code = `export default async (flag) => {
  const stuck = () => Atomics.store(flag, 0, 1);
  for (let line = 1; line <= ${count}; line++) {
    console.log('ü' + line);
    process.stderr.write(Buffer.from('e' + line + '\\n'));
  }
  ${ending};
}`;
const flag = new Int32Array(new SharedArrayBuffer(4));
const until = interval(20).pipe(filter(() => Atomics.load(flag, 0) === 1));

concat(of(flag), NEVER)
  .pipe(timeoutSwitch(inWorker(`data:text/javascript,${encodeURIComponent(code)}`), { until, drain: 0 }), take(1))
  .subscribe((run) => process.on('exit', () => console.log(run.status)));
