import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import { toObservable, toSignal } from '@angular/core/rxjs-interop';
import { of, scan, startWith, switchMap } from 'rxjs';
import { manualTick } from 'rxtick';
import { inAngular } from 'rxtick/angular';
import { Chart } from './chart';
import { noHistory, record, type Status } from './history';
import { type Job, runJob } from './job';

/** Runs a job, anew whenever it changes, and draws its ticks and runs as they happen. */
@Component({
  selector: 'app-timeline',
  changeDetection: ChangeDetectionStrategy.OnPush,
  imports: [Chart],
  templateUrl: './timeline.html',
  styleUrl: './panel.css',
})
export class Timeline {
  readonly job = input.required<Job | undefined>();

  protected readonly statuses: Status[] = ['ok', 'failed', 'timeout', 'superseded', 'skipped'];
  protected readonly manual = manualTick();

  protected readonly history = toSignal(
    toObservable(this.job).pipe(
      switchMap((job) =>
        job ? runJob(job, this.manual).pipe(scan(record, noHistory), startWith(noHistory)) : of(noHistory),
      ),
      inAngular(),
    ),
    { initialValue: noHistory },
  );

  protected readonly hint = computed(() => {
    if (!this.job()) return 'Stopped until the error above is fixed.';
    return this.history() === noHistory ? 'Waiting for a tick.' : '';
  });
}
