// @vitest-environment jsdom
import 'zone.js';
import 'zone.js/testing';
import { browserCases, startApp } from './browserCases.js';
import { pollCases } from './pollCases.js';
import { components, SOURCE } from './components.js';
import { destroyPlatform, NgZone, provideZoneChangeDetection } from '@angular/core';
import { fakeAsync, TestBed, tick } from '@angular/core/testing';
import { BrowserTestingModule, platformBrowserTesting } from '@angular/platform-browser/testing';
import { firstValueFrom, interval, map, NEVER, Subject, switchMap } from 'rxjs';
import { sleep, timeoutSwitch, wallClockTick } from 'rxtick';
import { inAngular } from 'rxtick/angular';
import { expect, it, onTestFinished, vi } from 'vitest';

browserCases(provideZoneChangeDetection);
pollCases(provideZoneChangeDetection);

it('runs what is above it outside the zone, even a plain RxJS timer, and delivers inside', async () => {
  const app = await startApp(components.toSignal, NEVER, provideZoneChangeDetection());
  const { injector } = app;
  const zone = injector.get(NgZone);
  const places = interval(5).pipe(
    map(NgZone.isInAngularZone),
    inAngular({ injector }),
    map((above) => [above, NgZone.isInAngularZone()]),
  );
  zone.run(() => places.subscribe());
  expect(await zone.run(() => firstValueFrom(places))).toEqual([false, true]);
  await app.whenStable();

  // Without inAngular, that timer is what keeps an app from becoming stable.
  const plain = zone.run(() => interval(5).subscribe());
  expect(await Promise.race([app.whenStable().then(() => 'stable'), sleep(200).then(() => 'busy')])).toBe('busy');
  plain.unsubscribe();
});

it.each(['error', 'complete'])('delivers %s inside the zone', async (kind) => {
  const { injector } = await startApp(components.toSignal, NEVER, provideZoneChangeDetection());
  const [source, places] = [new Subject(), []];
  source.pipe(inAngular({ injector })).subscribe({ [kind]: () => places.push(NgZone.isInAngularZone()) });
  source[kind]();
  expect(places).toEqual([true]);
});

it('keeps work outside the zone from inside a switchMap', async () => {
  const { injector } = await startApp(components.toSignal, NEVER, provideZoneChangeDetection());
  const period = new Subject();
  const job = (each) => wallClockTick(each).pipe(timeoutSwitch(NgZone.isInAngularZone), inAngular({ injector }));
  const run = firstValueFrom(period.pipe(switchMap(job)));
  injector.get(NgZone).run(() => period.next('10ms'));
  expect((await run).value).toBe(false);
});

it('gives each subscriber ticks in its own zone, also after a jump', async () => {
  const zone = (await startApp(components.toSignal, NEVER, provideZoneChangeDetection())).injector.get(NgZone);
  const inBoth = (when) =>
    Promise.all(
      ['run', 'runOutsideAngular'].map((how) =>
        zone[how](() => firstValueFrom(wallClockTick(when).pipe(map(NgZone.isInAngularZone)))),
      ),
    );
  expect(await inBoth('20ms')).toEqual([true, false]);

  const afterJump = inBoth('1d');
  const { now } = Date;
  vi.spyOn(Date, 'now').mockImplementation(() => now() + 2 * 86_400_000);
  onTestFinished(() => vi.restoreAllMocks());
  expect(await afterJump).toEqual([true, false]);
});

it('is driven by fakeAsync and tick', () => {
  destroyPlatform();
  TestBed.initTestEnvironment(BrowserTestingModule, platformBrowserTesting());
  const inProxyZone = Zone.current.fork(new Zone.ProxyZoneSpec());
  inProxyZone.run(
    fakeAsync(
      () => {
        const work = ({ index }) => new Promise((resolve) => index === 0 && setTimeout(resolve, 5000));
        const source = wallClockTick('1m').pipe(
          timeoutSwitch(work, '30s'),
          map((run) => `${run.status} ${run.durationMs}`),
        );
        tick(60_000 - (Date.now() % 60_000));
        TestBed.configureTestingModule({
          providers: [provideZoneChangeDetection(), { provide: SOURCE, useValue: source }],
        });
        const fixture = TestBed.createComponent(components['the async pipe']);
        fixture.detectChanges();
        const after = (ms) => (tick(ms), fixture.detectChanges(), fixture.nativeElement.textContent);
        expect([after(64_999), after(1), after(85_000)]).toEqual(['', 'ok 5000', 'timeout 30000']);
        fixture.destroy();
      },
      { flush: false },
    ), // fails the test if a timer is left
  );
});
