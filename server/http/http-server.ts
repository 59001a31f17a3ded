/** The HTTP port. It opens after the MySQL port, since fastify is slow to load. */
import type { AddressInfo } from 'node:net';
import type { Instance } from '../../sql/session/instance.ts';
import { hostOf, listenFailure } from '../listen.ts';
import { requireLibrary } from '../require-library.ts';
import { Metrics } from './metrics.ts';
import type { SyncTimes } from './sync-times.ts';
import { workbenchRoutes } from './workbench/routes.ts';

/** Returns the function that closes it. */
export async function serveHttp(instance: Instance, syncs: SyncTimes): Promise<() => Promise<void>> {
  const { globals } = instance;
  const metrics = new Metrics(instance, syncs);
  const { Registry } = requireLibrary('prom-client');
  const app = requireLibrary('fastify').fastify({ forceCloseConnections: true });
  app.addHook('onClose', async () => metrics.close());
  app.get('/healthz', () => 'ok\n');
  app.get('/metrics', async (_request, reply) =>
    reply.type(Registry.PROMETHEUS_CONTENT_TYPE).send(await metrics.scrape()),
  );
  if (globals.workbench) app.register(async (scope) => workbenchRoutes(scope, instance));
  try {
    await app.listen({ host: hostOf(globals.bind_address) ?? '0.0.0.0', port: globals.http_port });
  } catch (error) {
    await app.close();
    throw listenFailure(error, globals.bind_address, globals.http_port, '--http-port');
  }
  globals.http_port = (app.server.address() as AddressInfo).port;
  return () => app.close();
}
