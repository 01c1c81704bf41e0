import { Controller, Global, Inject, Injectable, Module, Scope, UseGuards } from '@nestjs/common';
import { NestFactory, REQUEST } from '@nestjs/core';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { at, daily, JobGroup, memoryStore, ScheduleError, sleep } from 'rxtick';
import { Job, JobsModule } from 'rxtick/nest';
import { VirtualClock } from 'rxtick/testing';

const HOUR = 3_600_000;
let clock, log;
beforeEach(() => {
  clock = new VirtualClock({ startAt: 0 });
  log = [];
});

/** Does what TypeScript does for decorators: `{ class: [...], method: [...] }`. */
function decorate(type, { class: onClass = [], ...onMethods }) {
  for (const [method, decorators] of Object.entries(onMethods)) {
    const descriptor = Reflect.decorate(
      decorators,
      type.prototype,
      method,
      Object.getOwnPropertyDescriptor(type.prototype, method),
    );
    Object.defineProperty(type.prototype, method, descriptor);
  }
  return Reflect.decorate(onClass, type);
}

const moduleOf = (metadata, ...more) => decorate(class Feature {}, { class: [Module(metadata), ...more] });
const jobsModule = (options) => JobsModule.forRoot({ scheduler: clock, timeZone: 'UTC', ...options });
/** A provider that has only these hooks. It is given the group. */
const hooks = (make) => ({ provide: Symbol(), inject: [JobGroup], useFactory: make });

function reports(...jobs) {
  class Reports {
    word = 'sent';
    send(tick) {
      log.push(`${this.word} ${tick.scheduledAt / HOUR}`);
    }
  }
  return decorate(Reports, { send: jobs.length > 0 ? jobs : [Job('1h')] });
}

async function start({ imports = [], ...metadata }, jobs = jobsModule()) {
  const root = decorate(class App {}, { class: [Module({ ...metadata, imports: [...imports, jobs] })] });
  const app = await NestFactory.createApplicationContext(root, { logger: false, abortOnError: false });
  onTestFinished(() => app.close());
  return app;
}

const namesIn = async (app) => (await app.get(JobGroup).list()).map(({ name }) => name);

