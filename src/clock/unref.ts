import { refuse } from '../base/ScheduleError.js';

/** Every function that makes ticks takes this option. */
export interface UnrefOptions {
  /**
   * With `true`, waiting for a tick does not keep a Node process alive, and neither does that tick's wait in `jitter`.
   * It is ignored where timers cannot be unreferenced, as in browsers.
   */
  unref?: boolean | undefined;
}

export function readUnref({ unref = false }: UnrefOptions): boolean {
  return typeof unref === 'boolean' ? unref : refuse('unref', unref, 'must be true or false');
}

/** Lets Node exit while `timer` is pending. */
export function unrefTimer(timer: unknown): void {
  (timer as { unref?(): void } | undefined)?.unref?.();
}
