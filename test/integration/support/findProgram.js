import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The path of a program on PATH or in `folders`. A missing one is a failure that says what to install. */
export function findProgram(name, debianPackage, folders = []) {
  const path = [...process.env.PATH.split(delimiter), ...folders]
    .map((folder) => join(folder, name))
    .find((each) => existsSync(each));
  if (!path) throw new Error(`The integration tests need ${name}. On Debian: apt-get install ${debianPackage}`);
  return path;
}
