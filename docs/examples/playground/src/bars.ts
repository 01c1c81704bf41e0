/** A stretch of time on the chart. */
export interface Bar {
  id: number;
  /** The classes that style it. */
  kind: string;
  label: string;
  lane: number;
  start: number;
  /** `Infinity` while the end is not known. */
  end: number;
}

/** How far back the widest chart reaches. */
export const KEPT_MS = 30_000;
/** The stretch of the chart that a label covers. */
const LABEL_MS = 1_900;
/** More than can run at once, so a running bar never has to give way. */
const LANES = [0, 1, 2, 3, 4, 5];

/**
 * Puts a bar in the first free lane. With none free, it replaces the bar that would be out of the way soonest. It forgets
 * the bars that are out of sight, so the list stays small however fast they come.
 */
export function place(all: Bar[], added: Omit<Bar, 'lane'>): Bar[] {
  const bars = all.filter((bar) => bar.end > added.start - KEPT_MS);
  const clearAt = (bar: Bar) => Math.max(bar.end, bar.start + LABEL_MS);
  const inTheWay = bars.filter((bar) => clearAt(bar) > added.start);
  const free = LANES.find((lane) => inTheWay.every((bar) => bar.lane !== lane));
  if (free !== undefined) return [...bars, { ...added, lane: free }];

  const replaced = inTheWay.reduce((a, b) => (clearAt(b) < clearAt(a) ? b : a));
  return [...bars.filter((bar) => bar !== replaced), { ...added, lane: replaced.lane }];
}

/** Changes the bar that has this `id`. */
export function update(bars: Bar[], id: number, change: Partial<Bar>): Bar[] {
  return bars.map((bar) => (bar.id === id ? { ...bar, ...change } : bar));
}
