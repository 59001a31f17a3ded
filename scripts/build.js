// Bundles the server: one file loads several times faster than its hundreds of modules.
import { build } from 'esbuild';

await build({
  entryPoints: { infimum: 'server/main.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
  sourcemap: true,
});
