import assert from 'node:assert/strict';
import { NestFactory } from '@nestjs/core';
import pg from 'pg';

/** The application has no job, so its pool never connects. */
export async function DatabaseModule(DatabaseModule) {
  const app = await NestFactory.createApplicationContext(DatabaseModule, { logger: false });
  const pool = app.get(pg.Pool);
  await app.close();
  assert.equal(pool.ended, true);
}
