import { pathToFileURL } from 'node:url';
import { MessageChannel, receiveMessageOnPort, Worker, type WorkerOptions } from 'node:worker_threads';
import { aborted } from '../clock/aborted.js';
import { checkOptions } from '../base/checks.js';
import { refuse } from '../base/ScheduleError.js';
import { type AnyTickWork, killable } from './killable.js';

/** Node's own options for a `Worker`. */
export type InWorkerOptions = Pick<
  WorkerOptions,
  'workerData' | 'env' | 'argv' | 'execArgv' | 'resourceLimits' | 'name'
>;

/**
 * What the worker runs. It is text so that it survives bundlers and serves both module formats, and it talks over a port
 * of its own so that the module may use `parentPort` freely. Exiting ends any timers that the module left.
 */
const BOOTSTRAP = `import('node:worker_threads').then(({ parentPort }) => parentPort.once('message', async ({ url, tick, port }) => {
  try {
    const { default: exported } = await import(url);
    const work = exported?.default ?? exported;
    if (typeof work !== 'function') throw new TypeError(url + ' must have a function as its default export');
    port.postMessage(await work(tick));
    process.exit();
  } catch (error) {
    // Node 20 would pass a DOMException on as an empty object.
    const { name, message } = Object(error);
    process.nextTick(() => { throw error instanceof DOMException ? Object.assign(new Error(message), { name }) : error; });
  }
}))`;

/**
 * Work that calls a module's default export with the tick, in a new worker thread for each run. Cancelling terminates the
 * thread, even in a busy loop. The tick and the result are copied as by `structuredClone`.
 *
 * @example
 * wallClockTick('1m').pipe(timeoutSwitch(inWorker(new URL('./report.js', import.meta.url)), '30s'));
 */
export function inWorker<T = unknown>(moduleUrl: URL | string, options: InWorkerOptions = {}): AnyTickWork<T> {
  checkOptions('inWorker', options, ['workerData', 'env', 'argv', 'execArgv', 'resourceLimits', 'name']);
  const url = readUrl(moduleUrl);

  return killable(async (tick: unknown, signal) => {
    const message = { url, tick: structuredClone(tick) };
    const { port1, port2 } = new MessageChannel();
    const worker = new Worker(BOOTSTRAP, { ...options, eval: true });
    worker.postMessage({ ...message, port: port2 }, [port2]);

    const errors: unknown[] = [];
    worker.on('error', (error) => errors.push(error));
    const kill = aborted(signal).subscribe(() => void worker.terminate());
    const code = await new Promise<number>((resolve) => worker.on('exit', resolve));
    kill.unsubscribe();
    const result = receiveMessageOnPort(port1);
    port1.close();

    if (result) return result.message as T;
    signal.throwIfAborted();
    throw errors.length > 0
      ? errors[0]
      : new Error(`The worker for ${url} exited with code ${code} before it gave a result`);
  });
}

function readUrl(moduleUrl: URL | string): string {
  if (moduleUrl instanceof URL) return moduleUrl.href;
  if (typeof moduleUrl !== 'string' || !moduleUrl)
    refuse('moduleUrl', moduleUrl, "must be a URL or a path, such as new URL('./job.js', import.meta.url)");
  return /^(file|data):/.test(moduleUrl) ? moduleUrl : pathToFileURL(moduleUrl).href;
}
