// A NestJS service that gets SIGTERM in the middle of a run. It is compiled to both module formats, and prints what happens.
import { setTimeout as pause } from 'node:timers/promises';
import { Global, Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { JobGroup, memoryStore, type Tick, type WorkContext } from 'rxtick';
import { Job, JobsModule } from 'rxtick/nest';

/** Each module has a provider of this kind. */
class Resource {
  isOpen = false;

  async onApplicationBootstrap() {
    await pause(20);
    this.isOpen = true;
  }

  onModuleDestroy() {
    this.isOpen = false;
  }
}

@Injectable()
class Config extends Resource {}

@Injectable()
class Database extends Resource {
  readonly store = memoryStore();
}

@Injectable()
class Mailer extends Resource {}

@Injectable()
class Reports {
  private readonly resources: Resource[];

  constructor(
    private readonly jobs: JobGroup,
    config: Config,
    database: Database,
    mailer: Mailer,
  ) {
    this.resources = [config, database, mailer];
  }

  @Job('every weekday at 2am', { immediate: true, timeout: '1m' })
  async send(_: Tick, { signal }: WorkContext) {
    console.log('started, open:', this.resources.filter(({ isOpen }) => isOpen).length);
    process.kill(process.pid, 'SIGTERM');
    await pause(500, undefined, { signal });
    console.log('finished, open:', this.resources.filter(({ isOpen }) => isOpen).length);
  }

  async onApplicationShutdown() {
    const [{ name, lastRun }] = await this.jobs.list();
    console.log(name, lastRun?.status);
  }
}

@Global()
@Module({ providers: [Config], exports: [Config] })
class ConfigModule {}

@Module({ providers: [Database], exports: [Database] })
class DatabaseModule {}

@Module({
  imports: [
    ConfigModule,
    DatabaseModule,
    JobsModule.forRootAsync({
      imports: [DatabaseModule],
      inject: [Database],
      useFactory: async ({ store }: Database) => ({ store, timeZone: 'Europe/Berlin' }),
    }),
  ],
  providers: [Mailer, Reports],
})
class AppModule {}

void NestFactory.createApplicationContext(AppModule, { logger: ['error'] }).then((app) => app.enableShutdownHooks());
