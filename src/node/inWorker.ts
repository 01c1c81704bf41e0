import { pathToFileURL } from 'node:url';
import { MessageChannel, receiveMessageOnPort, Worker, type WorkerOptions } from 'node:worker_threads';
import { aborted } from '../clock/aborted.js';
import { checkOptions } from '../base/checks.js';
import { refuse } from '../base/ScheduleError.js';
import { type AnyTickWork, killable } from './killable.js';
import { WORKER_PROGRAM, type WorkerMessage, type WorkerOutput } from './workerProgram.js';

/**
 * The options of `inWorker`. They are passed to Node's `Worker`.
 *
 * @example
 * const options: InWorkerOptions = { workerData: { region: 'eu' }, resourceLimits: { maxOldGenerationSizeMb: 256 } };
 */
export type InWorkerOptions = Pick<
  WorkerOptions,
  'workerData' | 'env' | 'argv' | 'execArgv' | 'resourceLimits' | 'name'
>;

/**
 * Makes work that calls a module's default export with the tick, in a new worker thread for each run. Cancelling the run
 * ends the thread, even in a busy loop. The tick and the result are copied as by `structuredClone`. All that the module
 * prints reaches this process's stdout and stderr, however the run ends.
 *
 * @example
 * wallClockTick('1m').pipe(timeoutSwitch(inWorker(new URL('./report.js', import.meta.url)), '30s'));
 */
export function inWorker<T = unknown>(moduleUrl: URL | string, options: InWorkerOptions = {}): AnyTickWork<T> {
  checkOptions('inWorker', options, ['workerData', 'env', 'argv', 'execArgv', 'resourceLimits', 'name']);
  const url = readUrl(moduleUrl);

  return killable(async (tick: unknown, signal) => {
    const backlog = new Int32Array(new SharedArrayBuffer(4));
    const task = { url, tick: structuredClone(tick), backlog };
    const { port1, port2 } = new MessageChannel();
    const worker = new Worker(WORKER_PROGRAM, { ...options, eval: true });
    worker.postMessage({ ...task, port: port2 }, [port2]);

    let result: { value: unknown } | undefined;
    const receive = (message: WorkerMessage): void => {
      if ('value' in message) result = message;
      else print(message, backlog);
    };
    port1.on('message', receive);

    const errors: unknown[] = [];
    worker.on('error', (error) => errors.push(error));
    const kill = aborted(signal).subscribe(() => void worker.terminate());
    const code = await new Promise<number>((resolve) => worker.on('exit', resolve));
    kill.unsubscribe();
    for (let unread; (unread = receiveMessageOnPort(port1));) receive(unread.message as WorkerMessage);
    port1.close();

    if (result) return result.value as T;
    signal.throwIfAborted();
    throw errors.length > 0
      ? errors[0]
      : new Error(`The worker for ${url} exited with code ${code} before it gave a result`);
  });
}

function print({ stream, chunk, encoding }: WorkerOutput, backlog: Int32Array): void {
  process[stream].write(chunk, encoding);
  Atomics.sub(backlog, 0, 1);
  Atomics.notify(backlog, 0);
}

function readUrl(moduleUrl: URL | string): string {
  if (moduleUrl instanceof URL) return moduleUrl.href;
  if (typeof moduleUrl !== 'string' || !moduleUrl)
    refuse('moduleUrl', moduleUrl, "must be a URL or a path, such as new URL('./job.js', import.meta.url)");
  return /^(file|data):/.test(moduleUrl) ? moduleUrl : pathToFileURL(moduleUrl).href;
}
