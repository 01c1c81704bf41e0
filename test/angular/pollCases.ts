import { shows, startApp } from './browserCases.js';
import { onPush, SOURCE } from './components.js';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { HttpClient } from '@angular/common/http';
import { inject, Injector, NgZone, signal } from '@angular/core';
import { rxResource, toSignal } from '@angular/core/rxjs-interop';
import { Subject } from 'rxjs';
import { poll, sleep } from 'rxtick';
import { inAngular } from 'rxtick/angular';
import { describe, expect, it, onTestFinished, vi } from 'vitest';

const TEMPLATE = `{{ state()?.value ?? 'loading' }} {{ state()?.error?.status ?? 'fine' }}`;

// In these components SOURCE holds the arguments of the poll.
const components = {
  toSignal: onPush(
    TEMPLATE,
    class {
      given = inject(SOURCE);
      http = inject(HttpClient);
      state = toSignal(
        poll(() => this.http.get(this.given.url()), this.given.period, this.given.options).pipe(inAngular()),
      );
    },
  ),
  rxResource: onPush(
    TEMPLATE,
    class {
      given = inject(SOURCE);
      http = inject(HttpClient);
      injector = inject(Injector);
      state = rxResource({
        params: this.given.url,
        stream: ({ params }) =>
          poll(() => this.http.get(params), this.given.period, this.given.options).pipe(
            inAngular({ injector: this.injector, serverWait: '1s' }),
          ),
      }).value;
    },
  ),
};

/** A server that answers each request when the test says so. */
async function startServer() {
  const requests = [];
  const server = createServer((request, response) => {
    response.setHeader('access-control-allow-origin', '*').setHeader('access-control-expose-headers', 'retry-after');
    requests.push({ path: request.url, response });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const request = (index) => vi.waitUntil(() => requests[index]?.response, { timeout: 20_000, interval: 5 });
  return { origin: `http://127.0.0.1:${server.address().port}`, requests, request };
}

/** `poll` over the real `HttpClient`, with zone.js and without. */
export function pollCases(changeDetection) {
  async function start(component, period) {
    const server = await startServer();
    const [url, refreshOn] = [signal(`${server.origin}/a`), new Subject()];
    const app = await startApp(component, { url, period, options: { refreshOn } }, changeDetection());
    const refresh = () => app.injector.get(NgZone).run(() => refreshOn.next());
    return { ...server, app, url, refresh };
  }

  describe.each(Object.entries(components))('poll through %s', (_, component) => {
    it('shows each answer, keeps the value through a failure, and aborts the request on destroy', async () => {
      const { app, request, requests } = await start(component, 10);
      await shows('loading fine');
      (await request(0)).end('1');
      await shows('1 fine');
      (await request(1)).writeHead(500).end();
      await shows('1 500');
      (await request(2)).end('2');
      await shows('2 fine');

      const aborted = once(await request(3), 'close');
      app.components[0].destroy();
      await aborted;
      await sleep(100);
      expect(requests).toHaveLength(4);
    });

    it('is stable between requests, also after a refresh from inside the zone, and obeys Retry-After', async () => {
      const { app, request, requests, refresh } = await start(component, ({ failures }) => (failures ? 1 : '1h'));
      (await request(0)).end('1');
      await shows('1 fine');
      await app.whenStable();

      refresh();
      (await request(1)).writeHead(429, { 'retry-after': 3600 }).end();
      await shows('1 429');
      await app.whenStable();
      refresh();
      await sleep(100);
      expect(requests).toHaveLength(2);
    });
  });

  it("starts again when rxResource's params change, and aborts the request for the old ones", async () => {
    const { request, requests, url, origin } = await start(components.rxResource, '1h');
    const aborted = once(await request(0), 'close');
    url.set(`${origin}/b`);
    await aborted;
    (await request(1)).end('2');
    await shows('2 fine');
    expect(requests.map(({ path }) => path)).toEqual(['/a', '/b']);
  });
}
