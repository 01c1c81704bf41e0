// A whole job: what it holds while idle, and what it costs to start and to run.
import { report, ROUNDS, rounds, shareOf } from '../rounds.js';

/** Names in libraries.js. Each is compared with node-cron's job. */
const JOBS = ['rxtick job', 'rxtick switching job'];

/** The first library is the one that the others are compared with. */
const inTurn = (libraries, name, argument) =>
  rounds(
    libraries.map((library) => [library, name, library, argument]),
    ROUNDS,
    Infinity,
  );
const shareOfFirst = (first, other) => shareOf(other, first);

export default function job() {
  const idle = inTurn(['node-cron job', ...JOBS], 'live', 20_000);
  report("heap for each of 20,000 whole jobs (share of node-cron's)", idle, 'bytes', ' B', shareOfFirst);
  report("time to parse and start one (share of node-cron's)", idle, 'time', ' µs', shareOfFirst);

  const running = inTurn(['RxJS job', 'rxtick job'], 'run', 30_000);
  report('CPU for one run (times that of plain RxJS)', running, 'time', ' µs', shareOfFirst);
}
