/** The HTTP port. This folder is loaded only once the MySQL port is open, since fastify is slow to load. */
import type { AddressInfo } from 'node:net';
import fastify from 'fastify';
import type { Instance } from '../../sql/session/instance.ts';
import { hostOf, listenFailure } from '../listen.ts';
import { createMetrics } from './metrics.ts';

/** Returns the function that closes it. */
export async function serveHttp(instance: Instance): Promise<() => Promise<void>> {
  const { globals } = instance;
  const metrics = createMetrics(instance);
  const app = fastify({ forceCloseConnections: true });
  app.get('/healthz', () => 'ok\n');
  app.get('/metrics', async (_request, reply) => reply.type(metrics.contentType).send(await metrics.scrape()));
  try {
    await app.listen({ host: hostOf(globals.bind_address) ?? '0.0.0.0', port: globals.http_port });
  } catch (error) {
    throw listenFailure(error, globals.bind_address, globals.http_port, '--http-port');
  }
  globals.http_port = (app.server.address() as AddressInfo).port;
  return () => app.close();
}
