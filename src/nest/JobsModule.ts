import type { DynamicModule, FactoryProvider, ModuleMetadata } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { Subject } from 'rxjs';
import { checkFunction, checkOptions } from '../base/checks.js';
import { JobGroup, START } from '../jobs/JobGroup.js';
import { GROUP_OPTIONS, type JobGroupOptions } from '../jobs/JobOptions.js';
import { firstHooks, HOOKS, lastHooks } from './hooks.js';

/**
 * The options of `JobsModule.forRootAsync`.
 *
 * @example
 * JobsModule.forRootAsync({ inject: [Pool], useFactory: (pool: Pool) => ({ store: postgresStore(pool) }) });
 */
export interface JobsModuleAsyncOptions {
  /** The modules that export what `inject` names. */
  imports?: ModuleMetadata['imports'];
  /** The providers that `useFactory` is given. */
  inject?: FactoryProvider['inject'];
  /** Gives the options of the `JobGroup`, or a promise of them. */
  useFactory: (...providers: never[]) => JobGroupOptions | Promise<JobGroupOptions>;
}

const OPTIONS = Symbol('the options of JobsModule');

class JobsStartModule {}

/**
 * Runs each `@Job` of a NestJS application in one `JobGroup`, which any provider can inject. The jobs start once the
 * application has started. At shutdown, the runs finish before any provider is destroyed. Call `forRoot` only once.
 *
 * @example
 * `@Module({ imports: [JobsModule.forRoot({ timeZone: 'Europe/Berlin' })], providers: [Reports] }) class AppModule {}`
 */
export class JobsModule {
  /** Takes the options of the `JobGroup`. */
  static forRoot(options: JobGroupOptions = {}): DynamicModule {
    return JobsModule.forRootAsync({ useFactory: () => options });
  }

  /** Makes the options of the `JobGroup` from other providers, such as a database client. */
  static forRootAsync(options: JobsModuleAsyncOptions): DynamicModule {
    checkOptions('forRootAsync', options, ['imports', 'inject', 'useFactory']);
    const { imports = [], inject = [], useFactory } = options;
    checkFunction('useFactory', useFactory);

    const first = {
      provide: HOOKS,
      useFactory: firstHooks.bind(null, JobsModule),
      inject: [ModulesContainer, JobGroup],
    };
    const last = {
      provide: HOOKS,
      useFactory: lastHooks.bind(null, JobsStartModule),
      inject: [...first.inject, START],
    };
    return {
      module: JobsModule,
      global: true,
      imports: [...imports, { module: JobsStartModule, providers: [last] }],
      providers: [
        { provide: OPTIONS, useFactory: useFactory as FactoryProvider['useFactory'], inject },
        { provide: START, useFactory: () => new Subject<void>() },
        { provide: JobGroup, useFactory: waitingGroup, inject: [OPTIONS, START] },
        first,
      ],
      exports: [JobGroup, START],
    };
  }
}

function waitingGroup(options: JobGroupOptions, start: Subject<void>): JobGroup {
  checkOptions('JobsModule', options, GROUP_OPTIONS);
  return new JobGroup({ ...options, ...{ [START]: start } });
}
