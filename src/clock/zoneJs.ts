// What the clock has to know of zone.js, which Angular apps may load in place of the platform's timers.

interface Zone {
  get(key: string): unknown;
  wrap(callback: () => void, source: string): () => void;
  run<T>(action: () => T): T;
}

const zoneJs = (): { current?: Zone; root?: Zone } | undefined => (globalThis as { Zone?: object }).Zone;

export function currentZone(): Zone | undefined {
  return zoneJs()?.current;
}

/** Runs `action` where a timer that it starts keeps no Angular app from becoming stable. */
export function outsideZones<T>(action: () => T): T {
  return zoneJs()?.root?.run(action) ?? action();
}
