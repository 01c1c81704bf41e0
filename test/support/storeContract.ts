import { randomBytes, randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, it, onTestFinished, vi } from 'vitest';
import { systemClock } from '../../src/clock/systemClock.js';
import { dispatcherOf } from '../../src/stores/Dispatcher.js';

/** Users have stored marks like these. Add to the fixtures; never change them. */
export const fixture = JSON.parse(readFileSync('test/fixtures/marks-v1.json', 'utf8'));
export const recordFixture = JSON.parse(readFileSync('test/fixtures/records-v1.json', 'utf8'));

const long = randomBytes(10_000).toString('hex');
// prettier-ignore
const AWKWARD_KEYS = [
  'job', 'Job', 'job ', '.', '..', '../job', '/job', 'a/b', 'a\\b', 'a%2Fb', 'a:b', 'C:\\job', 'NUL', '*', '{a}', '__proto__',
  "'; DROP TABLE rxtick_marks; --", '"', '\\"', '$1', "') redis.call('FLUSHALL') --", 'a\nb', 'a\\nb', 'a\0b', 'a\\u0000b',
  '\u00e9', 'e\u0301', '夜間', '🕰', '\ud800', '\ud801', '\ufffd', 'NULL', 'a,b', `${long}a`, `${long}b`,
];

/**
 * What every `TickStore` does. `open()` gives another handle on the same marks. Each of `damages` spoils the mark of the
 * key that it is given, and `plant()` stores the fixture without the store's help. `expectFixture()` checks that the store
 * holds just what `plant()` would have stored.
 */
export function storeContract(open, { damages = [], plant, expectFixture } = {}) {
  it('only ever raises a mark, until it is deleted', async () => {
    const [store, key] = [open(), randomUUID()];
    expect(await store.get(key)).toBeUndefined();
    const steps = [
      [-5, true],
      [0, true],
      [0, false],
      [9, true],
      [10, true],
      [9, false],
      [10.5, true],
      [253_402_300_799_999, true],
    ];
    for (const [mark, raised] of steps) expect([mark, await store.advance(key, mark)]).toEqual([mark, raised]);
    expect(await open().get(key)).toBe(253_402_300_799_999);
    await store.delete(key);
    await store.delete(key);
    expect([await store.get(key), await store.advance(key, 0), await store.get(key)]).toEqual([undefined, true, 0]);
  });

  it('lets one of many win, for a first mark and for a later one', async () => {
    const [stores, key] = [Array.from({ length: 12 }, open), randomUUID()];
    for (const mark of [1, 2, 3]) {
      const won = await Promise.all(stores.map((store) => store.advance(key, mark)));
      expect(won.filter(Boolean)).toHaveLength(1);
    }
    const won = await Promise.all(stores.map((store, i) => store.advance(key, 100 + ((i * 5) % 12))));
    expect([won[7], await stores[0].get(key)]).toEqual([true, 111]);
  });

  it('keeps awkward keys apart', async () => {
    const store = open();
    for (const [i, key] of AWKWARD_KEYS.entries())
      expect([key, await store.get(key), await store.advance(key, i)]).toEqual([key, undefined, true]);
    for (const [i, key] of AWKWARD_KEYS.entries()) {
      expect(await store.get(key)).toBe(i);
      await store.delete(key);
    }
  });

  it('refuses a bad key or time, and keeps the mark', async () => {
    const [store, key] = [open(), randomUUID()];
    await store.advance(key, 1);
    for (const mark of [NaN, Infinity, '2', undefined])
      await expect(store.advance(key, mark)).rejects.toThrow(/epoch milliseconds/);
    for (const method of ['get', 'advance', 'delete']) await expect(store[method]('', 1)).rejects.toThrow(/key/);
    expect(await store.get(key)).toBe(1);
  });

  it.for(damages)('names the key and the remedy for a damaged mark (%#)', async (damage) => {
    const [store, key] = [open(), randomUUID()];
    await store.advance(key, 1);
    await damage(key);
    const message = new RegExp(`${key}.*damaged.*store.delete`);
    await expect(store.advance(key, 2)).rejects.toThrow(message);
    await expect(store.get(key)).rejects.toThrow(message);
    await store.delete(key);
    expect(await store.advance(key, 1)).toBe(true);
  });

  if (!plant) return;
  it('opens format 1', async () => {
    await plant();
    const { key, mark } = fixture;
    const store = open();
    expect([await store.get(key), await store.advance(key, mark), await store.advance(key, mark + 1)]).toEqual([
      mark,
      false,
      true,
    ]);
  });

  it('writes format 1, so older replicas can share the store', async () => {
    const store = open();
    await store.delete(fixture.key);
    await store.advance(fixture.key, 1);
    await store.advance(fixture.key, fixture.mark);
    await expectFixture();
  });
}

