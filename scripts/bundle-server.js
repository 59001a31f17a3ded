// Bundles the server: one file loads several times faster than its hundreds of modules, and V8 optimises it better.
import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

// The entry points share no chunk, since V8 does not fold a constant that comes from another module.
export async function bundleServer(entryPoints, outdir) {
  const { metafile } = await build({
    entryPoints,
    outdir,
    bundle: true,
    minifySyntax: true,
    inject: ['scripts/globals.js'],
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20',
    sourcemap: true,
    sourcesContent: false,
    metafile: true,
  });
  // esbuild declares every top-level name with `var`. None is assigned again, and V8 folds them only if told so.
  for (const path of Object.keys(metafile.outputs).filter((name) => name.endsWith('.js'))) {
    writeFileSync(path, readFileSync(path, 'utf8').replace(/^var /gm, 'const '));
  }
}
