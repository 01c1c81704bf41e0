// Marks and records both stand on one fact. Renaming a file succeeds only while it still has the old name, so a rename is an
// atomic compare-and-set. There is no lock to go stale, and no content to be half written.
import { createHash, randomUUID } from 'node:crypto';
import { mkdir, open, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { escapeKey } from '../../stores/TickStore.js';

/** A listing that races a rename can be wrong, but not in the same way this many times running. */
export const LOOKS = 10;

/** Some file systems cannot flush. */
const CANNOT_FLUSH = ['EINVAL', 'EPERM'];

export function folderOf(root: string, key: string): string {
  return join(root, createHash('sha256').update(escapeKey(key)).digest('hex'));
}

/** Builds a folder with one file aside, and moves it into place. That fails if another process was first. */
export async function createFolder(folder: string, name: string, content: string): Promise<void | typeof LOST> {
  const draft = join(dirname(folder), `.tmp-${randomUUID()}`);
  await mkdir(draft, { recursive: true });
  try {
    await writeFlushed(join(draft, name), content);
    await flush(draft);
    return await tolerating(['ENOTEMPTY', 'EEXIST'], rename(draft, folder));
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

export async function writeFlushed(path: string, content: string): Promise<void> {
  const handle = await open(path, 'wx');
  try {
    await handle.writeFile(content);
    await tolerating(CANNOT_FLUSH, handle.sync());
  } finally {
    await handle.close();
  }
}

/** Makes a change survive a power cut. What has been moved on by another process since is that one's to flush. */
export async function flush(path: string): Promise<void> {
  const handle = await tolerating(['ENOENT'], open(path));
  if (handle !== LOST) await tolerating(CANNOT_FLUSH, handle.sync()).finally(() => handle.close());
}

export const LOST = Symbol('lost a race');

export async function tolerating<T>(codes: string[], action: Promise<T>): Promise<T | typeof LOST> {
  try {
    return await action;
  } catch (error) {
    if (codes.includes((error as NodeJS.ErrnoException).code!)) return LOST;
    throw error;
  }
}
