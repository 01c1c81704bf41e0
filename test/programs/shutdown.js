// One run of the given length, which a signal interrupts. With a file for its ids, the run is a process that ignores SIGTERM.
// SIGNAL_EXIT loads that package, as execa does, `before` or `after` rxtick listens. BLOCK holds up the event loop for so many
// milliseconds after the signal.
import { takeUntil } from 'rxjs';
import { sleep, timeoutExhaust, wallClockTick } from 'rxtick';
import { inProcess, shutdownSignal } from 'rxtick/node';
import { onExit } from 'signal-exit';

const [length, drain, pidFile] = process.argv.slice(2);
const work = pidFile
  ? inProcess(process.execPath, ['test/programs/stubborn.js', pidFile])
  : (_, { signal }) => sleep(length, { signal });

const { SIGNAL_EXIT, BLOCK = 0 } = process.env;

function announce(name) {
  console.log(name);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Number(BLOCK));
}

if (SIGNAL_EXIT === 'before') onExit(() => {});
shutdownSignal().subscribe((name) => setImmediate(announce, name));
wallClockTick('1d', { immediate: true })
  .pipe(takeUntil(shutdownSignal()), timeoutExhaust(work, { drain }))
  .subscribe((run) => console.log(run.status));
if (SIGNAL_EXIT === 'after') onExit(() => {});
console.log('started');
