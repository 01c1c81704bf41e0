import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const src = fileURLToPath(new URL('src', import.meta.url));

/** For `npm run simulate`. A script cannot set a variable in a way that every shell understands. */
const simulating = { env: { SEEDS: process.env.SEEDS ?? '10000' } };

export default defineConfig(({ mode }) => ({
  resolve: { alias: [{ find: /^rxtick(\/.+)?$/, replacement: `${src}$1/index.ts` }] },
  test: {
    // Time is virtual in nearly all of these. The limit is for the few that start a process, on a busy machine.
    testTimeout: 60_000,
    maxConcurrency: 3,
    silent: 'passed-only',
    ...(mode === 'simulate' && simulating),
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['{test,marble-tests}/**/*.test.ts'],
          exclude: ['**/node_modules', 'test/integration'],
        },
      },
      {
        extends: true,
        test: {
          name: 'integration',
          include: ['test/integration/*.test.ts'],
          testTimeout: 120_000,
          hookTimeout: 600_000,
        },
      },
    ],
  },
}));
