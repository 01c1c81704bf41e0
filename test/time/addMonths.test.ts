import { TZDate } from '@date-fns/tz/date';
import { addMonths } from 'date-fns/addMonths';
import fc from 'fast-check';
import { every } from 'rxtick';
import { expect, it } from 'vitest';

it('counts months from an anchor as date-fns does, also from the end of a month', () => {
  const anchors = fc
    .tuple(fc.integer({ min: 1890, max: 2410 }), fc.nat(11), fc.integer({ min: -3, max: 2 }), fc.nat(86_399_999))
    .map(([year, month, day, time]) => Date.UTC(year, month, day) + time);
  fc.assert(
    fc.property(anchors, fc.integer({ min: 1, max: 50 }), fc.nat(30), (from, months, steps) => {
      const nth = (n) => addMonths(new TZDate(from, 'UTC'), n * months).getTime();
      const schedule = every({ months }, { from, timeZone: 'UTC' });
      expect([schedule.next(nth(steps) - 1), schedule.next(nth(steps))]).toEqual([nth(steps), nth(steps + 1)]);
    }),
    { seed: 1, numRuns: 500 },
  );
});

it('has no second occurrence for a step that leaves the calendar', () => {
  expect(every({ years: 270_000 }, { from: 0, timeZone: 'UTC' }).next(0)).toBeUndefined();
});
