import { formatDuration, type PollState } from 'rxtick';
import { type Bar, place, update } from './bars';

/** The poll's requests and the waits between them. A wait has the `id` of the request before it. */
export interface Traffic {
  requests: Bar[];
  waits: Bar[];
  count: number;
  state: PollState<string> | undefined;
}

const PAUSED = ', paused';

export const noTraffic: Traffic = { requests: [], waits: [], count: 0, state: undefined };

/** Adds the start of a request, a pause or a state of the poll to what the chart shows. */
export function recordTraffic(traffic: Traffic, event: 'request' | 'pause' | PollState<string>): Traffic {
  const now = Date.now();
  if (event === 'request') return started(traffic, now);
  if (event === 'pause') return paused(traffic);
  const { nextAt } = event;
  return { ...(nextAt === undefined ? traffic : ended(traffic, event, nextAt, now)), state: event };
}

function started({ requests, waits, count, state }: Traffic, now: number): Traffic {
  // Only a refresh starts a request while another is going.
  const wasRunning = requests.at(-1)?.end === Infinity;
  const earlier = wasRunning ? update(requests, count, { kind: 'cancelled', label: 'cancelled', end: now }) : requests;
  return {
    requests: place(earlier, { id: count + 1, kind: 'running', label: 'running', start: now, end: Infinity }),
    waits: update(waits, count, { end: now }),
    count: count + 1,
    state,
  };
}

function ended(traffic: Traffic, { error, failures }: PollState<string>, nextAt: number, now: number): Traffic {
  const { requests, waits, count } = traffic;
  const status = error instanceof Response ? error.status : undefined;
  const outcome = failures ? { kind: 'failed', label: `failed ${status ?? ''}` } : { kind: 'ok', label: 'ok' };
  const reason = status === 429 ? 'ban' : failures ? 'backoff' : 'period';
  const label = `${reason} ${formatDuration(Math.round((nextAt - now) / 1000) * 1000)}`;
  return {
    ...traffic,
    requests: update(requests, count, { ...outcome, end: now }),
    waits: place(waits, { id: count, kind: `wait ${reason}`, label, start: now, end: Infinity }),
  };
}

/** A wait that is going on lasts at least as long as the pause. */
function paused(traffic: Traffic): Traffic {
  const wait = traffic.waits.at(-1);
  if (wait?.end !== Infinity || wait.label.endsWith(PAUSED)) return traffic;
  return { ...traffic, waits: update(traffic.waits, wait.id, { label: wait.label + PAUSED }) };
}
