/** Imported by name while the server was busy, these were sometimes undefined under Node 20. `require` takes no snapshot. */
import { createRequire } from 'node:module';

export const promClient = createRequire(import.meta.url)('prom-client') as typeof import('prom-client');
