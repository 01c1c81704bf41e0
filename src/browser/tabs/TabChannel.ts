import { filter, fromEvent, map, type Observable } from 'rxjs';
import { isRecord } from '../../base/checks.js';
import type { Progress } from '../../runs/polling/handover.js';
import type { PollState } from '../../runs/polling/PollState.js';

/**
 * A value that the leader has emitted. Its `serial` is higher than that of every value before it. `served` is the stamp
 * of the latest refresh that a run has started for.
 */
export type Shared<T> = Progress<T> & { serial: number; served?: number };

/** What tabs tell one another. A tab that joins says `hello`, and each tab that has a value gives it as an `answer`. */
export type Message<T> =
  | { type: 'hello' | 'complete' }
  | { type: 'refresh'; stamp: number }
  | { type: 'next' | 'answer'; shared: Shared<T> | undefined }
  | { type: 'error'; error: unknown };

/** A `BroadcastChannel` that passes on only the messages that it can read. */
export class TabChannel<T> {
  readonly messages: Observable<Message<T>>;
  private readonly channel: BroadcastChannel;

  constructor(name: string, ofPoll: boolean) {
    this.channel = new BroadcastChannel(name);
    this.messages = fromEvent<MessageEvent<unknown>>(this.channel, 'message').pipe(
      map(({ data }) => data),
      filter((data) => isMessage<T>(data, ofPoll)),
    );
  }

  post(message: Message<T>): void {
    this.channel.postMessage(message);
  }

  unsubscribe(): void {
    this.channel.close();
  }
}

function isMessage<T>(data: unknown, ofPoll: boolean): data is Message<T> {
  if (!isRecord(data)) return false;
  const { type, shared } = data;
  if (type === 'next' || type === 'answer') return shared === undefined || isShared(shared, ofPoll);
  if (type === 'refresh') return Number.isFinite(data.stamp);
  return type === 'error' ? 'error' in data : type === 'hello' || type === 'complete';
}

/** Another version of the page may share something else under the same name. A poll can go on only from a poll's state. */
function isShared(shared: unknown, ofPoll: boolean): boolean {
  if (!isRecord(shared) || !('value' in shared) || ![shared.serial, shared.served ?? 0].every(Number.isFinite))
    return false;
  const { value, rest } = shared as Partial<Progress<Partial<PollState<unknown>>>>;
  return !ofPoll || [value?.failures, ...(rest ? [rest.from, rest.ms, rest.banMs] : [])].every(Number.isFinite);
}
