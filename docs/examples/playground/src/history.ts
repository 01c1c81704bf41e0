import type { Run } from 'rxtick';
import { type Bar, KEPT_MS, place, update } from './bars';
import type { JobEvent } from './job';

export type Status = Run<void>['status'];

export interface History {
  ticks: { id: number; at: number }[];
  bars: Bar[];
  counts: Partial<Record<Status, number>>;
}

const MAX_TICKS = 100;

export const noHistory: History = { ticks: [], bars: [], counts: {} };

/** Adds an event of the job to what the timeline shows. */
export function record(history: History, event: JobEvent): History {
  const { id, at } = event;
  const { ticks, bars, counts } = history;

  switch (event.kind) {
    case 'tick':
      return { ...history, ticks: [...ticks.filter((tick) => tick.at > at - KEPT_MS), { id, at }].slice(-MAX_TICKS) };
    case 'start':
      return { ...history, bars: place(bars, { id, kind: 'running', label: 'running', start: at, end: Infinity }) };
    case 'end': {
      const { status } = event.run;
      const ended = { kind: status, label: status, end: at };
      return {
        ticks,
        bars: bars.some((bar) => bar.id === id) ? update(bars, id, ended) : place(bars, { id, start: at, ...ended }),
        counts: { ...counts, [status]: (counts[status] ?? 0) + 1 },
      };
    }
  }
}
