import { type MonoTypeOperatorFunction, of, switchMap } from 'rxjs';
import { checkOptions } from '../base/checks.js';
import { extraCauseOf, type Tick } from '../sources/Tick.js';
import { admitTicks } from './admitTicks.js';
import { MarkClient } from './MarkClient.js';
import { readStoreSettings, STORE_OPTIONS, type StoreOptions } from './StoreOptions.js';
import { checkStore, type TickStore } from './TickStore.js';

/**
 * Passes a tick only in the one process that raised the mark to it, so the tick runs at most once. If the store fails or
 * hangs, the tick is dropped, `onError` is told, and the schedule goes on. Use `lease` if no run may be lost, or if runs
 * must not overlap.
 *
 *     ticks:      --a--b--c--d--
 *     replica 1:  --a--------d--
 *     replica 2:  -----b--c-----
 *
 * Put it directly before the policy: a tick that is claimed and then dropped runs nowhere. A tick from `immediate`, or from
 * `manualTick`'s `tick()` with no time, does not move the mark.
 */
export function claimTick<T extends Tick = Tick>(
  store: TickStore,
  key: string,
  options: StoreOptions = {},
): MonoTypeOperatorFunction<T> {
  checkStore(store, key);
  checkOptions('claimTick', options, STORE_OPTIONS);
  const settings = readStoreSettings(key, options);

  return admitTicks('claimTick', settings, (clock) => {
    const mark = new MarkClient(store, settings, clock);
    return (tick) => {
      const cause = extraCauseOf(tick);
      if (cause === 'manual') return undefined;
      if (cause === undefined) return mark.raise(tick.scheduledAt);
      // On the job's own mark, this claim would pass over an occurrence that still waits in a jitter or a replay.
      const immediateMark = new MarkClient(store, { ...settings, key: `rxtick:immediate:${key}` }, clock);
      return mark
        .isBelow(tick.scheduledAt)
        .pipe(switchMap((isNew) => (isNew ? immediateMark.raise(tick.scheduledAt) : of(false))));
    };
  });
}
