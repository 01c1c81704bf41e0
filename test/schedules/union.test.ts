import fc from 'fast-check';
import { at, every, parseSchedule, union } from 'rxtick';
import { expect, it } from 'vitest';
import { following, utc } from '../support/schedules.js';

const range = (length) => Array.from({ length }, (_, i) => i);

it('gives the earliest answer of its members, however it is built and in whatever order it is asked', () => {
  const groups = fc.array(fc.array(fc.array(fc.nat(200), { maxLength: 3 }), { maxLength: 20 }), { size: 'medium' });
  const questions = fc.array(fc.integer({ min: -1, max: 201 }), { minLength: 30 });
  const property = fc.property(groups, questions, (groups, questions) => {
    const members = groups.map((group) => group.map((times) => at(...times)));
    const merged = members.reduce((all, group) => union(all, union(...group)), union());
    const sorted = groups.flat(2).sort((a, b) => a - b);

    expect(questions.map((after) => merged.next(after))).toEqual(
      questions.map((after) => sorted.find((time) => time > after)),
    );
    expect(following(merged, -1, Infinity)).toEqual([...new Set(sorted)]);
    expect(merged.toJSON().schedules).toEqual(members.flat().map((member) => member.toJSON()));
  });
  fc.assert(property, { seed: 2027, numRuns: 60 });
});

it('leaves a union as it was when another is made from it', () => {
  const first = union(...range(16).map((time) => at(time)));
  expect(following(union(first, at(100)), 14, 3)).toEqual([15, 100]);
  expect(following(first, 14, 3)).toEqual([15]);
});

it.each([
  ['at once', (members) => union(...members)],
  ['one member at a time', (members) => members.reduce((all, member) => union(all, member))],
])('built %s, it asks few of 9,999 members at each step, even when it is walked in two places', (_, build) => {
  let asked = 0;
  const merged = build(range(9999).map((time) => ({ next: (after) => (asked++, after < time ? time : undefined) })));
  merged.next(0);
  merged.next(5000);
  asked = 0;
  for (const step of range(1000))
    expect([merged.next(step), merged.next(5000 + step)]).toEqual([step + 1, step + 5001]);
  expect(asked / 2000).toBeLessThan(20);
});

it('stores and opens 9,999 members that were added one at a time', () => {
  const merged = range(9999).reduce((all, offset) => union(all, every('1h', { offset, ...utc })), union());
  expect(following(parseSchedule(JSON.stringify(merged)), 9997, 2)).toEqual([9998, 3_600_000]);
});

it('opens stored JSON of any length', () => {
  const long = at(...range(1000).map((i) => `2027-01-01T00:00:00.${String(i).padStart(3, '0')}Z`));
  const text = JSON.stringify(union(long, at(5)), undefined, 1).replaceAll('\n', ' '.repeat(10_000));
  expect(text.length).toBeGreaterThan(10_000_000);
  expect(parseSchedule(text).toJSON()).toEqual(union(long, at(5)).toJSON());
});
