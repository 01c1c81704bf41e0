import { show } from '../base/ScheduleError.js';
import type { Clock } from '../clock/Clock.js';
import { formatDuration } from '../time/formatDuration.js';
import { HOUR, MINUTE } from '../time/units.js';

/** A mark further ahead of the clock than this is not skew between replicas, but a clock that is or was wrong. */
const MAX_LEAD = 5 * MINUTE;
const REPORT_EVERY = HOUR;

/** Notices a mark that is far in the future, and reports it once an hour. */
export class FutureMarkCheck {
  private reportedAt = -Infinity;

  constructor(
    private readonly key: string,
    private readonly clock: Clock,
    private readonly onError: (error: unknown) => void,
  ) {}

  isFarAhead(mark: number): boolean {
    const lead = mark - this.clock.now();
    if (lead <= MAX_LEAD) return false;
    const now = this.clock.monotonic.now();
    if (now >= this.reportedAt + REPORT_EVERY) {
      this.reportedAt = now;
      const by = formatDuration(Math.min(Math.round(lead / 1000) * 1000, Number.MAX_SAFE_INTEGER));
      this.onError(
        new Error(
          `The mark of ${show(this.key)} is ${by} in the future, and no tick can raise it until then. If this machine's clock is behind, correct it and keep the mark. Only if a clock that was ahead wrote the mark, call store.delete(key)`,
        ),
      );
    }
    return true;
  }
}
