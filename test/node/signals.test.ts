// One request to stop often reaches a process more than once. It must count once, and a real second one must still kill.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { root, runNode, startNode, startProgram } from '../support/runNode.js';
import { tempFolder } from '../support/tempFolder.js';

const SERVICE = join(root, 'test/programs/shutdown.js');

async function interrupted(signal, { run = '2s', env = {} } = {}) {
  const program = startNode([SERVICE, run, '1h'], { env });
  await program.printed('started');
  program.child.kill(signal);
  await program.printed(signal);
  return program;
}

const finished = (signal) => ({ code: 0, stdout: `started\n${signal}\nok\n`, stderr: '' });

describe.concurrent('the run finishes', () => {
  it.each(['before', 'after'])('with signal-exit loaded %s rxtick listens', async (SIGNAL_EXIT) => {
    const { done } = await interrupted('SIGTERM', { env: { SIGNAL_EXIT } });
    expect(await done).toMatchObject(finished('SIGTERM'));
  });

  it.each(['SIGINT', 'SIGTERM'])('when a parent passes Ctrl-C on as %s', async (echo) => {
    const { child, done } = await interrupted('SIGINT');
    child.kill(echo);
    expect(await done).toMatchObject(finished('SIGINT'));
  });

  it('when the echo waits behind a blocked event loop', async () => {
    const { child, done } = await interrupted('SIGINT', { run: '3s', env: { SIGNAL_EXIT: 'after', BLOCK: '1500' } });
    child.kill('SIGINT');
    expect(await done).toMatchObject(finished('SIGINT'));
  });

  it('when a library tidies up and then raises the signal again', async () => {
    const library = `process.once('SIGTERM', () => setTimeout(() => process.kill(process.pid, 'SIGTERM'), 20))`;
    const NODE_OPTIONS = `--import data:text/javascript,${encodeURIComponent(library)}`;
    const { done } = await interrupted('SIGTERM', { env: { NODE_OPTIONS } });
    expect(await done).toMatchObject(finished('SIGTERM'));
  });
});

describe('under npm start', () => {
  async function pressCtrlC(run) {
    const cwd = tempFolder();
    writeFileSync(join(cwd, 'package.json'), JSON.stringify({ scripts: { start: `node "${SERVICE}" ${run} 1h` } }));
    const program = startProgram('npm', ['start', '--silent', '--script-shell', 'bash'], { cwd, detached: true });
    // A terminal signals the whole group, and npm passes its own signal on to the script. Two that arrive together would
    // merge into one, so npm is held back until the script has seen the first.
    const press = () => process.kill(-program.child.pid, 'SIGINT');
    await program.printed('started');
    program.child.kill('SIGSTOP');
    press();
    await program.printed('SIGINT').finally(() => program.child.kill('SIGCONT'));
    return { ...program, press };
  }

  it('one Ctrl-C lets the run finish', async () => {
    const { done } = await pressCtrlC('2s');
    expect(await done).toMatchObject({ code: 0, stdout: finished('SIGINT').stdout });
  });

  it('a second Ctrl-C kills', async () => {
    const { press, done } = await pressCtrlC('40s');
    await pause(1500);
    press();
    expect(await done).toMatchObject({ signal: 'SIGINT', stdout: 'started\nSIGINT\n' });
  });
});

describe.concurrent('a second signal kills', () => {
  it.each([
    ['SIGTERM', 'SIGTERM', {}],
    ['SIGINT', 'SIGTERM', {}],
    ['SIGINT', 'SIGINT', { SIGNAL_EXIT: 'after' }],
  ])('%s, and after a second %s (%o)', async (first, second, env) => {
    const { child, done } = await interrupted(first, { run: '1h', env });
    await pause(1500);
    child.kill(second);
    expect((await done).signal).toBe(second);
  });

  it('though the program has faked its timers', async () => {
    const code = `const { shutdownSignal } = require('rxtick/node');
      const later = setTimeout;
      later(() => {}, 30_000);
      globalThis.setTimeout = globalThis.setImmediate = () => {};
      shutdownSignal().subscribe(() => later(() => process.kill(process.pid, 'SIGTERM'), 1000));
      process.kill(process.pid, 'SIGTERM');`;
    expect((await startNode(['-e', code]).done).signal).toBe('SIGTERM');
  });

  it('at once, if it is one that the program did not ask to catch', async () => {
    const code = `setTimeout(() => {}, 30_000);
      require('rxtick/node').shutdownSignal(['SIGINT']).subscribe(() => process.kill(process.pid, 'SIGTERM'));
      process.kill(process.pid, 'SIGINT');`;
    expect((await startNode(['-e', code]).done).signal).toBe('SIGTERM');
  });
});

it('holds one listener for many jobs, and nothing that keeps the process alive', async () => {
  const code = `const { shutdownSignal } = require('rxtick/node');
    const alive = setTimeout(() => {}, 30_000);
    for (let job = 0; job < 20; job++) shutdownSignal().subscribe();
    shutdownSignal().subscribe(() => setImmediate(() => {
      clearTimeout(alive);
      console.log(process.listenerCount('SIGINT'), process.getActiveResourcesInfo().includes('Timeout'));
    }));
    process.kill(process.pid, 'SIGINT');`;
  expect(await runNode(['-e', code])).toBe('1 false\n');
});

it('lets a test emit the signal with signal-exit loaded', async () => {
  const code = `require('rxtick/node').shutdownSignal().subscribe(console.log);
    require('signal-exit').onExit(() => {});
    process.emit('SIGTERM');
    setTimeout(() => console.log('alive'), 100);`;
  expect(await runNode(['-e', code])).toBe('SIGTERM\nalive\n');
});
