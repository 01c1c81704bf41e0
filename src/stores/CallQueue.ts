import { Observable } from 'rxjs';
import { Queue } from '../base/Queue.js';
import type { Clock, Timeline } from '../clock/Clock.js';
import { systemClock } from '../clock/systemClock.js';
import { MINUTE, SECOND } from '../time/units.js';
import { type Answer, Call, type CallOptions } from './Call.js';
import { Flight, type FlightEnd } from './Flight.js';
import type { Transport } from './Transport.js';

/** A request that was given up on still sits in the client. After this many in a row, further ones are spaced out. */
const MAX_UNANSWERED = 100;
/** Up to this many, urgent requests are a second apart at most, so that a lease's holder returns soon after an outage. */
const MAX_UNANSWERED_URGENT = 1000;

const queues = /* @__PURE__ */ new WeakMap<object, WeakMap<object, unknown>>();

/** The one queue that all calls along a transport share. */
export function callQueueOf<C extends { key: string }>(transport: Transport<C>, clock: Clock): CallQueue<C> {
  // The real clock and fake timers share a scheduler, and any other scheduler may have many `Clock` objects.
  const time = clock.setTimer === systemClock.setTimer ? clock : clock.scheduler;
  let byTime = queues.get(transport);
  if (!byTime) queues.set(transport, (byTime = new WeakMap()));
  let queue = byTime.get(time) as CallQueue<C> | undefined;
  if (!queue) byTime.set(time, (queue = new CallQueue(transport, clock.monotonic)));
  return queue;
}

/**
 * Sends calls in batches, with few requests in flight. The rest wait here and not in the client, so their timeouts have
 * not begun, urgent calls can pass them, and they can be withdrawn.
 */
export class CallQueue<C extends { key: string }> {
  private readonly urgent = new Queue<Call<C>>();
  private readonly followUps = new Queue<Call<C>>();
  private readonly ordinary = new Queue<Call<C>>();
  private inFlight = 0;
  private isSendDue = false;
  private lastSentAt = -Infinity;
  private unanswered = 0;
  /** When the first of the requests that have failed in a row did so. */
  private failingSince = Infinity;

  constructor(
    private readonly transport: Transport<C>,
    private readonly timeline: Timeline,
  ) {}

  /** Emits the answer and completes, or errors. Unsubscribing before the call is sent withdraws it. */
  call<T>(payload: C, options: CallOptions): Observable<Answer<T>> {
    return new Observable((subscriber) => {
      const call = this.add(payload, options);
      call.answer.then(
        (answer) => {
          subscriber.next(answer as Answer<T>);
          subscriber.complete();
        },
        (error: unknown) => subscriber.error(error),
      );
      return call;
    });
  }

  add(payload: C, options: CallOptions): Call<C> {
    const call = new Call(payload, options, this.timeline.now());
    (options.urgent ? this.urgent : options.followsUp ? this.followUps : this.ordinary).push(call);
    this.sendSoon();
    return call;
  }

  private sendSoon(): void {
    if (this.isSendDue) return;
    this.isSendDue = true;
    void Promise.resolve().then(() => {
      this.isSendDue = false;
      const { maxRequests } = this.transport;
      this.sendFrom(this.urgent, maxRequests * 1.5, this.unanswered < MAX_UNANSWERED_URGENT ? SECOND : MINUTE);
      this.sendFrom(this.followUps, maxRequests, MINUTE);
      this.sendFrom(this.ordinary, maxRequests, MINUTE);
    });
  }

  private sendFrom(waiting: Queue<Call<C>>, maxRequests: number, longestPause: number): void {
    while (waiting.size > 0 && this.inFlight < maxRequests) {
      const calls: Call<C>[] = [];
      while (waiting.size > 0 && calls.length < this.transport.batchSize) {
        const call = waiting.shift();
        if (call.isOpen) calls.push(call);
      }
      if (this.isPausing(longestPause)) calls.forEach((call) => call.timeOut());
      else if (calls.length > 0) void this.send(calls);
    }
  }

  /** The pause is a tenth of the outage so far, so the end of a short one is noticed soon. */
  private isPausing(longestPause: number): boolean {
    if (this.unanswered < MAX_UNANSWERED) return false;
    const now = this.timeline.now();
    return now < this.lastSentAt + Math.min((now - this.failingSince) / 10, longestPause);
  }

  private send(calls: Call<C>[]): Promise<void> {
    const flight: Flight<C> = new Flight(calls, this.timeline, (how) => this.onFlightEnd(how, flight.sentAt));
    this.inFlight++;
    this.lastSentAt = flight.sentAt;
    return this.transport.send(calls.map((call) => call.payload)).then(
      (outcomes) => {
        // Requests on a connection that was lost may never end, and must not count against a server that is back.
        this.unanswered = 0;
        flight.answer(outcomes);
      },
      (error: unknown) => {
        this.unanswered = Math.max(this.unanswered - 1, 0);
        flight.reject(error);
      },
    );
  }

  private onFlightEnd(how: FlightEnd, sentAt: number): void {
    this.inFlight--;
    if (how === 'timed out' || how === 'withdrawn') this.unanswered++;
    if (how === 'answered') this.failingSince = Infinity;
    else if (sentAt < this.failingSince) this.failingSince = Math.min(this.failingSince, this.timeline.now());
    else if (how !== 'withdrawn')
      [this.urgent, this.followUps, this.ordinary].forEach((waiting) => this.dropStale(waiting));
    this.sendSoon();
  }

  /** A second round of requests has failed. Calls that have waited through `timeout` of that fail without being sent. */
  private dropStale(waiting: Queue<Call<C>>): void {
    const now = this.timeline.now();
    while (waiting.size > 0) {
      const { isOpen, madeAt, options } = waiting.peek();
      if (isOpen && now < Math.max(madeAt, this.failingSince) + options.timeout) return;
      waiting.shift().timeOut();
    }
  }
}
