import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const core = ['base', 'time', 'schedules', 'clock', 'sources', 'operators', 'runs', 'stores', 'jobs'];

/** The entry points above the core, and the packages that only they may import. */
const entries = {
  testing: ['rxjs/testing'],
  node: ['node:.+'],
  browser: [],
  angular: ['@angular/core(/rxjs-interop)?'],
  nest: ['@nestjs/(common|core)'],
  redis: [],
  postgres: [],
  bullmq: ['bullmq'],
  cli: ['node:.+'],
};

const dateFns = ['date-fns(/.+)?', '@date-fns/tz/.+'];

function layer(name, below, packages) {
  const forbidden = [...core, ...Object.keys(entries)].filter((other) => other !== name && !below.includes(other));
  const patterns = [
    {
      regex: `^(\\.\\./)+(${forbidden.join('|')}|index)[/.]`,
      message: `${name} may import: ${below.join(', ') || 'no layer'}.`,
    },
    {
      regex: '^date-fns$',
      allowTypeImports: true,
      message: 'Import by subpath: the barrel takes over a second to load.',
    },
    { regex: `^(?!\\.|(${packages.join('|')})$)`, message: `${name} may import: ${packages.join(', ')}.` },
    { regex: '^rxjs$', importNames: ['timer', 'interval', 'delay', 'timeout'], message: 'Wait through src/clock.' },
  ];
  return { files: [`src/${name}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

const onlyInClock = 'Only src/clock reads a clock or waits.';

export default defineConfig(
  { ignores: ['**/dist', '**/.tmp', '**/.angular'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/**'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/consistent-type-imports': 'error',
    },
  },
  {
    files: ['src/**'],
    ignores: ['src/clock/**'],
    rules: {
      'no-restricted-globals': [
        'error',
        ...['setTimeout', 'setInterval', 'setImmediate', 'performance'].map((name) => ({ name, message: onlyInClock })),
      ],
      'no-restricted-properties': ['error', { object: 'Date', property: 'now', message: onlyInClock }],
      'no-restricted-syntax': [
        'error',
        { selector: 'NewExpression[callee.name="Date"][arguments.length=0]', message: onlyInClock },
      ],
    },
  },
  layer('base', [], ['rxjs']),
  layer('time', ['base'], dateFns),
  layer('schedules', ['base', 'time'], dateFns),
  layer('clock', ['base', 'time'], ['rxjs']),
  core.slice(4).map((name) => layer(name, core.slice(0, core.indexOf(name)), ['rxjs'])),
  Object.entries(entries).map(([name, packages]) => layer(name, core, ['rxjs', ...packages])),
);
