// Nest calls a hook in one module after another, sorted by their `distance` from the root module. It has no hook for "after
// all others" or "before all others", so the jobs have a module at each end of that order.
//
//     start-up, and shutdown up to Nest 10:   first, global modules, ... root module, last
//     shutdown from Nest 11 on:               last, root module, ... global modules, first
import type { OnApplicationBootstrap, OnModuleDestroy, OnModuleInit, Type } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import type { Subject } from 'rxjs';
import { ScheduleError } from '../base/ScheduleError.js';
import type { JobGroup } from '../jobs/JobGroup.js';
import { findJobs } from './findJobs.js';

/** The token under which each of the two modules provides its hooks. */
export const HOOKS = Symbol('the hooks of JobsModule');

/** Sets the jobs before any other hook is called, so that those hooks can pause them or run them. */
export function firstHooks(module: Type, modules: ModulesContainer, jobs: JobGroup): OnModuleInit & OnModuleDestroy {
  move(module, modules, Infinity);
  return {
    onModuleInit() {
      for (const { name, when, work, options } of findJobs(modules)) jobs.set(name, when, work, options);
    },
    onModuleDestroy: () => jobs.stop(),
  };
}

/** Starts the jobs once every other module has started. */
export function lastHooks(
  module: Type,
  modules: ModulesContainer,
  jobs: JobGroup,
  start: Subject<void>,
): OnApplicationBootstrap & OnModuleDestroy {
  move(module, modules, -Infinity);
  return { onApplicationBootstrap: () => start.next(), onModuleDestroy: () => jobs.stop() };
}

/** Nest works the distances out before it makes the providers, and sorts by them afterwards. */
function move(module: Type, modules: ModulesContainer, distance: number): void {
  const copies = [...modules.values()].filter(({ metatype, providers }) => metatype === module && providers.has(HOOKS));
  if (copies.length > 1)
    throw new ScheduleError('JobsModule is set up twice, so each job would run twice; call forRoot only once');
  copies[0]!.distance = distance;
}
