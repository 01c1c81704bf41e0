import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import { describeSchedule, type Schedule } from 'rxtick';
import { warningsOf } from './warnings';

/** A schedule in one sentence, and what may surprise whoever wrote it. */
@Component({
  selector: 'app-explanation',
  changeDetection: ChangeDetectionStrategy.OnPush,
  styleUrl: './explanation.css',
  host: { role: 'status', 'aria-label': 'Meaning' },
  template: `
    <p>{{ sentence() }}</p>
    <ul aria-label="Warnings">
      @for (warning of warnings(); track warning) {
        <li>{{ warning }}</li>
      }
    </ul>
  `,
})
export class Explanation {
  readonly schedule = input.required<Schedule>();

  protected readonly sentence = computed(() => describeSchedule(this.schedule()));
  protected readonly warnings = computed(() => warningsOf(this.schedule(), Date.now()));
}
