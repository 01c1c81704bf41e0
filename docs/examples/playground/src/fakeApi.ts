import { sleep } from 'rxtick';

/** What is wrong with the API at the moment. */
export interface Faults {
  slow: boolean;
  failing: boolean;
  limited: boolean;
  offline: boolean;
}

export const RETRY_AFTER_SECONDS = 10;

/** Asks a server inside the page for the time. Like any work for `poll`, it throws a response that is not ok. */
export async function loadTime(faults: () => Faults, signal: AbortSignal): Promise<string> {
  await sleep(faults().slow ? '3s' : '500ms', { signal });
  const { offline, limited, failing } = faults();
  if (offline) throw new TypeError('Failed to fetch');
  if (limited) throw new Response(null, { status: 429, headers: { 'Retry-After': `${RETRY_AFTER_SECONDS}` } });
  if (failing) throw new Response(null, { status: 500 });
  return new Date().toLocaleTimeString('en-GB');
}
