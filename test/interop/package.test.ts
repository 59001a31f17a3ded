/** Installs the package in another folder, as a user would. The git URL gives what is committed. */
import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';

const ROOT = join(import.meta.dirname, '../..');
/** `npm run` describes this package in the environment, which another folder's npm must not see. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
);

async function run(cwd: string, file: string, ...args: string[]): Promise<string> {
  return (await promisify(execFile)(file, args, { cwd, env })).stdout;
}

const TYPED_USE = `
  import { type Database, start } from 'infimum';
  const db: Database = await start({ port: 0, sql_mode: '', logger: console });
  export const url: string = (await db.fork()).url;
  // @ts-expect-error A port is a number.
  await start({ port: 'any' });`;

test.each<[string, (folder: string) => Promise<string>]>([
  [
    'npm pack',
    async (folder) => join(folder, (await run(ROOT, 'npm', 'pack', '--silent', `--pack-destination=${folder}`)).trim()),
  ],
  ['a git URL', async () => `git+file://${ROOT}`],
])(
  'from %s, the command, the import and the types work',
  async (_, sourceIn) => {
    const folder = mkdtempSync(join(tmpdir(), 'infimum-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    await run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', await sourceIn(folder));

    const server = execFile('node_modules/.bin/infimum', ['--port=0', '--http-port=0', '--socket='], { cwd: folder });
    onTestFinished(() => void server.kill('SIGKILL'));
    const exited = new Promise((resolve) => server.on('exit', resolve));
    const banner = String(await Promise.race([exited, new Promise((resolve) => server.stdout?.once('data', resolve))]));
    expect(banner).toContain('is ready');
    const workbench = /Workbench (\S+)/.exec(banner)?.[1];
    for (const file of ['', 'app.js', 'app.css']) expect((await fetch(workbench + file)).status).toBe(200);
    server.kill('SIGTERM');
    expect(await exited).toBe(0);

    cpSync(join(ROOT, 'examples/database-per-test.test.js'), join(folder, 'example.test.js'));
    expect(await run(folder, process.execPath, '--test', '--test-reporter=tap', 'example.test.js')).toContain(
      '# pass 2\n# fail 0',
    );

    writeFileSync(join(folder, 'use.ts'), TYPED_USE);
    await run(folder, join(ROOT, 'node_modules/.bin/tsc'), '--noEmit', '--strict', '--module', 'nodenext', 'use.ts');
  },
  300_000,
);
