import { catchError, defer, filter, type Observable, of, repeat } from 'rxjs';
import { waitUntil } from '../clock/waitUntil.js';
import type { Group } from './Group.js';
import { type JobRecord, staleAt } from './JobRecord.js';
import type { JobState } from './JobState.js';

/** If the store stays away for these tries, about a minute, the record that was last seen decides. */
const RETRIES = 6;

/**
 * Emits the record each time that it finds that no run has been `ok` for `staleAfter`. It looks at the record only when the job could have become
 * stale, so it also sees the runs of other replicas. It keeps no process alive.
 *
 *     ok runs:  --o--o-----------o-----------
 *     output:   ----------r----r------r----r-      `staleAfter` is 5
 */
export function watchStale(group: Group, name: string, state: JobState, staleAfter: number): Observable<JobRecord> {
  const { clock } = group;
  const read = defer(() => state.update()).pipe(
    group.retrying<JobRecord>(name, RETRIES, true),
    catchError(() => of(state.record)),
  );
  const nextLook = (): Observable<void> => {
    const [now, due] = [clock.now(), staleAt(state.record, staleAfter)];
    return waitUntil(clock, due > now ? Math.min(due, now + staleAfter) : now + staleAfter, true);
  };
  return read.pipe(
    repeat({ delay: nextLook }),
    filter((record) => staleAt(record, staleAfter) <= clock.now()),
  );
}
