// Renders pages that poll on the server, with zone.js or without, and prints the text of each. It must then exit by itself.
import { once } from 'node:events';
import { createServer } from 'node:http';

const [detection, build] = process.argv.slice(2);
if (detection === 'zone') await import('zone.js/node');
await import('@angular/compiler');
const ng = await import('@angular/core');
const { HttpClient, provideHttpClient, withFetch } = await import('@angular/common/http');
const { rxResource, toSignal } = await import('@angular/core/rxjs-interop');
const { bootstrapApplication } = await import('@angular/platform-browser');
const { provideServerRendering, renderApplication } = await import('@angular/platform-server');
const { of } = await import('rxjs');
const { poll } = await import('rxtick');
const { inAngular } = await import('rxtick/angular');
const { pageHidden, pageOffline, shareAcrossTabs } = await import('rxtick/browser');
if (build === 'production') ng.enableProdMode();

let answered = 0;
const server = createServer(({ url }, response) => {
  if (url !== '/never') setTimeout(() => response.writeHead(url === '/ok' ? 200 : 503).end(`${++answered}`), 20);
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const origin = `http://127.0.0.1:${server.address().port}`;

/** `HttpClient` holds the render by itself, and `fetch` does not. */
const clients = {
  HttpClient: (injector, url) => injector.get(HttpClient).get(url),
  fetch: (_, url, signal) => fetch(url, { signal }).then((response) => response.json()),
};

const readers = {
  toSignal(states) {
    const state = toSignal(states(), { initialValue: { value: 'loading' } });
    return () => state().value ?? state().error.status;
  },
  rxResource(states) {
    const { error, value } = rxResource({ stream: states });
    return () => error()?.message ?? (value() ? (value().value ?? value().error.status) : 'loading');
  },
};

async function render(reader, { client = 'HttpClient', path, serverWait = '1h', until }) {
  const Page = ng.Component({ selector: 'app-root', template: '[{{ text() }}]', host: { id: `${Math.random()}` } })(
    class {
      injector = ng.inject(ng.Injector);
      text = reader(() =>
        poll((_, { signal }) => clients[client](this.injector, origin + path, signal), 1, {
          pauseWhen: [pageHidden(), pageOffline()],
          until,
        }).pipe(shareAcrossTabs('page'), inAngular({ injector: this.injector, serverWait })),
      );
    },
  );
  const providers = [
    provideServerRendering(),
    provideHttpClient(withFetch()),
    detection === 'zone' ? ng.provideZoneChangeDetection() : ng.provideZonelessChangeDetection(),
  ];
  const start = (context) => bootstrapApplication(Page, { providers }, context);
  return /\[(.*)\]/.exec(await renderApplication(start, { document: '<app-root></app-root>' }))[1];
}

const pages = [
  { path: '/ok' },
  { path: '/ok', client: 'fetch' },
  { path: '/down' },
  { path: '/never', serverWait: '50ms' },
  { path: '/never', serverWait: '50ms', client: 'fetch' },
  { path: '/ok', until: of('stopped') },
];
for (const [name, reader] of Object.entries(readers)) {
  const texts = [];
  for (const page of pages) texts.push(await render(reader, page));
  console.log(`${name}: ${texts.join(' ')}`);
}
server.close().closeAllConnections();
