// Beside bullmq 5, Angular 17, ioredis 4 and redis 3: what can work does, and the rest names both versions.
import assert from 'node:assert/strict';
import { createEnvironmentInjector, Injector, NgZone } from '@angular/core';
import { Queue } from 'bullmq';
import Redis from 'ioredis';
import { createClient } from 'redis';
import { firstValueFrom, of } from 'rxjs';
import { inAngular } from 'rxtick/angular';
import { enqueue } from 'rxtick/bullmq';
import { redisStore } from 'rxtick/redis';
import { address } from './silentServer.mjs';

const zone = { run: (callback) => callback(), runOutsideAngular: (callback) => callback() };
const injector = createEnvironmentInjector([{ provide: NgZone, useValue: zone }], Injector.NULL);
assert.equal(await firstValueFrom(of(1).pipe(inAngular({ injector }))), 1);
assert.throws(() => inAngular({ injector, serverWait: '1s' }), /ScheduleError: @angular\/core "17\.\d+.*version 19/);

assert.doesNotThrow(() => enqueue(new Queue('jobs', { connection: address }), 'report'));
assert.doesNotThrow(() => redisStore(new Redis(address)));
assert.throws(() => redisStore(createClient(address)), /ScheduleError: redis "3.*version 4/);
process.exit();
