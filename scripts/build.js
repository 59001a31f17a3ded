// Builds dist/: the server, the workbench's page, and the public types.
import { execSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { bundleServer } from './bundle-server.js';

rmSync('dist', { recursive: true, force: true });
await bundleServer({ infimum: 'server/main.ts', index: 'server/index.ts' }, 'dist');

const page = await build({
  entryPoints: [
    { in: 'workbench/main.tsx', out: 'app' },
    { in: 'workbench/styles/app.css', out: 'app' },
    'workbench/index.html',
    'workbench/icon.svg',
  ],
  entryNames: '[name]',
  outdir: 'dist/workbench',
  loader: { '.html': 'copy', '.svg': 'copy' },
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2023',
  metafile: true,
  banner: { js: '/* Includes Preact and CodeMirror: see licenses.txt in this folder. */' },
});

// The page holds copies of its libraries, whose licences must travel with them.
const libraries = new Set(
  Object.keys(page.metafile.inputs).flatMap((path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
);
const notices = [...libraries].map(
  (folder) => `${folder.split('node_modules/').at(-1)}\n\n${readFileSync(`${folder}/LICENSE`, 'utf8')}`,
);
writeFileSync('dist/workbench/licenses.txt', notices.join('\n\n'));

// The public types stand alone in one file, so the compiler need not read the rest.
execSync(
  'npx tsc --ignoreConfig --declaration --emitDeclarationOnly --noCheck --noResolve --outDir dist server/index.ts',
  { stdio: 'inherit' },
);
