import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { firstValueFrom, of, Subject, take, toArray } from 'rxjs';
import { sleep, timeoutSwitch } from 'rxtick';
import { inProcess, inWorker, shutdownSignal } from 'rxtick/node';
import { describe, expect, it, vi } from 'vitest';
import { startNode } from '../support/runNode.js';
import { expectRefusal } from '../support/schedules.js';
import { tempFolder } from '../support/tempFolder.js';

const once = (work, tick = 0) => firstValueFrom(of(tick).pipe(timeoutSwitch(work)));
const node = (code, args = [], options = {}) => inProcess(process.execPath, ['-e', code, '--', ...args], options);
const until = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 20 });
const pidsIn = (file) => (existsSync(file) ? readFileSync(file, 'utf8').trim().split('\n').map(Number) : []);

/** A zombie is dead, though in a container nothing may ever reap it. */
function isAlive(pid) {
  if (process.platform !== 'linux')
    return /^[^Z]/.test(spawnSync('ps', ['-o', 'stat=', '-p', `${pid}`]).stdout.toString());
  try {
    return !readFileSync(`/proc/${pid}/stat`, 'utf8').includes(') Z');
  } catch {
    return false;
  }
}

describe('shutdownSignal', () => {
  async function interrupt(args, signal) {
    const program = startNode(['test/programs/shutdown.js', ...args]);
    await program.printed('started');
    program.child.kill(signal);
    await program.printed(signal);
    return program;
  }

  it.each(['SIGTERM', 'SIGINT', 'SIGQUIT'])(
    'lets a run finish after %s, and the process exit with 0',
    async (signal) => {
      const { done } = await interrupt(['2s', '1h'], signal);
      expect(await done).toMatchObject({ code: 0, stdout: `started\n${signal}\nok\n`, stderr: '' });
    },
  );

  it('lets drain cut off a run that is too long', async () => {
    const { done } = await interrupt(['1h', '500ms'], 'SIGTERM');
    expect(await done).toMatchObject({ code: 0, stdout: 'started\nSIGTERM\ncancelled\n' });
  });

  it('lets a second signal kill, and leaves no program behind', async () => {
    const pidFile = join(tempFolder(), 'pids');
    const { child, done } = await interrupt(['1h', '1h', pidFile], 'SIGTERM');
    await until(() => pidsIn(pidFile).length === 2);
    child.kill('SIGINT');
    expect((await done).signal).toBe('SIGINT');
    await until(() => !pidsIn(pidFile).some(isAlive));
  });

  it('shares one listener, and removes it', async () => {
    const all = Promise.all(Array.from({ length: 20 }, () => firstValueFrom(shutdownSignal(['SIGUSR2']))));
    expect(process.listenerCount('SIGUSR2')).toBe(1);
    process.emit('SIGUSR2');
    expect([await all, process.listenerCount('SIGUSR2')]).toEqual([Array(20).fill('SIGUSR2'), 0]);
  });

  it('tells a job that starts after the signal, and leaves the second signal its power', async () => {
    const code = `const { shutdownSignal } = require('rxtick/node');
      setTimeout(() => {}, 30_000);
      const second = (name) => (console.log(name), setImmediate(() => process.kill(process.pid, 'SIGINT')));
      shutdownSignal().subscribe(() => setImmediate(() => shutdownSignal().subscribe(second)));
      process.kill(process.pid, 'SIGTERM');`;
    expect(await startNode(['-e', code]).done).toMatchObject({ stdout: 'SIGTERM\n', signal: 'SIGINT' });
  });

  it('protects the last run of a finite source through until', async () => {
    const code = `const { sleep, timeoutConcat } = require('rxtick');
      const work = () => sleep(50).then(() => process.kill(process.pid, 'SIGTERM')).then(() => sleep(200));
      require('rxjs').of(1).pipe(timeoutConcat(work, { until: require('rxtick/node').shutdownSignal() })).subscribe((run) => console.log(run.status));`;
    expect(await startNode(['-e', code]).done).toMatchObject({ stdout: 'ok\n', code: 0 });
  });
});

