/**
 * Loads a CommonJS library when it is first needed. In a server that is already running, `import` is not safe for that.
 *
 * Node's `realpathSync` consults the result of the process's latest `stat`, of whatever file, and stops following links
 * if that was a socket or a pipe, such as the socket file that a killed server left. `import` resolves a library twice,
 * at different times. Under a linked `node_modules` the two paths can then differ, and it yields an empty module.
 */
import { statSync } from 'node:fs';
import { createRequire } from 'node:module';

interface Libraries {
  fastify: typeof import('fastify');
  'mysql2/promise': typeof import('mysql2/promise');
  'prom-client': typeof import('prom-client');
  selfsigned: typeof import('selfsigned');
}

export function requireLibrary<Name extends keyof Libraries>(name: Name): Libraries[Name] {
  // Makes the latest `stat` that of a plain file.
  statSync(process.execPath);
  return createRequire(import.meta.url)(name);
}
