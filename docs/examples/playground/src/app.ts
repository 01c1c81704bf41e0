import { ChangeDetectionStrategy, Component, computed, signal } from '@angular/core';
import { type Dialect, parseDuration, parseSchedule, ScheduleError } from 'rxtick';
import { Explanation } from './explanation';
import { Field } from './field';
import type { Job } from './job';
import { policies, type Policy } from './policies';
import { Polling } from './polling';
import { Timeline } from './timeline';
import { typed } from './typed';
import { Upcoming } from './upcoming';
import { SAMPLE_KEY } from './warnings';

const hostZone = Intl.DateTimeFormat().resolvedOptions().timeZone;

/** The form, and the job that it describes. */
@Component({
  selector: 'app-root',
  changeDetection: ChangeDetectionStrategy.OnPush,
  imports: [Explanation, Field, Polling, Timeline, Upcoming],
  templateUrl: './app.html',
  styleUrl: './app.css',
})
export class App {
  protected readonly examples = ['*/2 * * * * *', 'every weekday at 9am', '0 0 13 * fri', '15m'];
  protected readonly zones = [...new Set([hostZone, 'UTC', ...Intl.supportedValuesOf('timeZone')])];
  protected readonly dialects: (Dialect | undefined)[] = [undefined, 'quartz', 'spring', 'kubernetes', 'jenkins'];
  protected readonly policies: Policy[] = Object.values(policies);

  protected readonly timeZone = signal(hostZone);
  protected readonly dialect = signal<Dialect | undefined>(undefined);
  protected readonly schedule = typed('*/2 * * * * *', (text) =>
    parseSchedule(text, { timeZone: this.timeZone(), dialect: this.dialect(), hashKey: SAMPLE_KEY }),
  );
  protected readonly policy = signal<Policy>(policies.exhaust);
  protected readonly work = typed('1.5s', parseLength);
  protected readonly timeout = typed('3s', (text) => (text.trim() ? parseLength(text) : undefined));
  protected readonly unreliable = signal(true);

  protected readonly job = computed((): Job | undefined => {
    const [schedule, workMs] = [this.schedule.value(), this.work.value()];
    if (!schedule || !workMs || this.timeout.error()) return undefined;
    return { schedule, workMs, timeoutMs: this.timeout.value(), policy: this.policy(), unreliable: this.unreliable() };
  });
}

function parseLength(text: string): number {
  const ms = parseDuration(text);
  if (ms < 1) throw new ScheduleError(`duration "${text}": must be 1ms or more`);
  return ms;
}
