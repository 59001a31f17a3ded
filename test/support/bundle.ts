import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

export const BUNDLE = fileURLToPath(new URL('../../.cache/server/index.js', import.meta.url));

/** Tests that start a whole server get it bundled, as users do. It loads and runs many times faster than its modules. */
export async function setup() {
  rmSync('.cache/server', { recursive: true, force: true });
  await build({
    entryPoints: ['server/index.ts'],
    outdir: '.cache/server',
    bundle: true,
    splitting: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    chunkNames: '[name]-[hash]',
  });
}
