import { ESLint } from 'eslint';
import ts from 'typescript-eslint';
import { expect, it } from 'vitest';

const eslint = new ESLint({ overrideConfig: ts.configs.disableTypeChecked });

it.each([
  ['base', "import '../time/units.js';"],
  ['time', "import '../schedules/index.js';"],
  ['schedules', "import 'rxjs';"],
  ['schedules/cron', "import '../../clock/clockOf.js';"],
  ['schedules', "import 'date-fns';"],
  ['clock', "import '../schedules/index.js';"],
  ['clock', "import 'rxjs/internal/Subscriber';"],
  ['sources', "import '../runs/index.js';"],
  ['sources', 'Date.now();'],
  ['operators', "export { timer } from 'rxjs';"],
  ['runs', 'setTimeout(() => {});'],
  ['stores', "import 'node:fs';"],
  ['stores', "import '../node/index.js';"],
  ['stores', "import '../jobs/index.js';"],
  ['nest', "import '../node/index.js';"],
  ['cli', "import '../node/index.js';"],
  ['redis', "import '../node/index.js';"],
])('ESLint refuses in %s: %s', async (folder, code) => {
  const [{ messages }] = await eslint.lintText(code, { filePath: `src/${folder}/example.ts` });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual([expect.stringMatching(/^no-restricted-/)]);
});
