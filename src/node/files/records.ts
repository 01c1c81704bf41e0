// Each write of a record is a new file with a random id. The key's folder holds one empty file, whose name says which id is
// current. No folder, or an empty one, means no record.
//
//     <dir>/records/<SHA-256 of the key>/<id>.current
//     <dir>/records/<SHA-256 of the key>.<id>.json
import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, rmdir, unlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { systemClock } from '../../clock/systemClock.js';
import { damagedRecord, type StoredRecord } from '../../stores/RecordStore.js';
import { replaces, type SwapCall } from '../../stores/StoreCall.js';
import { createFolder, flush, folderOf, LOOKS, LOST, tolerating, writeFlushed } from './folders.js';

const SUFFIX = '.current';

interface Content {
  version: 1;
  key: string;
  text: string;
  writtenAt: number;
  uptime: number;
}

const pointerOf = (folder: string, id: string): string => join(folder, id + SUFFIX);
const fileOf = (folder: string, id: string): string => `${folder}.${id}.json`;
/** Unlike `performance.now`, it is one clock for all processes of the machine. */
const uptime = (): number => Number(process.hrtime.bigint() / 1_000_000n);

export async function swapRecord(root: string, call: SwapCall): Promise<StoredRecord | undefined> {
  const { key, next } = call;
  const folder = folderOf(join(root, 'records'), key);
  for (;;) {
    const found = await findRecord(folder, key);
    if (!replaces(call, found?.content.text)) return found && { text: found.content.text, age: ageOf(found.content) };
    const won = next === undefined ? await remove(folder, found!.id) : await write(folder, found?.id, key, next);
    if (won === LOST) continue;
    if (found) await tolerating(['ENOENT'], unlink(fileOf(folder, found.id)));
    return next === undefined ? undefined : { text: next, age: 0 };
  }
}

/**
 * The wall clock can be set, and the uptime starts again at each boot. The lesser of the two ages is taken, so that neither
 * event ends a lease early. One that is negative is known to be wrong.
 */
function ageOf(content: Content): number {
  const ages = [systemClock.now() - content.writtenAt, uptime() - content.uptime].filter((age) => age >= 0);
  return ages.length > 0 ? Math.min(...ages) : uptime();
}

async function write(
  folder: string,
  oldId: string | undefined,
  key: string,
  text: string,
): Promise<void | typeof LOST> {
  const id = randomUUID();
  const content: Content = { version: 1, key, text, writtenAt: systemClock.now(), uptime: uptime() };
  if (!oldId) await mkdir(dirname(folder), { recursive: true });
  let won: void | typeof LOST = LOST;
  try {
    await writeFlushed(fileOf(folder, id), `${JSON.stringify(content)}\n`);
    await flush(dirname(folder));
    won = oldId
      ? await tolerating(['ENOENT'], rename(pointerOf(folder, oldId), pointerOf(folder, id)))
      : await createFolder(folder, id + SUFFIX, '');
  } finally {
    if (won === LOST) await rm(fileOf(folder, id), { force: true });
  }
  if (won !== LOST) await flush(oldId ? folder : dirname(folder));
  return won;
}

async function remove(folder: string, id: string): Promise<void | typeof LOST> {
  if ((await tolerating(['ENOENT'], unlink(pointerOf(folder, id)))) === LOST) return LOST;
  await removeIfEmpty(folder);
  await flush(dirname(folder));
}

/** Whether the folder is gone. This is atomic, which a listing is not. */
async function removeIfEmpty(folder: string): Promise<boolean> {
  return (
    (await tolerating(
      ['ENOTEMPTY', 'EEXIST'],
      tolerating(['ENOENT'], rmdir(folder)).then(() => true),
    )) !== LOST
  );
}

async function findRecord(folder: string, key: string): Promise<{ id: string; content: Content } | undefined> {
  let last: string | undefined;
  for (let repeats = 0; repeats < LOOKS;) {
    const listing = await tolerating(['ENOENT'], readdir(folder));
    if (listing === LOST) return undefined;
    const ids = listing.filter((name) => name.endsWith(SUFFIX)).map((name) => name.slice(0, -SUFFIX.length));
    if (ids.length === 1) {
      const json = await tolerating(['ENOENT'], readFile(fileOf(folder, ids[0]!), 'utf8'));
      if (json !== LOST) return { id: ids[0]!, content: readContent(json, key, folder) };
    } else if (ids.length === 0) {
      if (listing.includes('.DS_Store')) await rm(join(folder, '.DS_Store'), { force: true });
      if (await removeIfEmpty(folder)) return undefined;
    }
    const seen = JSON.stringify(listing);
    repeats = seen === last ? repeats + 1 : 0;
    last = seen;
  }
  throw damagedRecord(key, folder, JSON.parse(last!));
}

function readContent(json: string, key: string, folder: string): Content {
  try {
    const content = JSON.parse(json) as Content;
    const hasTimes = Number.isFinite(content.writtenAt) && Number.isFinite(content.uptime);
    if (content.version === 1 && content.key === key && typeof content.text === 'string' && hasTimes) return content;
  } catch {
    // It is reported below, with its key and place.
  }
  throw damagedRecord(key, folder, json);
}
