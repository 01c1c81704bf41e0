import { components, SOURCE } from './components.js';
import { provideHttpClient } from '@angular/common/http';
import { createEnvironmentInjector, EnvironmentInjector, NgZone } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { BehaviorSubject, map, NEVER, switchMap, throwError, zip } from 'rxjs';
import { intervalTick, timeoutSwitch, wallClockTick } from 'rxtick';
import { inAngular } from 'rxtick/angular';
import { VirtualClock } from 'rxtick/testing';
import { describe, expect, it, onTestFinished, vi } from 'vitest';

export async function startApp(component, source, changeDetection) {
  document.body.innerHTML = '<app-root></app-root>';
  const app = await bootstrapApplication(component, {
    providers: [changeDetection, provideHttpClient(), { provide: SOURCE, useValue: source }],
  });
  onTestFinished(() => app.destroyed || app.destroy());
  return app;
}

export const shows = (text) => vi.waitUntil(() => document.body.textContent === text, { timeout: 20_000, interval: 5 });

/** What holds with zone.js and without. The apps run on real timers, and nothing here triggers change detection. */
export function browserCases(changeDetection) {
  describe.each(Object.entries(components))('an OnPush component with %s', (_, component) => {
    it('is stable while the schedule waits, also after ticks, and shows each value', async () => {
      // Each tick waits until the one before it has been seen, so a busy machine cannot miss one.
      const seen = new BehaviorSubject(0);
      const source = zip(intervalTick([200, 50, 50, '1d']), seen).pipe(map(([{ index }]) => `tick ${index}`));
      const app = await startApp(component, source, changeDetection());
      await app.whenStable();
      for (const index of [0, 1, 2]) {
        await shows(`tick ${index}`);
        await app.whenStable();
        seen.next(0);
      }
    });

    it('stops its timers and aborts its work when destroyed', async () => {
      const signals = [];
      const scheduler = new VirtualClock();
      const source = intervalTick(10, { scheduler }).pipe(
        timeoutSwitch((_, { signal }) => (signals.push(signal), NEVER), { timeout: '1h', scheduler }),
        map((run) => run.status),
      );
      const app = await startApp(component, source, changeDetection());
      await scheduler.advanceBy(20);
      await shows('superseded');
      expect(scheduler.pending).toBe(2);
      app.components[0].destroy();
      expect([scheduler.pending, signals.map(({ aborted }) => aborted)]).toEqual([0, [true, true]]);
    });
  });

  it('is stable after an event in the zone has switched the schedule', async () => {
    const period = new BehaviorSubject('1d');
    const source = period.pipe(switchMap((each) => wallClockTick(each).pipe(map(() => each))));
    const app = await startApp(components.toSignal, source, changeDetection());
    app.injector.get(NgZone).run(() => period.next('100ms'));
    await shows('100ms');
    await app.whenStable();
  });

  it('takes an injector outside an injection context, passes errors, and completes on destroy', async () => {
    const app = await startApp(components.toSignal, NEVER, changeDetection());
    const injector = createEnvironmentInjector([], app.injector.get(EnvironmentInjector));
    const events = [];
    const observer = { error: (error) => events.push(error), complete: () => events.push('complete') };
    throwError(() => 'error')
      .pipe(inAngular({ injector }))
      .subscribe(observer);
    const ticks = wallClockTick('1d').pipe(inAngular({ injector }));
    ticks.subscribe(observer);
    injector.destroy();
    ticks.subscribe(observer);
    expect(events).toEqual(['error', 'complete', 'complete']);
    expect(() => inAngular()).toThrow(/injection context/);
  });
}
