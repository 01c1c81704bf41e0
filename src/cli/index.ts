import { clockOf } from '../clock/clockOf.js';
import { command } from './command.js';

const { stdout, stderr, exitCode } = command(process.argv.slice(2), clockOf().now());

// A reader such as `head` may stop listening, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});
process.stdout.write(stdout);
process.stderr.write(stderr);
process.exitCode = exitCode;
