import { once } from 'node:events';
import { createServer } from 'node:http';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { root } from '../../support/runNode.js';
import { chromiumPath } from './devtools.js';

export const launchChromium = () => chromium.launch({ executablePath: chromiumPath(), args: ['--disable-quic'] });

/**
 * Serves on a free loopback port. `respond(path)` gives `[content type, body]`, or nothing for a 404. Requests below /api go
 * to `api(request, response)`.
 */
export async function serve(respond, api) {
  const server = createServer((request, response) => {
    if (api && request.url.startsWith('/api')) return api(request, response);
    const [type, body] = respond(new URL(request.url, 'http://localhost').pathname) ?? [];
    response.writeHead(type ? 200 : 404, { 'content-type': type ?? 'text/plain' }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}/`, close: () => server.close().closeAllConnections() };
}

/** Serves a blank page on which `rx` holds RxJS and the built `rxtick` and `rxtick/browser`, bundled with no Node shim. */
export async function serveLibrary(api) {
  const { outputFiles } = await build({
    stdin: {
      contents:
        'export * from "rxjs"; export * from "rxtick"; export { every } from "rxtick"; export * from "rxtick/browser";',
      resolveDir: root,
    },
    bundle: true,
    platform: 'browser',
    globalName: 'rx',
    write: false,
  });
  const page = '<!doctype html><meta charset="utf-8"><script src="/rx.js"></script>';
  return serve((path) => ({ '/': ['text/html', page], '/rx.js': ['text/javascript', outputFiles[0].text] })[path], api);
}
