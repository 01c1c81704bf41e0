import { defer, forkJoin, map, type Observable, of, switchMap } from 'rxjs';
import type { LeaseRecord } from '../stores/lease/LeaseRecord.js';
import type { JobState } from './JobState.js';

/** Where a job was left. */
interface Progress {
  /** The occurrences up to this time are over, or were never due. */
  done: number;
  /** An occurrence of an earlier schedule, whose run may be going on or may have been interrupted. */
  owed?: LeaseRecord['unfinished'];
}

/** A job goes on from its mark, or from its last change of schedule if that is later. */
export function readProgress(state: JobState, setAt: number): Observable<Progress> {
  return defer(() => state.update()).pipe(
    switchMap((record) => forkJoin([of(record), state.readMark()])),
    switchMap(([{ createdAt = setAt, changedAt = -Infinity }, mark = createdAt]) => {
      if (changedAt <= mark) return of({ done: mark });
      return state.readLease().pipe(
        map((lease) => {
          const unfinished = lease?.unfinished;
          const isOwed = unfinished && unfinished.scheduledAt > mark && unfinished.scheduledAt <= changedAt;
          return { done: changedAt, owed: isOwed ? unfinished : undefined };
        }),
      );
    }),
  );
}
