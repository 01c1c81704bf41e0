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

/** A job goes on from its mark, or from when it got its schedule if that is later. */
export function readProgress(state: JobState, setAt: number): Observable<Progress> {
  // `forget` removes the record first. Reading it last never pairs an old record with a missing mark, which would replay all.
  return defer(() => state.readMark()).pipe(
    switchMap((mark) => forkJoin([state.update(), of(mark)])),
    switchMap(([{ createdAt = setAt, changedAt = createdAt }, mark = createdAt]) => {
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
