// What `import 'rxtick'` costs a program that has RxJS already, beside node-cron. Each figure is from a new process.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const ROUNDS = Number(process.env.ROUNDS ?? 9) * 3;
const FOLDERS = { rxtick: '../../..', 'node-cron': '..' };
const FORMATS = { import: ['module', 'await import'], require: ['commonjs', 'require'] };

function measure(library, [type, load]) {
  const program = `${load}('rxjs');
    const [start, cpuStart] = [performance.now(), process.cpuUsage()];
    ${load}('${library}');
    const [elapsed, { user, system }] = [performance.now() - start, process.cpuUsage(cpuStart)];
    console.log(JSON.stringify({ elapsed, CPU: (user + system) / 1000 }));`;
  const cwd = fileURLToPath(new URL(FOLDERS[library], import.meta.url));
  return JSON.parse(execFileSync(process.execPath, [`--input-type=${type}`, '-e', program], { cwd, encoding: 'utf8' }));
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

export default async function load() {
  console.log(`\nloading once RxJS is loaded, median of ${ROUNDS} rounds (rxtick's share)`);
  for (const [name, format] of Object.entries(FORMATS)) {
    const rounds = Array.from({ length: ROUNDS }, () => [measure('rxtick', format), measure('node-cron', format)]);
    for (const figure of ['elapsed', 'CPU']) {
      const [ours, theirs] = [0, 1].map((side) => median(rounds.map((round) => round[side][figure])));
      const times = `rxtick ${ours.toFixed(1)} ms, node-cron ${theirs.toFixed(1)} ms`;
      console.log(`  ${`${name}, ${figure}`.padEnd(18)}${times.padEnd(40)}${(ours / theirs).toFixed(2)}x`);
    }
  }
}
