import assert from 'node:assert/strict';
import { inPage } from '../support/inPage.js';

/** Starts the component as an app, whose `HttpClient` gets `answer(url)` as JSON. */
function inApp(component, answer, action) {
  async function start(page) {
    const { enableProdMode, reflectComponentType } = await import('@angular/core');
    const { provideHttpClient, withFetch } = await import('@angular/common/http');
    const { bootstrapApplication } = await import('@angular/platform-browser');
    enableProdMode();
    page.element.append(document.createElement(reflectComponentType(component).selector));
    const app = await bootstrapApplication(component, { providers: [provideHttpClient(withFetch())] });
    async function textAfter(time) {
      app.tick();
      await page.clock.advanceBy(time);
      await app.whenStable();
      return page.element.textContent;
    }
    await action({ ...page, textAfter, view: app.components[0] });
    app.destroy();
  }
  return inPage(start, (url) => Response.json(answer(url)));
}

export function Orders(Orders) {
  const orders = [];
  return inApp(
    Orders,
    () => (orders.push('order'), orders),
    async ({ textAfter }) =>
      assert.deepEqual([await textAfter('1s'), await textAfter('10s')], ['Orders: 1', 'Orders: 2']),
  );
}

export const Weather = (Weather) =>
  inApp(
    Weather,
    (url) => (url.endsWith('city=Oslo') ? 'rain' : 'sun'),
    async ({ textAfter, view }) => {
      assert.equal(await textAfter('1s'), 'Oslo: rain');
      view.instance.city.set('Rome');
      assert.equal(await textAfter('1s'), 'Rome: sun');
    },
  );
