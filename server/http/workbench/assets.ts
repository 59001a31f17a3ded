/** The page's files, which the build puts in dist/workbench. */
import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { FastifyInstance } from 'fastify';
import { contentSecurityPolicy } from './guard.ts';

const TYPES = new Map([
  ['app.js', 'text/javascript; charset=utf-8'],
  ['app.css', 'text/css; charset=utf-8'],
  ['icon.svg', 'image/svg+xml'],
]);

function read(name: string): Promise<string> {
  // The package finds itself by its name, wherever a bundler has put this module.
  const root = dirname(createRequire(import.meta.url).resolve('infimum/package.json'));
  return readFile(join(root, 'dist', 'workbench', name), 'utf8');
}

export function serveAssets(app: FastifyInstance): void {
  app.get('/', async (_request, reply) => {
    const nonce = randomBytes(16).toString('base64');
    const page = (await read('index.html')).replace('STYLE_NONCE', nonce);
    return reply
      .header('content-security-policy', contentSecurityPolicy(nonce))
      .type('text/html; charset=utf-8')
      .send(page);
  });
  for (const [name, type] of TYPES) {
    app.get(`/${name}`, async (_request, reply) => {
      const text = await read(name);
      return reply.type(type).send(text);
    });
  }
}
