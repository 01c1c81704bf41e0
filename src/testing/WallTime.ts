import { Subject } from 'rxjs';
import type { ClockJump } from '../clock/Clock.js';
import { checkOptions } from '../base/checks.js';
import { readLocalTime } from '../time/LocalTime.js';
import { type InstantInput, readInstant } from '../time/readInstant.js';

/**
 * The options of `VirtualClock` and `WallClockTestScheduler`.
 *
 * @example
 * new VirtualClock({ startAt: '2027-01-01T09:00', timeZone: 'Asia/Tokyo' });
 */
export interface TestClockOptions {
  /** What the wall clock shows at first. Default: 1970-01-01T00:00Z. */
  startAt?: InstantInput | undefined;
  /** The zone in which to read text that has no offset. Default: the host's. */
  timeZone?: string | undefined;
}

/** The wall clock of a test: its monotonic clock, plus a lead that jumps change. */
export class WallTime {
  readonly jumps = new Subject<ClockJump>();
  private lead: number;

  constructor(private readonly options: TestClockOptions) {
    checkOptions('test clock', options, ['startAt', 'timeZone']);
    this.lead = this.read('startAt', options.startAt ?? 0);
  }

  at(elapsed: number): number {
    return this.lead + elapsed;
  }

  jump(byMs: number, elapsed: number): void {
    this.lead += byMs;
    this.jumps.next({ at: this.at(elapsed), byMs });
  }

  read(subject: string, instant: InstantInput): number {
    return readInstant(subject, instant, () => readLocalTime(this.options));
  }
}
