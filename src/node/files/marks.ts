// A key's folder holds one file, and the file's name is the mark.
//
//     <dir>/<SHA-256 of the key>/1798761600000.mark
import { randomUUID } from 'node:crypto';
import { existsSync, lstatSync } from 'node:fs';
import { readdir, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { damagedMark, readMark } from '../../stores/TickStore.js';
import { createFolder, flush, folderOf, LOOKS, LOST, tolerating } from './folders.js';

const SUFFIX = '.mark';

export async function getMark(root: string, key: string): Promise<number | undefined> {
  return (await findMark(folderOf(root, key), key))?.mark;
}

export async function advanceMark(root: string, key: string, scheduledAt: number): Promise<boolean> {
  const folder = folderOf(root, key);
  const name = `${scheduledAt}${SUFFIX}`;
  for (;;) {
    const found = await findMark(folder, key);
    if (found && found.mark >= scheduledAt) return false;
    const won = found
      ? await tolerating(['ENOENT'], rename(join(folder, found.name), join(folder, name)))
      : await createFolder(folder, name, contentOf(key));
    if (won === LOST) continue;
    await flush(found ? folder : root);
    return true;
  }
}

export async function deleteMark(root: string, key: string): Promise<void> {
  // Moved away first, so that nobody sees it half removed.
  const bin = join(root, `.tmp-${randomUUID()}`);
  if ((await tolerating(['ENOENT'], rename(folderOf(root, key), bin))) === LOST) return;
  await flush(root);
  await rm(bin, { recursive: true });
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
