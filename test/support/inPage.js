// What the snippets that run in a page need: a document, a server and a clock.
import { JSDOM } from 'jsdom';
import { VirtualClock } from 'rxtick/testing';

/**
 * Calls `action` in a page, in virtual time. `fetch` gives `answer(url)`, and `page.requests` lists the URLs that it was
 * asked for.
 */
export async function inPage(action, answer) {
  const { window } = new JSDOM('<main></main>', { url: 'http://localhost/', pretendToBeVisual: true });
  const { document } = window;
  const requests = [];
  const fetch = async (url) => (requests.push(url), answer(url));
  for (const [name, value] of Object.entries({
    window,
    document,
    navigator: window.navigator,
    Node: window.Node,
    fetch,
  }))
    Object.defineProperty(globalThis, name, { value, configurable: true });

  function setHidden(hidden) {
    Object.defineProperty(document, 'visibilityState', { value: hidden ? 'hidden' : 'visible', configurable: true });
    document.dispatchEvent(new window.Event('visibilitychange'));
  }

  const clock = new VirtualClock({ startAt: new Date(2027, 0, 1, 9, 0, 30) });
  await clock.run(() => action({ element: document.querySelector('main'), clock, requests, setHidden }));
  window.close();
}