describe('@Job', () => {
  it('calls the method on its instance, under the name Class.method', async () => {
    const app = await start({ imports: [moduleOf({ providers: [reports()] })] });
    await clock.advanceBy('2h');
    expect(log).toEqual(['sent 1', 'sent 2']);
    expect(await namesIn(app)).toEqual(['Reports.send']);
  });

  it.each([
    ['0 9 * * *', {}],
    ['0 0 09 * * *', {}],
    ['every day at 9am', {}],
    ['cron(0 9 * * ? *)', {}],
    ['0 0 9 ? * 5', { dialect: 'quartz' }], // 1 January 1970 was a Thursday
    ['0 18 * * *', { timeZone: 'Asia/Tokyo' }],
    [9 * HOUR, {}],
    [daily('09:00', { timeZone: 'UTC' }), {}],
    [daily('09:00', { timeZone: 'UTC' }).toJSON(), {}],
  ])('takes the schedule %j with %j', async (when, options) => {
    await start({ providers: [reports(Job(when, options))] });
    await clock.advanceBy('12h');
    expect(log).toEqual(['sent 9']);
  });

  it("passes the context, and prefers its own options to the group's", async () => {
    class Slow {
      run(_, context) {
        return sleep('30m', context).then(() => log.push(context.signal.reason.name));
      }
    }
    const jobs = [Job('1h', { name: 'own', timeout: '5m' }), Job('1h', { name: 'default' })];
    const app = await start({ providers: [decorate(Slow, { run: jobs })] }, jobsModule({ timeout: '10m' }));
    await clock.advanceBy('90m');
    expect((await app.get(JobGroup).status('own')).lastRun).toMatchObject({ status: 'timeout', durationMs: 300_000 });
    expect((await app.get(JobGroup).status('default')).lastRun.durationMs).toBe(600_000);
    expect(log).toEqual(['TimeoutError', 'TimeoutError']);
  });

  it('works under a decorator that replaces the method, on either side', async () => {
    const traced = (_, __, { value }) => ({
      value(...args) {
        log.push('traced');
        return value.apply(this, args);
      },
    });
    await start({ providers: [reports(traced, Job('1h'), traced)] });
    await clock.advanceBy('1h');
    expect(log).toEqual(['traced', 'traced', 'sent 1']);
  });

  it('is inherited, unless the subclass has its own', async () => {
    const Base = reports();
    class Heir extends Base {
      word = 'heir';
    }
    class Rare extends Base {
      send() {
        log.push('rare');
      }
    }
    const app = await start({ providers: [Heir, decorate(Rare, { send: [Job('2h')] })] });
    await clock.advanceBy('2h');
    expect(log.sort()).toEqual(['heir 1', 'heir 2', 'rare']);
    expect(await namesIn(app)).toEqual(['Heir.send', 'Rare.send']);
  });

  it('is found in a controller, a guard, a value and a factory, and only once behind an alias', async () => {
    const [Route, Guard, Value, Made] = ['route', 'guard', 'value', 'made'].map((name) => reports(Job('1h', { name })));
    Guard.prototype.canActivate = () => true;
    const strict = new Proxy({}, { get: (_, key) => (typeof key === 'symbol' ? expect.unreachable() : undefined) });
    const app = await start({
      controllers: [decorate(Route, { class: [Controller(), UseGuards(Guard)] })],
      providers: [
        { provide: 'value', useValue: new Value() },
        { provide: 'made', useFactory: async () => new Made() },
        { provide: 'alias', useExisting: 'made' },
        ...[null, 0, 'text', Object.create(null), strict].map((useValue) => ({ provide: Symbol(), useValue })),
      ],
    });
    expect((await namesIn(app)).sort()).toEqual(['guard', 'made', 'route', 'value']);
  });

  it('refuses a misspelt option, and whatever is not a method of an instance', () => {
    expect(() => Job('1h', { waitForCompletion: true })).toThrow(/@Job option "waitForCompletion": is unknown/);
    const method = { value() {} };
    for (const args of [
      [class {}, 'static', method],
      [{}, 'field', undefined],
      [{}, 'getter', { get() {} }],
      [{}, Symbol(), method],
      [method.value, { kind: 'method' }],
    ])
      expect(() => Job('1h')(...args)).toThrow(/@Job on .*must be on a method that is not static/);
  });
});

describe('start-up', () => {
  it.each([
    ['in memory', {}],
    ['with a store', { store: memoryStore() }],
  ])('runs no job until every module has started, %s', async (_, options) => {
    const slow = (name) =>
      hooks((jobs) => {
        jobs.set(name, '1d', () => log.push('job'), { immediate: true });
        return {
          async onApplicationBootstrap() {
            await clock.advanceBy('1s');
            log.push('started');
          },
        };
      });
    const imports = [moduleOf({ providers: [slow('global')] }, Global()), moduleOf({ providers: [slow('feature')] })];
    await start({ imports, providers: [slow('root')] }, jobsModule(options));
    await clock.advanceBy('1s');
    expect(log).toEqual(['started', 'started', 'started', 'job', 'job', 'job']);
  });

  it('loses no tick that was due during a slow start', async () => {
    const slow = hooks(() => ({ onModuleInit: () => clock.advanceBy('2h') }));
    await start({ providers: [reports(Job(at(HOUR))), slow] });
    await clock.advanceBy('1s');
    expect(log).toEqual(['sent 1']);
  });

  it("lets any module's first hook run, pause, replace or delete a job", async () => {
    const admin = hooks((jobs) => ({
      async onModuleInit() {
        await jobs.runNow('paused');
        await jobs.pause('paused');
        await jobs.delete('deleted');
        jobs.set('replaced', '2h', () => log.push('new'));
      },
    }));
    const jobs = ['paused', 'deleted', 'replaced'].map((name) => Job('1h', { name }));
    await start({ imports: [moduleOf({ providers: [admin] }, Global())], providers: [reports(...jobs)] });
    await clock.advanceBy('2h');
    expect(log).toEqual(['sent 0', 'new']);
  });

  it('starts a job that is set later at once', async () => {
    (await start({})).get(JobGroup).set('late', '1h', () => log.push('late'));
    await clock.advanceBy('1h');
    expect(log).toEqual(['late']);
  });

  it('starts nothing if the group was stopped meanwhile', async () => {
    const stopper = hooks((jobs) => ({ onModuleInit: () => jobs.stop() }));
    await start({ providers: [reports(Job('1h', { immediate: true })), stopper] });
    expect([log, clock.pending]).toEqual([[], 0]);
  });

  it('makes the options from other providers, and allows a plain import of the module', async () => {
    const config = moduleOf({ providers: [{ provide: 'zone', useValue: 'Asia/Tokyo' }], exports: ['zone'] });
    const useFactory = async (timeZone) => ({ timeZone, scheduler: clock });
    const jobs = JobsModule.forRootAsync({ imports: [config], inject: ['zone'], useFactory });
    await start({ imports: [JobsModule], providers: [reports(Job('0 18 * * *'))] }, jobs);
    await clock.advanceBy('1d');
    expect(log).toEqual(['sent 9']);
  });
});

