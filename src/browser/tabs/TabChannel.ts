import { filter, fromEvent, map, type Observable } from 'rxjs';
import { isRecord } from '../../base/checks.js';
import type { Progress } from '../../runs/polling/handover.js';

/** A value that the leader has emitted. Its `serial` is higher than that of every value before it. */
export type Shared<T> = Progress<T> & { serial: number };

/** What tabs tell one another. A tab that joins says `hello`, and each tab that has a value gives it as an `answer`. */
export type Message<T> =
  | { type: 'hello' | 'refresh' | 'complete' }
  | { type: 'next' | 'answer'; shared: Shared<T> }
  | { type: 'error'; error: unknown };

/** A `BroadcastChannel` that passes on only the messages that it can read. */
export class TabChannel<T> {
  readonly messages: Observable<Message<T>>;
  private readonly channel: BroadcastChannel;

  constructor(name: string) {
    this.channel = new BroadcastChannel(name);
    this.messages = fromEvent<MessageEvent<unknown>>(this.channel, 'message').pipe(
      map(({ data }) => data),
      filter(isMessage<T>),
    );
  }

  post(message: Message<T>): void {
    this.channel.postMessage(message);
  }

  unsubscribe(): void {
    this.channel.close();
  }
}

function isMessage<T>(data: unknown): data is Message<T> {
  if (!isRecord(data)) return false;
  const { type, shared } = data;
  if (type === 'next' || type === 'answer')
    return isRecord(shared) && 'value' in shared && Number.isFinite(shared.serial);
  return type === 'error' ? 'error' in data : type === 'hello' || type === 'refresh' || type === 'complete';
}