const read = (store, key) => store.swap(key, undefined, undefined);
const textOf = async (record) => (await record)?.text;

/** What every `RecordStore` does. The arguments are like those of `storeContract`, but for records. */
export function recordContract(open, { damages = [], plant } = {}) {
  it('swaps a record only from the expected text', async () => {
    const [store, key] = [open(), randomUUID()];
    const steps = [
      // expected, next, and the text afterwards
      [undefined, undefined, undefined],
      ['a', 'b', undefined],
      ['', 'b', undefined],
      ['a', undefined, undefined],
      [undefined, 'a', 'a'],
      [undefined, 'b', 'a'],
      ['A', 'b', 'a'],
      ['b', undefined, 'a'],
      ['a', '', ''],
      [undefined, 'b', ''],
      ['', 'b', 'b'],
      ['b', undefined, undefined],
      [undefined, 'c', 'c'],
    ];
    for (const [expected, next, after] of steps) {
      const given = await textOf(store.swap(key, expected, next));
      expect([expected, next, given, await textOf(read(open(), key))]).toEqual([expected, next, after, after]);
    }
  });

  it('lets one of many swap, and shows the others what won', async () => {
    const [stores, key] = [Array.from({ length: 12 }, open), randomUUID()];
    let current;
    for (const round of [1, 2, 3]) {
      const texts = await Promise.all(stores.map((store, i) => textOf(store.swap(key, current, `${round} ${i}`))));
      current = await textOf(read(stores[0], key));
      expect([current[0], texts]).toEqual([`${round}`, Array(12).fill(current)]);
    }
  });

  it('counts the age from the last write, which a read or a refusal is not', async () => {
    const [store, key] = [open(), randomUUID()];
    const expectAge = async (record, least, since) => {
      const { age } = await record;
      expect(age).toBeGreaterThanOrEqual(least);
      expect(age).toBeLessThanOrEqual(performance.now() - since + 5);
    };
    const created = performance.now();
    await store.swap(key, undefined, 'a');
    await pause(100);
    for (const [expected, next] of [['a', 'a'], ['b', 'c'], [undefined, 'c'], []])
      await expectAge(store.swap(key, expected, next), 95, created);
    const replaced = performance.now();
    await expectAge(store.swap(key, 'a', 'b'), 0, replaced);
    await expectAge(read(store, key), 0, replaced);
  });

  it.each([3_600_000, -3_600_000])(
    "does not age a record by the caller's clock, which is off by %d ms",
    async (skew) => {
      const [store, key] = [open(), randomUUID()];
      await store.swap(key, undefined, 'a');
      await pause(20);
      const realNow = Date.now;
      const skewed = vi.spyOn(Date, 'now').mockImplementation(() => realNow() + skew);
      onTestFinished(() => skewed.mockRestore());
      const { age } = await read(store, key);
      expect([age >= 15, age < 60_000]).toEqual([true, true]);
    },
  );

  it('keeps awkward keys and texts as they are, and apart from the marks', async () => {
    const store = open();
    const textFor = (key) => (key.isWellFormed() && !key.includes('\0') ? key : JSON.stringify(key));
    for (const key of AWKWARD_KEYS) await store.swap(key, undefined, textFor(key));
    for (const key of AWKWARD_KEYS) {
      expect(await store.get(key)).toBeUndefined();
      await store.delete(key);
      expect(await textOf(read(store, key))).toBe(textFor(key));
      expect(await store.swap(key, textFor(key), undefined)).toBeUndefined();
    }
  });

  it('refuses a bad key, and text that not every store can keep', async () => {
    const [store, key] = [open(), randomUUID()];
    for (const text of [1, null, 'a\0b', '\ud800']) {
      await expect(store.swap(key, undefined, text)).rejects.toThrow(/next/);
      await expect(store.swap(key, text, 'a')).rejects.toThrow(/expected/);
    }
    await expect(store.swap('', undefined, 'a')).rejects.toThrow(/key/);
    expect(await read(store, key)).toBeUndefined();
  });

  it.for(damages)('names the key of a damaged record, and never overwrites it (%#)', async (damage) => {
    const [store, key] = [open(), randomUUID()];
    await store.swap(key, undefined, 'a');
    await damage(key);
    for (const [expected, next] of [[undefined, 'b'], ['a', 'b'], ['a', undefined], []])
      await expect(store.swap(key, expected, next)).rejects.toThrow(new RegExp(`${key}.*damaged`));
  });

  if (!plant) return;
  it('opens a record of format 1', async () => {
    await plant();
    const { key, text } = recordFixture;
    const { age, ...found } = await read(open(), key);
    expect([found, age > 1000, await textOf(open().swap(key, text, 'b'))]).toEqual([{ text }, true, 'b']);
  });
}

