import { from, type Observable, type ObservableInput } from 'rxjs';
import { refuse } from '../base/ScheduleError.js';

/** RxJS's `from`, with an error that names the argument. */
export function readNotifier<T>(subject: string, input: ObservableInput<T>): Observable<T> {
  try {
    // To RxJS, text is a stream of characters.
    if (typeof input === 'object') return from(input);
  } catch {
    // Refused below.
  }
  return refuse(subject, input, 'must be an Observable or a promise');
}
