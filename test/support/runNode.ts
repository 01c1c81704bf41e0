import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/**
 * Starts Node in the project's root, where `rxtick` is the built package. `done` resolves when it has exited, and
 * `printed(text)` when it has written that. One that is still there after `limit`, 50 s, is killed.
 */
export const startNode = (args, options) => startProgram(process.execPath, args, options);

/** As `startNode`, for any program. With `detached` it leads a process group, as a command in a terminal does. */
export function startProgram(command, args, { env = {}, cwd = root, detached = false, limit = 50_000 } = {}) {
  const child = spawn(command, args, {
    cwd,
    detached,
    env: { ...process.env, FORCE_COLOR: undefined, ...env },
    timeout: limit,
    killSignal: 'SIGKILL',
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const done = new Promise((resolve) => child.on('close', (code, signal) => resolve({ code, signal, ...output })));
  const printed = (text) =>
    new Promise((resolve, reject) => {
      const look = () => output.stdout.includes(text) && resolve(output.stdout);
      child.stdout.on('data', look);
      look();
      done.then(() => reject(new Error(`Exited without printing "${text}":\n${output.stdout}${output.stderr}`)));
    });
  return { child, done, printed };
}

/** What a program printed. It has to exit by itself, with 0 and nothing on stderr. */
export async function runNode(args, options) {
  const { code, signal, stdout, stderr } = await startNode(args, options).done;
  if (code !== 0 || stderr) throw new Error(`node ${args.join(' ')} ended with ${code ?? signal}:\n${stdout}${stderr}`);
  return stdout;
}
