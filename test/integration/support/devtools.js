import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findProgram } from './findProgram.js';

export const chromiumPath = () => process.env.CHROMIUM ?? findProgram('chromium', 'chromium');

const FLAGS = `--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
  --disable-component-update --disable-sync --disable-renderer-backgrounding --remote-debugging-pipe`.split(/\s+/);

/** Chromium over the bare DevTools protocol. Playwright keeps every page visible, and such a page cannot be frozen. */
export function launchBare() {
  const profile = mkdtempSync(join(tmpdir(), 'rxtick-chromium-'));
  const flags = [...FLAGS, `--user-data-dir=${profile}`, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])];
  const child = spawn(chromiumPath(), flags, { stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'] });
  const answers = [];
  let rest = '';
  child.stdio[4].setEncoding('utf8').on('data', (text) => {
    const messages = (rest + text).split('\0');
    rest = messages.pop();
    for (const message of messages.map((each) => JSON.parse(each))) answers[message.id]?.(message);
  });

  const send = (method, params, sessionId) =>
    new Promise((resolve, reject) => {
      const id = answers.push(({ result, error }) => (error ? reject(new Error(error.message)) : resolve(result))) - 1;
      child.stdio[3].write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
    });

  return {
    /** Opens a tab in front of the others, or with `newWindow` beside them. */
    async open(url, options) {
      const { targetId } = await send('Target.createTarget', { url: 'about:blank', ...options });
      const { sessionId } = await send('Target.attachToTarget', { targetId, flatten: true });
      const tab = {
        send: (method, params) => send(method, params, sessionId),
        close: () => send('Target.closeTarget', { targetId }),
        async evaluate(action, argument) {
          const { result, exceptionDetails } = await tab.send('Runtime.evaluate', {
            expression: `(${action})(${JSON.stringify(argument)})`,
            awaitPromise: true,
            returnByValue: true,
          });
          if (exceptionDetails) throw new Error(result.description);
          return result.value;
        },
      };
      await tab.send('Page.navigate', { url });
      return tab;
    },
    async close() {
      await Promise.all([once(child, 'exit'), send('Browser.close')]);
      rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
    },
  };
}
