// What `@Job` notes on a class. It is kept on the prototype and not on the method, which another decorator may replace.
import type { JobOptions } from '../jobs/JobOptions.js';
import type { When } from '../jobs/readJobSchedule.js';

export interface Declaration {
  method: string;
  name: string | undefined;
  when: When;
  options: JobOptions;
}

/** It is a shared symbol, because a library may use the CommonJS `@Job` in an application that uses the ES module. */
const DECLARATIONS = Symbol.for('rxtick.jobs');

export function declare(prototype: object, declaration: Declaration): void {
  const value = [...ownDeclarations(prototype), declaration];
  Object.defineProperty(prototype, DECLARATIONS, { value, configurable: true });
}

/** The jobs of an object's class and of its base classes. A method's `@Job` replaces those that the method inherits. */
export function declarationsOf(object: object): Declaration[] {
  const prototype = Object.getPrototypeOf(object) as object | null;
  if (!prototype) return [];
  const own = ownDeclarations(prototype);
  return [...declarationsOf(prototype).filter(({ method }) => !own.some((each) => each.method === method)), ...own];
}

function ownDeclarations(prototype: object): Declaration[] {
  return (Object.getOwnPropertyDescriptor(prototype, DECLARATIONS)?.value ?? []) as Declaration[];
}
