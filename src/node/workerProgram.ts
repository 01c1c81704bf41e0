export interface WorkerOutput {
  stream: 'stdout' | 'stderr';
  chunk: string | Uint8Array;
  encoding: BufferEncoding;
}

/** What the worker sends: any output, and then its result. */
export type WorkerMessage = WorkerOutput | { value: unknown };

/**
 * What `inWorker`'s thread runs. It is text so that it survives bundlers and serves both module formats. It talks over a port
 * of its own, so that the module may use `parentPort` freely. Exiting ends any timers that the module left.
 *
 * Node holds a worker's output back until the previous write is acknowledged, and loses it if the thread ends first. So each
 * write is sent at once. `backlog` counts the writes that are not printed yet, and the thread waits while there are many.
 */
export const WORKER_PROGRAM = `import('node:worker_threads').then(({ parentPort }) => parentPort.once('message', async ({ url, tick, port, backlog }) => {
  for (const stream of ['stdout', 'stderr']) {
    process[stream]._writev = (writes, done) => {
      for (const { chunk, encoding } of writes) {
        const unprinted = Atomics.add(backlog, 0, 1) + 1;
        port.postMessage({ stream, chunk, encoding });
        if (unprinted > 1000) Atomics.wait(backlog, 0, unprinted);
      }
      done();
    };
  }
  try {
    const { default: exported } = await import(url);
    const work = exported?.default ?? exported;
    if (typeof work !== 'function') throw new TypeError(url + ' must have a function as its default export');
    port.postMessage({ value: await work(tick) });
    process.exit();
  } catch (error) {
    // Node 20 would pass a DOMException on as an empty object.
    const { name, message } = Object(error);
    process.nextTick(() => { throw error instanceof DOMException ? Object.assign(new Error(message), { name }) : error; });
  }
}))`;