describe('inProcess', () => {
  it('passes arguments as text, and gives the output', async () => {
    const args = ['$(echo no); *', '"a b"', 'ü\n'];
    const run = await once(
      node('console.log(JSON.stringify(process.argv.slice(1))); console.error(process.env.A)', args, {
        env: { A: 'b' },
      }),
    );
    expect(run.value).toEqual({ stdout: `${JSON.stringify(args)}\n`, stderr: 'b\n' });
  });

  it('takes arguments from the tick', async () => {
    expect(
      (
        await once(
          inProcess('echo', (tick) => [tick]),
          'hello',
        )
      ).value.stdout,
    ).toBe('hello\n');
  });

  it.each([
    [
      node('console.error("bad"); process.exit(3)'),
      { name: 'ProcessError', code: 3, stderr: 'bad\n', message: expect.stringMatching(/code 3\nbad$/) },
    ],
    [node('process.kill(process.pid, "SIGKILL")'), { code: null, signal: 'SIGKILL' }],
    [
      node('setInterval(() => console.log("123456"))', [], { maxOutput: 9 }),
      { stdout: '123456\n12', message: expect.stringContaining('maxOutput') },
    ],
    [node('console.log("x".repeat(2 ** 20))'), { message: expect.stringContaining('1048576 bytes') }],
    [node('setInterval(() => console.error("123456"))', [], { maxOutput: 9 }), { stderr: '123456\n12' }],
    [node('console.error("123456")', [], { maxOutput: 6 }), { message: expect.stringContaining('maxOutput') }],
    [node('console.error("x".repeat(600)); process.exit(1)'), { message: expect.stringMatching(/1\nx{499}$/) }],
    [inProcess('echo', () => [7]), { name: 'ScheduleError' }],
    [inProcess('rxtick-no-such-program'), { code: 'ENOENT' }],
    [inProcess('echo', [], { cwd: 'no/such/folder' }), { message: expect.stringContaining('no/such/folder') }],
  ])('fails with the cause (%#)', async (work, error) =>
    expect(await once(work)).toMatchObject({ status: 'failed', error }),
  );

  it.each(process.platform === 'linux' ? ['stay', 'detach'] : ['stay'])(
    'kills a stubborn program and its child (%s) before the next run starts',
    async (role) => {
      const pidFile = join(tempFolder(), 'pids');
      let aliveAtNextStart;
      const args = (tick) => {
        if (tick === 'first') return ['test/programs/stubborn.js', pidFile, role];
        aliveAtNextStart = pidsIn(pidFile).filter(isAlive);
        return ['-e', ''];
      };
      const ticks = new Subject();
      const runs = firstValueFrom(
        ticks.pipe(timeoutSwitch(inProcess(process.execPath, args, { killAfter: 300 })), take(3), toArray()),
      );
      ticks.next('first');
      await until(() => pidsIn(pidFile).length === 2);
      expect(pidsIn(pidFile).map(isAlive)).toEqual([true, true]);
      ticks.next('never started');
      ticks.next('last');
      expect((await runs).map((run) => run.status)).toEqual(['superseded', 'superseded', 'ok']);
      expect(aliveAtNextStart).toEqual([]);
    },
  );

  it('allows output of exactly maxOutput', async () => {
    expect((await once(node('console.log("123456")', [], { maxOutput: 7 }))).status).toBe('ok');
  });

  it("gives a cancelled program time to tidy up, and rejects with the signal's reason", async () => {
    const file = join(tempFolder(), 'state');
    const code = `const write = (text) => fs.writeFileSync(process.argv[1], text);
      process.on('SIGTERM', () => setTimeout(() => (write('tidied'), process.exit()), 200));
      setTimeout(() => {}, 60_000);
      write('ready');`;
    const controller = new AbortController();
    const result = node(code, [file], { killAfter: '30s' })(0, controller);
    await until(() => existsSync(file));
    controller.abort('enough');
    await expect(result).rejects.toBe('enough');
    expect(readFileSync(file, 'utf8')).toBe('tidied');
  });

  it('starts nothing for a run that is cancelled already', async () => {
    const args = vi.fn(() => []);
    await expect(inProcess('echo', args)(0, { signal: AbortSignal.abort('late') })).rejects.toBe('late');
    expect(args).not.toHaveBeenCalled();
  });

  it('lets runs that are not cancelled overlap', async () => {
    const work = inProcess('sleep', (tick) => [tick]);
    const controller = new AbortController();
    const long = work('600', controller);
    expect((await once(work, '0')).status).toBe('ok');
    controller.abort('over');
    await expect(long).rejects.toBe('over');
  });

  it('ends the run though a daemon that has escaped holds its output open', async () => {
    const code = `const daemon = child_process.spawn('sleep', ['600'], { detached: true, stdio: 'inherit' });
      daemon.unref();
      console.log(daemon.pid);`;
    const run = await once(node(code));
    expect(run.value.stdout).toMatch(/^\d+\n$/);
    process.kill(Number(run.value.stdout));
  });

  it('kills on the real clock under fake timers', async () => {
    vi.useFakeTimers();
    const runs = of('60', '0').pipe(timeoutSwitch(inProcess('sleep', (tick) => [tick])), toArray());
    const statuses = (await firstValueFrom(runs).finally(() => vi.useRealTimers())).map((run) => run.status);
    expect(statuses).toEqual(['superseded', 'ok']);
  });

  it('ends what a program leaves behind when it exits', async () => {
    const pidFile = join(tempFolder(), 'pids');
    const run = await once(
      inProcess(process.execPath, ['test/programs/stubborn.js', pidFile, 'leave'], { killAfter: 100 }),
    );
    expect([run.status, pidsIn(pidFile).map(isAlive)]).toEqual(['ok', [false, false]]);
  });
});

