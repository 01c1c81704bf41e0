import type { ModulesContainer } from '@nestjs/core';
import { jobError } from '../jobs/JobDefinition.js';
import type { Work } from '../runs/Run.js';
import { type Declaration, declarationsOf } from './declarations.js';

interface FoundJob extends Declaration {
  name: string;
  work: Work<unknown>;
  /** The method and its module, for an error's message. */
  place: string;
}

/** Every `@Job` of the application. It refuses one that could not run, or that would replace another. */
export function findJobs(modules: ModulesContainer): FoundJob[] {
  const jobs = new Map<string, FoundJob>();
  const seen = new Set<unknown>();

  for (const { metatype, providers, controllers, injectables } of modules.values()) {
    for (const provider of [...providers.values(), ...controllers.values(), ...injectables.values()]) {
      const instance = provider.instance as Record<string, Work<unknown>> | undefined;
      // One instance can be provided under several tokens.
      if (!instance || seen.has(instance)) continue;
      seen.add(instance);

      for (const declaration of declarationsOf(instance)) {
        const method = `${instance.constructor.name}.${declaration.method}`;
        const { name = method } = declaration;
        const place = `${method} in ${metatype.name}`;
        if (provider.isTransient || !provider.isDependencyTreeStatic()) throw scopeError(name, place, provider);
        const rival = jobs.get(name);
        if (rival) throw nameError(name, rival.place, place);
        const work: Work<unknown> = (tick, context) => instance[declaration.method]!(tick, context);
        jobs.set(name, { ...declaration, name, work, place });
      }
    }
  }
  return [...jobs.values()];
}

function scopeError(name: string, place: string, { isTransient }: { isTransient: boolean }): Error {
  const scope = isTransient ? 'transient' : 'request-scoped, or injects one that is';
  const remedy = 'move the job to a provider with the default scope, which can call moduleRef.resolve() in each run';
  return jobError(name, `${place} has no single instance, because its provider is ${scope}; ${remedy}`);
}

function nameError(name: string, first: string, second: string): Error {
  const remedy = 'give each @Job a name of its own, and list each class in the providers of one module only';
  return jobError(name, `${first} and ${second} both have this name; ${remedy}`);
}
