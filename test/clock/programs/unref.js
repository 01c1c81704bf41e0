// Prints whether each source holds the process, without and with `unref`. Those with `unref` stay subscribed to the end.
import { of } from 'rxjs';
import * as rxtick from 'rxtick';

const { fixedDelay, intervalTick, jitter, memoryStore, poll, resumeTick, skipMissed, switchSchedule } = rxtick;
const { timeoutExhaust, wallClockTick } = rxtick;
const work = async () => {};
const failing = { ...memoryStore(), get: () => Promise.reject(new Error('away')), advance: work, delete: work };
const withBacklog = (options) => ({ ...options, since: Date.now() - 5000 });

const sources = {
  wallClockTick: (options) => wallClockTick('@yearly', options),
  intervalTick: (options) => intervalTick('1h', options),
  switchSchedule: (options) => of('1h', '@yearly').pipe(switchSchedule(options)),
  resumeTick: (options) => resumeTick(memoryStore(), 'key', '@yearly', options),
  'resumeTick in an outage': (options) => resumeTick(failing, 'key', '@yearly', { ...options, onError() {} }),
  fixedDelay: (options) => fixedDelay(work, '1h', options),
  poll: (options) => poll(work, '1h', options),
  'jitter after skipMissed': (options) =>
    wallClockTick('1s', withBacklog(options)).pipe(skipMissed(), jitter('9d', { seed: 1 })),
  'jitter after intervalTick': (options) =>
    intervalTick('1h', { ...options, immediate: true }).pipe(jitter('9d', { seed: 1 })),
  'a run in progress': (options) =>
    wallClockTick('@yearly', { ...options, immediate: true }).pipe(timeoutExhaust(() => new Promise(() => {}), '1h')),
};

const timersThatHold = () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length;
const holds = {};
for (const [name, source] of Object.entries(sources)) {
  holds[name] = [];
  for (const unref of [undefined, true]) {
    const subscription = source({ unref }).subscribe();
    await new Promise((resolve) => setTimeout(resolve, 20));
    await new Promise(setImmediate);
    holds[name].push(timersThatHold() > 0);
    if (!unref || name === 'a run in progress') subscription.unsubscribe();
  }
}
console.log(JSON.stringify(holds));
