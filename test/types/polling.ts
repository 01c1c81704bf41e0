// Compiled against the built package, never run.
import { type Observable, of, Subject } from 'rxjs';
import { fixedDelay, lease, memoryStore, poll, type PollState, type RunOptions } from 'rxtick';
import { inAngular } from 'rxtick/angular';
import { pageHidden, pageOffline, shareAcrossTabs } from 'rxtick/browser';
import { expectTypeOf } from 'vitest';

const count = poll(async () => 1, '1s', { pauseWhen: [pageHidden(), pageOffline()], refreshOn: new Subject<void>() });
expectTypeOf(count.pipe(shareAcrossTabs('count'), inAngular())).toEqualTypeOf<Observable<PollState<number>>>();
expectTypeOf(count.pipe(inAngular({ serverWait: '1s' }))).toEqualTypeOf<Observable<PollState<number> | undefined>>();
expectTypeOf(
  poll(
    (_, { signal }) => of({ done: signal.aborted }),
    ({ value }) => !value?.done && '1s',
  ),
).toEqualTypeOf<Observable<PollState<{ done: boolean }>>>();

declare const shared: RunOptions;
fixedDelay(() => 1, '1s', shared);

// @ts-expect-error replicas do not share a loop
fixedDelay(() => 1, '1s', { lease: lease(memoryStore(), 'job') });
// @ts-expect-error nor a poll
poll(() => 1, '1s', { lease: lease(memoryStore(), 'job') });
// @ts-expect-error poll has no drain
poll(() => 1, '1s', { drain: '1s' });
// @ts-expect-error poll has no cleanup
poll(() => 1, '1s', { cleanup: '1s' });
// @ts-expect-error only poll pauses
fixedDelay(() => 1, '1s', { pauseWhen: pageHidden() });