describe('a start-up that fails', () => {
  const scoped = (scope) => decorate(reports(), { class: [Injectable({ scope })] });
  function injectsRequest() {
    const Reports = reports();
    Inject(REQUEST)(Reports, undefined, 0);
    return Reports;
  }
  function providedTwice() {
    const providers = [reports()];
    return { providers, imports: [moduleOf({ providers })] };
  }

  it.each([
    [
      /job "x": Reports.send in App and Reports.send in App both have this name/,
      () => ({ providers: [reports(Job('1h', { name: 'x' }), Job('2h', { name: 'x' }))] }),
    ],
    [/Reports.send in App and Reports.send in Feature both .* one module only/, providedTwice],
    [/job "Reports.send": .* is request-scoped/, () => ({ providers: [scoped(Scope.REQUEST)] })],
    [/job "Reports.send": .* or injects one that is/, () => ({ providers: [injectsRequest()] })],
    [/job "Reports.send": .* is transient/, () => ({ providers: [scoped(Scope.TRANSIENT)] })],
    [/job "Reports.send": cron "0 25 \* \* \*": hour 25/, () => ({ providers: [reports(Job('0 25 * * *'))] })],
    [/job "Reports.send": timeout "soon"/, () => ({ providers: [reports(Job('1h', { timeout: 'soon' }))] })],
    [/JobsModule is set up twice/, () => ({ imports: [jobsModule()] })],
  ])('says %s, and leaves nothing running', async (message, metadata) => {
    const healthy = moduleOf({ providers: [reports(Job('1h', { name: 'healthy', immediate: true }))] });
    const { imports = [], providers } = metadata();
    const error = await start({ imports: [healthy, ...imports], providers }).catch((error) => error);
    expect(error).toBeInstanceOf(ScheduleError);
    expect(error.message).toMatch(message);
    expect([log, clock.pending]).toEqual([[], 0]);
  });

  it('names a bad option of the module', async () => {
    expect(() => JobsModule.forRootAsync({ useClass: class {} })).toThrow(/option "useClass": is unknown/);
    expect(() => JobsModule.forRootAsync({})).toThrow(/useFactory undefined: must be a function/);
    await expect(start({}, jobsModule({ drain: 'long' }))).rejects.toThrow(/drain "long"/);
    await expect(start({}, JobsModule.forRootAsync({ useFactory() {} }))).rejects.toThrow(/options undefined/);
  });
});

describe('shutdown', () => {
  async function closeDuringRun(options) {
    const destroyed = () => hooks(() => ({ onModuleDestroy: () => log.push('destroyed') }));
    const deep = moduleOf({ imports: [moduleOf({ providers: [destroyed()] })] });
    const imports = [moduleOf({ providers: [destroyed()] }, Global()), deep];
    const app = await start({ imports, providers: [destroyed()] }, jobsModule(options));
    const jobs = app.get(JobGroup);
    jobs.events.subscribe(({ run }) => run && log.push(run.status));
    jobs.set('slow', '1h', (_, context) => sleep('10s', context));
    await clock.advanceBy('1h');
    const closed = vi.fn();
    void app.close().then(closed);
    await clock.advanceBy('2h');
    expect(closed).toHaveBeenCalled();
  }

  it('destroys no provider until the run has finished', async () => {
    await closeDuringRun();
    expect(log).toEqual(['ok', 'destroyed', 'destroyed', 'destroyed']);
  });

  it('waits no longer than drain', async () => {
    await closeDuringRun({ drain: '5s' });
    expect(log).toEqual(['cancelled', 'destroyed', 'destroyed', 'destroyed']);
  });
});
