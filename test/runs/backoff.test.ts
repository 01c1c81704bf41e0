import { defer, lastValueFrom, of, retry } from 'rxjs';
import { backoff } from 'rxtick';
import { expect, it, vi } from 'vitest';

it.each([
  ['a promise of false', async () => false],
  ['a promise of true', async () => true],
  ['a promise that rejects', () => Promise.reject(new Error('not awaited'))],
  ['an Observable', () => of(false)],
])('fails without a retry if retryIf gives %s', async (_, retryIf) => {
  const cause = new Error('down');
  const work = vi.fn(() => Promise.reject(cause));
  const result = lastValueFrom(defer(work).pipe(retry(backoff({ delay: 1, retryIf }))));
  await expect(result).rejects.toMatchObject({ message: expect.stringMatching(/^retryIf must not be async/), cause });
  expect(work).toHaveBeenCalledTimes(1);
});
