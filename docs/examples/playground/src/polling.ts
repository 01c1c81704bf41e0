import { ChangeDetectionStrategy, Component, computed, signal } from '@angular/core';
import { toObservable, toSignal } from '@angular/core/rxjs-interop';
import { combineLatest, filter, map, merge, scan, share, Subject } from 'rxjs';
import { poll } from 'rxtick';
import { inAngular } from 'rxtick/angular';
import { Chart, type Row } from './chart';
import { type Faults, loadTime, RETRY_AFTER_SECONDS } from './fakeApi';
import { noTraffic, recordTraffic } from './traffic';

/** Polls a fake API that the user can break, and draws each request and each wait. */
@Component({
  selector: 'app-polling',
  changeDetection: ChangeDetectionStrategy.OnPush,
  imports: [Chart],
  templateUrl: './polling.html',
  styleUrls: ['./panel.css', './polling.css'],
})
export class Polling {
  protected readonly switches: { fault: keyof Faults; name: string; effect: string }[] = [
    { fault: 'slow', name: 'Slow', effect: 'An answer takes 3s' },
    { fault: 'failing', name: 'Failing', effect: '500: the wait doubles, up to 8s' },
    { fault: 'limited', name: 'Rate-limited', effect: `429, with Retry-After: ${RETRY_AFTER_SECONDS}` },
    { fault: 'offline', name: 'Offline', effect: 'The poll pauses' },
  ];
  protected readonly refreshes = new Subject<void>();

  private readonly faults = signal<Faults>({ slow: false, failing: false, limited: false, offline: false });
  private readonly offline = toObservable(computed(() => this.faults().offline));
  private readonly requests = new Subject<'request'>();

  private readonly states = poll((_, { signal }) => this.load(signal), '2s', {
    timeout: '5s',
    maxBackoff: '8s',
    pauseWhen: this.offline,
    refreshOn: this.refreshes,
  }).pipe(share());

  /** Emits when the page goes offline, and for each wait that begins while it is. */
  private readonly pauses = combineLatest([this.offline, this.states]).pipe(
    filter(([offline]) => offline),
    map(() => 'pause' as const),
  );

  protected readonly traffic = toSignal(
    merge(this.requests, this.states, this.pauses).pipe(scan(recordTraffic, noTraffic), inAngular()),
    { initialValue: noTraffic },
  );

  protected readonly rows = computed((): Row[] => [
    { name: 'Requests', bars: this.traffic().requests, lanes: 1 },
    { name: 'Waits', bars: this.traffic().waits, lanes: 1 },
  ]);

  protected setFault(fault: keyof Faults, isOn: boolean): void {
    this.faults.update((faults) => ({ ...faults, [fault]: isOn }));
  }

  private load(signal: AbortSignal): Promise<string> {
    this.requests.next('request');
    return loadTime(this.faults, signal);
  }
}