/** A built-in store answers each call of a batch as it would alone. `damage` spoils the mark of a key. */
export function batchContract(open, damage) {
  const send = async (call) => (await dispatcherOf(open(), systemClock).send(call, { timeout: 60_000 })).value;
  const swap = (key, expected, next) => textOf(send({ method: 'swap', key, expected, next }));
  const advance = (key, scheduledAt) => send({ method: 'advance', key, scheduledAt });

  it('answers every kind of call in one batch', async () => {
    // What is asked about a key that has the mark 5 and the record 'a'; the answer; the mark and the record afterwards.
    const cases = [
      [(key) => send({ method: 'get', key }), 5, 5, 'a'],
      [(key) => send({ method: 'delete', key }), undefined, undefined, 'a'],
      [(key) => advance(key, 5), false, 5, 'a'],
      [(key) => advance(key, 6), true, 6, 'a'],
      [(key) => swap(key), 'a', 5, 'a'],
      [(key) => swap(key, undefined, 'b'), 'a', 5, 'a'],
      [(key) => swap(key, 'c', 'b'), 'a', 5, 'a'],
      [(key) => swap(key, 'a', 'NULL'), 'NULL', 5, 'NULL'],
      [(key) => swap(key, 'a', undefined), undefined, 5, undefined],
    ];
    const prefix = randomUUID();
    const keys = AWKWARD_KEYS.map((key) => prefix + key);
    const caseOf = (i) => cases[i % cases.length];
    await Promise.all(keys.flatMap((key) => [advance(key, 5), swap(key, undefined, 'a')]));
    const answers = await Promise.all(keys.map((key, i) => caseOf(i)[0](key)));
    const found = keys.map(async (key, i) => [answers[i], ...(await Promise.all([cases[0][0](key), swap(key)]))]);
    expect(await Promise.all(found)).toEqual(keys.map((_, i) => caseOf(i).slice(1)));
  });

  it('lets one call win when a batch has several for one key', async () => {
    const key = randomUUID();
    const raised = await Promise.all([1, 2, 3].map(() => advance(key, 1)));
    const texts = await Promise.all(['a', 'b', 'c'].map((next) => swap(key, undefined, next)));
    const replaced = await Promise.all(['d', 'e', 'f'].map((next) => swap(key, texts[0], next)));
    expect([raised.filter(Boolean), new Set(texts).size, replaced]).toEqual([
      [true],
      1,
      Array(3).fill(await swap(key)),
    ]);
  });

  if (!damage) return;
  it('fails only the call about a damaged key', async () => {
    const keys = [randomUUID(), randomUUID(), randomUUID()];
    await advance(keys[1], 1);
    await damage(keys[1]);
    expect(await Promise.all(keys.map((key) => advance(key, 2).catch(({ message }) => message)))).toEqual([
      true,
      expect.stringContaining('damaged'),
      true,
    ]);
  });
}
