// A job's folder holds one file, and the file's name is the mark. Renaming a file succeeds only while it still has the old
// name, so a rename is an atomic compare-and-set: there is no lock to go stale, and no content to be half written.
//
//     <dir>/<SHA-256 of the key>/1798761600000.mark
import { createHash, randomUUID } from 'node:crypto';
import { existsSync, lstatSync } from 'node:fs';
import { mkdir, open, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checked, damagedMark, escapeKey, readMark, type TickStore } from '../stores/TickStore.js';
import { refuse } from '../base/ScheduleError.js';

const SUFFIX = '.mark';

/** A listing that races a rename can be wrong, but not in the same way this many times running. */
const LOOKS = 10;

/**
 * Marks in a folder, which is made if need be. Safe between the processes of one machine, and across a crash.
 *
 * @example
 * wallClockTick('@daily').pipe(claimTick(fileStore('/var/lib/my-app/marks'), 'report'));
 */
export function fileStore(dir: string | URL): TickStore {
  if (!(dir instanceof URL) && (typeof dir !== 'string' || !dir)) refuse('dir', dir, "must be a folder's path");
  const root = dir instanceof URL ? fileURLToPath(dir) : resolve(dir);
  const folderOf = (key: string): string => join(root, createHash('sha256').update(escapeKey(key)).digest('hex'));

  return checked({
    get: async (key) => (await findMark(folderOf(key), key))?.mark,

    async advance(key, scheduledAt) {
      const folder = folderOf(key);
      const name = `${scheduledAt}${SUFFIX}`;
      for (;;) {
        const found = await findMark(folder, key);
        if (found && found.mark >= scheduledAt) return false;
        const won = found
          ? await tolerating(['ENOENT'], rename(join(folder, found.name), join(folder, name)))
          : await create(root, folder, name, key);
        if (won === LOST) continue;
        await flush(found ? folder : root);
        return true;
      }
    },

    async delete(key) {
      // Moved away first, so that nobody sees it half removed.
      const bin = join(root, `.tmp-${randomUUID()}`);
      if ((await tolerating(['ENOENT'], rename(folderOf(key), bin))) === LOST) return;
      await flush(root);
      await rm(bin, { recursive: true });
    },
  });
}

function contentOf(key: string): string {
  return `${JSON.stringify({ version: 1, key })}\n`;
}

async function findMark(folder: string, key: string): Promise<{ name: string; mark: number } | undefined> {
  let last: string | undefined;
  for (let repeats = 0; repeats < LOOKS;) {
    const listing = await tolerating(['ENOENT'], readdir(folder)).catch((error: NodeJS.ErrnoException) => {
      throw error.code === 'ENOTDIR' && existsSync(folder)
        ? damagedMark(key, folder, 'a file in place of the folder')
        : error;
    });
    if (listing === LOST) {
      if (!lstatSync(folder, { throwIfNoEntry: false })?.isSymbolicLink()) return undefined;
      throw damagedMark(key, folder, 'a link to nothing');
    }
    const names = listing.filter((name) => name.endsWith(SUFFIX));
    const [name = ''] = names;
    const mark = names.length === 1 ? readMark(name.slice(0, -SUFFIX.length)) : undefined;
    const content =
      mark === undefined ? LOST : await tolerating(['ENOENT', 'EISDIR'], readFile(join(folder, name), 'utf8'));
    if (content !== LOST) {
      if (content.trim() !== contentOf(key).trim()) throw damagedMark(key, join(folder, name), content);
      return { name, mark: mark! };
    }
    const seen = JSON.stringify(listing);
    repeats = seen === last ? repeats + 1 : 0;
    last = seen;
  }
  throw damagedMark(key, folder, JSON.parse(last!));
}

/** Builds the folder aside and moves it into place, which fails if another process was first. */
async function create(root: string, folder: string, name: string, key: string): Promise<void | typeof LOST> {
  const draft = join(root, `.tmp-${randomUUID()}`);
  await mkdir(draft, { recursive: true });
  try {
    await writeFile(join(draft, name), contentOf(key));
    await flush(join(draft, name));
    await flush(draft);
    return await tolerating(['ENOTEMPTY', 'EEXIST'], rename(draft, folder));
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

/** Makes a change survive a power cut. What has been moved on by another process since is that one's to flush. */
async function flush(path: string): Promise<void> {
  const handle = await tolerating(['ENOENT'], open(path));
  // Some file systems cannot flush a folder.
  if (handle !== LOST) await tolerating(['EINVAL', 'EPERM'], handle.sync()).finally(() => handle.close());
}

const LOST = Symbol('lost a race');

async function tolerating<T>(codes: string[], action: Promise<T>): Promise<T | typeof LOST> {
  try {
    return await action;
  } catch (error) {
    if (codes.includes((error as NodeJS.ErrnoException).code!)) return LOST;
    throw error;
  }
}
