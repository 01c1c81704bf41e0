// Beside bullmq 4 and Angular 15, each entry can be imported, and names both versions when it is used.
import assert from 'node:assert/strict';
import { Queue } from 'bullmq';
import { inAngular } from 'rxtick/angular';
import { enqueue } from 'rxtick/bullmq';
import { address } from './silentServer.mjs';

assert.throws(() => inAngular(), /ScheduleError: @angular\/core "15\.\d+.*version 16/);
assert.throws(
  () => enqueue(new Queue('jobs', { connection: address }), 'report'),
  /ScheduleError: bullmq "4\.\d+.*version 5\.17/,
);
process.exit();
