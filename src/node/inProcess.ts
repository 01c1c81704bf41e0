import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { firstValueFrom, fromEvent, merge } from 'rxjs';
import { aborted } from '../clock/aborted.js';
import { realTime } from '../clock/realTime.js';
import { waitFor } from '../clock/waitUntil.js';
import type { Tick } from '../sources/Tick.js';
import { checkOptions, readCount } from '../base/checks.js';
import { readDelay } from '../time/parseDuration.js';
import type { DurationInput } from '../time/readDuration.js';
import { refuse } from '../base/ScheduleError.js';
import { Capture } from './Capture.js';
import { type AnyTickWork, killable, type KillableWork } from './killable.js';
import { OWN_SESSION, ProcessTree } from './ProcessTree.js';

/**
 * The options of `inProcess`.
 *
 * @example
 * const options: InProcessOptions = { cwd: 'backups', killAfter: '30s' };
 */
export interface InProcessOptions {
  /** A cancelled program gets SIGTERM, and SIGKILL this much later on the real clock. The default is 5 seconds. */
  killAfter?: DurationInput | undefined;
  /** A program that writes more bytes than this to stdout or to stderr is ended, and fails. The default is 1 MiB. */
  maxOutput?: number | undefined;
  /** The folder in which the program starts. The default is this process's. */
  cwd?: string | URL | undefined;
  /** The program's whole environment. The default is this process's. */
  env?: NodeJS.ProcessEnv | undefined;
}

/**
 * What a program wrote, as UTF-8 text. It is the run's value when the program exits with 0.
 *
 * @example
 * ticks.pipe(timeoutSwitch(inProcess('uptime')), okValues()).subscribe(({ stdout }) => console.log(stdout));
 */
export interface ProcessOutput {
  stdout: string;
  stderr: string;
}

/**
 * The error of a run whose program did not exit with 0, or wrote too much.
 *
 * @example
 * if (run.status === 'failed') console.error((run.error as ProcessError).stderr);
 */
export interface ProcessError extends Error, ProcessOutput {
  name: 'ProcessError';
  code: number | null;
  signal: NodeJS.Signals | null;
}

/** Once the tree is gone, only a daemon that escaped it can hold the pipes open. */
const PIPE_WAIT = 1000;

/**
 * Makes work that runs a program, with no shell. Cancelling the run ends the program and every process that it started.
 * When the program exits by itself, any process that it left behind is ended too.
 *
 * @example
 * wallClockTick('@daily').pipe(timeoutSwitch(inProcess('pg_dump', ['--file', 'backup.sql']), '1h'));
 */
export function inProcess(
  command: string,
  args?: readonly string[],
  options?: InProcessOptions,
): AnyTickWork<ProcessOutput>;
export function inProcess<I = Tick>(
  command: string,
  args: (tick: I) => readonly string[],
  options?: InProcessOptions,
): KillableWork<ProcessOutput, I>;
export function inProcess<I>(
  command: string,
  args: readonly string[] | ((tick: I) => readonly string[]) = [],
  options: InProcessOptions = {},
): KillableWork<ProcessOutput, I> {
  checkOptions('inProcess', options, ['killAfter', 'maxOutput', 'cwd', 'env']);
  if (typeof command !== 'string' || !command) refuse('command', command, "must be a program's name or path");
  if (typeof args !== 'function') checkArguments(args);
  const { cwd, env } = options;
  const killAfter = readDelay('killAfter', options.killAfter ?? 5000);
  const maxOutput = readCount('maxOutput', options.maxOutput ?? 2 ** 20, 0);

  return killable(async (tick, abortSignal) => {
    const list = typeof args === 'function' ? checkArguments(args(tick)) : args;
    const child = spawn(command, list, {
      cwd,
      env,
      detached: OWN_SESSION,
      stdio: ['ignore', 'pipe', 'pipe'],
      windowsHide: true,
    });
    if (child.pid === undefined) {
      const [error] = (await once(child, 'error')) as [Error];
      // Node blames the program when it is the folder that is missing.
      if (cwd !== undefined) error.message += ` in ${String(cwd)}`;
      throw error;
    }
    const tree = new ProcessTree(child.pid);
    const closed = once(child, 'close');
    const stdout = new Capture(child.stdout, maxOutput);
    const stderr = new Capture(child.stderr, maxOutput);

    await firstValueFrom(merge(fromEvent(child, 'exit'), aborted(abortSignal), stdout.overflows, stderr.overflows));
    await tree.end(killAfter);
    await firstValueFrom(merge(closed, waitFor(realTime, PIPE_WAIT)));
    const output = { stdout: stdout.close(), stderr: stderr.close() };
    abortSignal.throwIfAborted();

    const { exitCode: code, signalCode: signal } = child;
    const wroteTooMuch = stdout.isOver || stderr.isOver;
    if (code === 0 && !wroteTooMuch) return output;
    const reason = wroteTooMuch
      ? `wrote more than maxOutput, ${maxOutput} bytes`
      : signal
        ? `was killed by ${signal}`
        : `exited with code ${code}`;
    const message = `${command} ${reason}\n${output.stderr.slice(-500)}`.trim();
    throw Object.assign(
      new Error(message),
      { name: 'ProcessError' as const, code, signal },
      output,
    ) satisfies ProcessError;
  });
}

function checkArguments(args: readonly string[]): readonly string[] {
  const isList = Array.isArray(args) && args.every((arg) => typeof arg === 'string' && !arg.includes('\0'));
  return isList
    ? (args as readonly string[])
    : refuse('args', args, 'must be a list of text, one entry for each argument');
}
