import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** A faulty network in front of a server that the test started on a loopback port. */
export async function startProxy(serverPort) {
  const links = new Set();
  const cuts = [];
  let isSilent = false;

  const proxy = createServer((client) => {
    const server = connect(serverPort, '127.0.0.1');
    const link = { isSilent, losesReply: false, end: () => (client.destroy(), server.destroy(), links.delete(link)) };
    links.add(link);
    for (const socket of [client, server]) socket.on('error', link.end).on('close', link.end);
    client.on('data', (request) => {
      if (link.isSilent) return;
      if (cuts[0]?.(request.toString())) link.losesReply = Boolean(cuts.shift());
      server.write(request);
    });
    server.on('data', (reply) => {
      if (link.losesReply) link.end();
      else if (!link.isSilent) client.write(reply);
    });
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');

  const silenceOpenConnections = () => links.forEach((link) => (link.isSilent = true));
  return {
    port: proxy.address().port,
    /** Tests of a request's text, used in order and once each. The server gets such a request, and its reply is lost. */
    cuts,
    silenceOpenConnections,
    silenceAll: () => ((isSilent = true), silenceOpenConnections()),
    close: () => (links.forEach((link) => link.end()), void proxy.close()),
  };
}