describe('inWorker', () => {
  function worker(code, options, name = 'a job #1.mjs') {
    const file = join(tempFolder(), name);
    writeFileSync(file, code);
    return inWorker(file, options);
  }

  it('gives the result, though the module leaves a timer and posts messages', async () => {
    const code = `import { parentPort, workerData } from 'node:worker_threads';
      export default async (tick) => { setInterval(() => {}, 1000); parentPort.postMessage('noise'); return [tick, workerData]; }`;
    expect((await once(worker(code, { workerData: 'data' }), { index: 1 })).value).toEqual([{ index: 1 }, 'data']);
  });

  it('finds the default export of compiled CommonJS', async () => {
    expect((await once(worker('exports.default = () => {};', {}, 'job.cjs'))).status).toBe('ok');
  });

  it.each([
    [
      'export default () => { throw Object.assign(new RangeError("no"), { code: 7 }); }',
      { name: 'RangeError', message: 'no', code: 7 },
    ],
    ['export default () => process.exit(2)', { message: expect.stringContaining('code 2') }],
    ['export default () => new Promise(() => {})', { message: expect.stringContaining('before it gave a result') }],
    ['export default () => () => {}', { message: expect.stringContaining('could not be cloned') }],
    ['export const other = 1', { message: expect.stringContaining('default export') }],
  ])('fails for %s', async (code, error) =>
    expect(await once(worker(code))).toMatchObject({ status: 'failed', error }),
  );

  it('takes a file URL as text', async () => {
    const url = new URL('../consumer/worker.mjs', import.meta.url).href;
    expect((await once(inWorker(url), 21)).value).toBe(42);
  });

  it("rejects with the signal's reason when it is cancelled", async () => {
    const controller = new AbortController();
    const result = worker('for (;;);')(0, controller);
    controller.abort('enough');
    await expect(result).rejects.toBe('enough');
  });

  it('leaves no thread behind for a tick that cannot be copied', async () => {
    const code = `require('rxtick/node').inWorker('job.js')(() => {}, new AbortController()).catch(({ name }) => console.log(name))`;
    expect(await startNode(['-e', code]).done).toMatchObject({ code: 0, stdout: 'DataCloneError\n' });
  });

  it('stops a busy loop before the next run starts', async () => {
    const counter = new Int32Array(new SharedArrayBuffer(4));
    const work = worker(
      'export default ({ counter, spin }) => { while (spin) Atomics.add(counter, 0, 1); return Atomics.load(counter, 0); }',
    );
    const ticks = new Subject();
    const runs = firstValueFrom(ticks.pipe(timeoutSwitch(work), take(2), toArray()));
    ticks.next({ counter, spin: true });
    await until(() => Atomics.load(counter, 0) > 0);
    ticks.next({ counter });
    const [first, second] = await runs;
    await sleep(100);
    expect([first.status, second.value]).toEqual(['superseded', Atomics.load(counter, 0)]);
  });
});

it.each([
  [() => inProcess('ls', '-l'), /list of text/],
  [() => inProcess('ls', [], { shell: true }), /"shell": is unknown/],
  [() => inProcess(''), /name or path/],
  [() => inWorker(() => {}), /URL or a path/],
  [() => shutdownSignal(['SIGKILL']), /can catch/],
  [() => shutdownSignal([]), /at least one/],
  [() => shutdownSignal(['TERM']), /such as SIGTERM/],
])('refuses %s', expectRefusal);
