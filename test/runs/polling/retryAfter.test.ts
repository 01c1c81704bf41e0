import '@angular/compiler';
import { HttpErrorResponse, HttpHeaders } from '@angular/common/http';
import { firstValueFrom, throwError } from 'rxjs';
import { poll } from 'rxtick';
import { VirtualClock } from 'rxtick/testing';
import { expect, it, onTestFinished, vi } from 'vitest';

const BACKOFF = 2;
const DAY = 86_400;

/** The seconds that a one-second poll waits after this error, at noon on Friday 1 January 2027. */
async function waitAfter(error, options) {
  const scheduler = new VirtualClock({ startAt: '2027-01-01T12:00Z' });
  const state = await firstValueFrom(poll(() => throwError(() => error), '1s', { ...options, scheduler }));
  expect(state.error).toBe(error);
  return (state.nextAt - scheduler.now()) / 1000;
}

const response = (headers) => new Response(null, { status: 429, headers });

it.each([
  ['a Response', response({ 'Retry-After': '60' })],
  ['an HttpErrorResponse', new HttpErrorResponse({ status: 503, headers: new HttpHeaders('Retry-After: 60') })],
  ['an error with a Response', Object.assign(new Error(), { response: response({ 'Retry-After': '60' }) })],
  ['an error with plain headers', { response: { headers: { 'retry-after': '60' } } }],
  ['plain headers in another case', { response: { headers: { 'Retry-After': 60 } } }],
  ['a response behind null headers', { headers: null, response: response({ 'Retry-After': '60' }) }],
  [
    'a response behind other headers',
    { headers: new Headers({ a: '1' }), response: response({ 'Retry-After': '60' }) },
  ],
  ["an error's own headers first", { headers: { 'retry-after': '60' }, response: response({ 'Retry-After': '9' }) }],
])('reads Retry-After from %s', async (_, error) => {
  expect(await waitAfter(error)).toBe(60);
});

it.each([
  ['90', 90],
  ['90.5', 90.5],
  ['90, 90', 90],
  ['Fri, 01 Jan 2027 12:01:30 GMT', 90],
  ['Friday, 01-Jan-27 12:01:30 GMT', 90],
  ['Fri Jan  1 12:01:30 2027', 90],
  ['0', BACKOFF],
  ['1', BACKOFF],
  ['-5', BACKOFF],
  ['', BACKOFF],
  ['soon', BACKOFF],
  ['soon 2030', BACKOFF],
  ['90s', BACKOFF],
  ['Infinity', BACKOFF],
  ['Fri, 99 Jan 2027 12:01:30 GMT', BACKOFF],
  ['Thu, 01 Jan 1970 00:00:00 GMT', BACKOFF],
  ['Sat, 01 Jan 2039 00:00:00 GMT', DAY],
  ['1798804890', DAY],
  ['9'.repeat(400), DAY],
])('waits after a Retry-After of "%s" (%#)', async (text, seconds) => {
  expect(await waitAfter(response({ 'Retry-After': text }))).toBe(seconds);
});

it('reads a date without a zone as GMT, on any host', async () => {
  vi.stubEnv('TZ', 'Asia/Tokyo');
  onTestFinished(() => vi.unstubAllEnvs());
  expect(new Date(0).getHours()).toBe(9);
  expect(await waitAfter(response({ 'Retry-After': 'Fri Jan  1 12:01:30 2027' }))).toBe(90);
});

it("measures a date from the server's own clock, if it shows that", async () => {
  const headers = { 'Retry-After': 'Fri, 01 Jan 2027 09:01:30 GMT', Date: 'Fri, 01 Jan 2027 09:00:00 GMT' };
  expect(await waitAfter(response(headers))).toBe(90);
});

it.each([undefined, null, 'text', 429, { headers: null }, { headers: { get: () => expect.fail() } }, response()])(
  'only backs off after an error without the header (%#)',
  async (error) => expect(await waitAfter(error)).toBe(BACKOFF),
);

it.each([() => undefined, () => null, () => 'soon', () => NaN, () => new Date(NaN), (error) => error.body.wait])(
  'only backs off if retryAfter finds nothing (%#)',
  async (retryAfter) => expect(await waitAfter(response({ 'Retry-After': '60' }), { retryAfter })).toBe(BACKOFF),
);

it.each([
  ['60', 60],
  [' 60 ', 60],
  ['Fri, 01 Jan 2027 12:01:30 GMT', 90],
  ['1798804890', DAY],
  ['-5', BACKOFF],
  ['2m', 120],
  ['2d', 2 * DAY],
  [60_000, 60],
])('reads %j from retryAfter as a header, or else as a duration', async (found, seconds) => {
  expect(await waitAfter(null, { retryAfter: () => found })).toBe(seconds);
});

it('measures a date from the clock of the response that holds it', async () => {
  const headers = { 'Retry-After': 'Fri, 01 Jan 2027 09:01:30 GMT', Date: 'Fri, 01 Jan 2027 09:00:00 GMT' };
  const error = { headers: { date: 'Fri, 01 Jan 2027 08:00:00 GMT' }, response: response(headers) };
  expect(await waitAfter(error)).toBe(90);
  expect(await waitAfter(error, { retryAfter: ({ response }) => response.headers.get('retry-after') })).toBe(90);
});
