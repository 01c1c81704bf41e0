// Gives each of a snippet's top-level names to the caller of the same name: node callSnippet.js <snippet> <callers>
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

const [snippet, callers] = process.argv.slice(2).map((path) => pathToFileURL(path));
if (readFileSync(snippet, 'utf8').includes('@angular/')) await import('@angular/compiler');

const { $names } = await import(snippet);
for (const [name, call] of Object.entries(await import(callers))) if (name in $names) await call($names[name], $names);
