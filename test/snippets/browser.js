import assert from 'node:assert/strict';
import { inPage } from '../support/inPage.js';

export const showClock = (showClock) =>
  inPage(async ({ element, clock, setHidden }) => {
    const subscription = showClock(element);
    assert.equal(element.textContent, '09:00');
    await clock.advanceBy('30s');
    assert.equal(element.textContent, '09:01');
    setHidden(true);
    await clock.advanceBy('10m');
    assert.equal(element.textContent, '09:01');
    setHidden(false);
    assert.equal(element.textContent, '09:11');
    subscription.unsubscribe();
  });
