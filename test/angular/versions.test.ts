// test/consumer does the same with real old versions, from the packed package.
import { expect, it, vi } from 'vitest';

async function importBeside(version, exports) {
  vi.resetModules();
  vi.doMock('@angular/core', () => ({ VERSION: { full: version }, ...exports }));
  return (await import('rxtick/angular')).inAngular;
}

it('imports beside Angular 15, and names both versions when it is used', async () => {
  expect(await importBeside('15.2.10')).toThrow('@angular/core "15.2.10": rxtick/angular needs version 16 or later');
});

it('asks for Angular 19 only for serverWait', async () => {
  const inAngular = await importBeside('18.2.0', { assertInInjectionContext: () => expect.fail('past the check') });
  expect(() => inAngular()).toThrow('past the check');
  expect(() => inAngular({ serverWait: 0 })).toThrow(`"18.2.0": inAngular's serverWait needs version 19 or later`);
});

it.each([
  [{ serverWait: '-1s' }, 'serverWait "-1s": must not be negative'],
  [{ serverwait: '1s' }, 'inAngular option "serverwait": is unknown'],
])('refuses %j', async (options, message) => {
  const inAngular = await importBeside('21.0.0');
  expect(() => inAngular(options)).toThrow(message);
});
