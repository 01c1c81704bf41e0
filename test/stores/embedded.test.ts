import { createHash } from 'node:crypto';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { memoryStore, sleep } from 'rxtick';
import { fileStore } from 'rxtick/node';
import { afterAll, describe, expect, it } from 'vitest';
import { startNode, startProgram } from '../support/runNode.js';
import { batchContract, fixture, recordContract, recordFixture, storeContract } from '../support/storeContract.js';
import { tempFolder } from '../support/tempFolder.js';

describe('memoryStore', () => {
  const store = memoryStore();
  storeContract(() => store);
  recordContract(() => store);
  batchContract(() => store);
});

describe('fileStore', () => {
  const parent = mkdtempSync(join(tmpdir(), 'rxtick-'));
  const dir = join(parent, 'not yet/there');
  const folderOf = (key) => join(dir, createHash('sha256').update(key).digest('hex'));
  const fileOf = (key, name = '1.mark') => join(folderOf(key), name);
  afterAll(() => rmSync(parent, { recursive: true }));

  storeContract(() => fileStore(dir), {
    damages: [
      (key) => writeFileSync(fileOf(key), ''),
      (key) => writeFileSync(fileOf(key), '{"version":1,"key":"another"}'),
      (key) => renameSync(fileOf(key), fileOf(key, 'soon.mark')),
      (key) => writeFileSync(fileOf(key, '0.mark'), ''),
      (key) => rmSync(fileOf(key)),
      (key) => (rmSync(folderOf(key), { recursive: true }), writeFileSync(folderOf(key), '')),
      (key) => (rmSync(folderOf(key), { recursive: true }), symlinkSync('gone', folderOf(key))),
    ],
    plant() {
      mkdirSync(dirname(join(dir, fixture.file.path)), { recursive: true });
      writeFileSync(join(dir, fixture.file.path), fixture.file.content);
      writeFileSync(join(dirname(join(dir, fixture.file.path)), '.DS_Store'), '');
    },
    expectFixture: () => expect(readFileSync(join(dir, fixture.file.path), 'utf8')).toBe(fixture.file.content),
  });

  const pointersOf = (key) => join(dir, 'records', basename(folderOf(key)));
  const contentOf = (key) => `${pointersOf(key)}.${readdirSync(pointersOf(key))[0].replace('current', 'json')}`;
  const change = (changes) => (key) =>
    writeFileSync(contentOf(key), JSON.stringify({ ...JSON.parse(readFileSync(contentOf(key), 'utf8')), ...changes }));

  recordContract(() => fileStore(dir), {
    damages: [
      ...[{ version: 2 }, { key: 'another' }, { text: 1 }, { writtenAt: null }].map(change),
      (key) => writeFileSync(contentOf(key), ''),
      (key) => rmSync(contentOf(key)),
      (key) => writeFileSync(join(pointersOf(key), 'second.current'), ''),
    ],
    plant() {
      for (const [path, content] of Object.entries(recordFixture.files)) {
        mkdirSync(dirname(join(dir, path)), { recursive: true });
        writeFileSync(join(dir, path), content);
      }
    },
  });
  batchContract(
    () => fileStore(dir),
    (key) => writeFileSync(fileOf(key), ''),
  );

  it('ages a record from before a reboot by the wall clock', async () => {
    await fileStore(dir).swap('rebooted', undefined, 'a');
    change({ writtenAt: Date.now() - 3_600_000, uptime: 1e15 })('rebooted');
    expect((await fileStore(dir).swap('rebooted')).age / 3_600_000).toBeCloseTo(1, 1);
  });

  it('leaves no file of a record behind', async () => {
    const folder = tempFolder();
    const race = (expected) =>
      Promise.all(['a', 'b', 'c'].map((end) => fileStore(folder).swap('job', expected, expected + end)));
    const [{ text }] = await race((await race(undefined))[0].text);
    await fileStore(folder).swap('job', text, undefined);
    expect(readdirSync(join(folder, 'records'))).toEqual([]);
  });

  it('serves more new keys at once than it may open files', async () => {
    const crowd = `const { claimTick } = require('rxtick');
      const { lastValueFrom, of } = require('rxjs');
      const store = require('rxtick/node').fileStore(process.argv[1]);
      const calls = Array.from({ length: 200 }, (_, i) => [
        lastValueFrom(of({ scheduledAt: 1 }).pipe(claimTick(store, 'claimed ' + i, { timeout: '1m' }))),
        store.advance('direct ' + i, 1),
      ]);
      Promise.all(calls.flat()).then((results) => console.log(results.filter(Boolean).length));`;
    const limited = ['-c', 'ulimit -n 128 && exec "$@"', 'sh', process.execPath, '-e', crowd, tempFolder()];
    expect(await startProgram('sh', limited).done).toMatchObject({ stdout: '400\n', stderr: '' });
  });

  it('writes nothing outside its folder, and leaves no drafts', async () => {
    await Promise.all([1, 2, 3].map(() => fileStore(dir).advance('../../outside', 1)));
    expect([readdirSync(parent), readdirSync(dirname(dir))]).toEqual([['not yet'], ['there']]);
    expect(readdirSync(dir).filter((name) => !/^([0-9a-f]{64}|records)$/.test(name))).toEqual([]);
  });

  it('keeps every mark and record that it confirmed when killed in mid-write', async () => {
    const folder = tempFolder();
    const writer = `const store = require('rxtick/node').fileStore(process.argv[1]);
      (async () => {
        for (let mark = (await store.get('old')) ?? 0; ; require('node:fs').writeSync(1, mark + '\\n')) {
          const { text } = (await store.swap('count')) ?? {};
          await Promise.all([store.advance('old', ++mark), store.swap('count', text, '' + mark), store.advance('new', mark).then(() => store.delete('new'))]);
        }
      })()`;
    for (let round = 0; round < 8; round++) {
      const { child, printed, done } = startNode(['-e', writer, folder]);
      await printed('\n');
      await sleep(round * 3);
      child.kill('SIGKILL');
      const confirmed = Number((await done).stdout.trim().split('\n').at(-1));
      expect([confirmed, confirmed + 1]).toContain(await fileStore(folder).get('old'));
      expect([undefined, confirmed + 1]).toContain(await fileStore(folder).get('new'));
      expect([confirmed, confirmed + 1]).toContain(Number((await fileStore(folder).swap('count')).text));
    }
  });
});
