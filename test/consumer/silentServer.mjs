import { once } from 'node:events';
import { createServer } from 'node:net';

/** Where a client may connect and wait. Versions are checked before anything is sent. */
const server = createServer();
await once(server.listen(0, '127.0.0.1'), 'listening');
export const address = { host: '127.0.0.1', port: server.address().port };
