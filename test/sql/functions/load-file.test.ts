import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { connect, openDatabase } from '../../support/database.ts';

it('reads only files in secure_file_priv, for those with the FILE privilege', async () => {
  const root = mkdtempSync(join(tmpdir(), 'infimum-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const allowed = join(root, 'allowed');
  mkdirSync(allowed);
  writeFileSync(join(allowed, 'small'), Buffer.from([0, 255]));
  writeFileSync(join(allowed, 'large'), Buffer.alloc(300_000));
  writeFileSync(join(root, 'outside'), 'x');
  const { server, db } = await openDatabase({ secure_file_priv: allowed, max_allowed_packet: 200_000 });
  const load = (name: string, client = db) => client.value('SELECT HEX(LOAD_FILE(?))', [`${allowed}/${name}`]);

  expect(await load('small')).toBe('00FF');
  expect(await load('missing')).toBeNull();
  expect(await load('../outside')).toBeNull();
  expect(await load('large')).toBeNull();
  expect((await db.rows('SHOW WARNINGS'))[0][1]).toBe('1301');

  await db.rows('CREATE USER reader');
  await db.rows('GRANT SELECT ON *.* TO reader');
  expect(await load('small', await connect(server.url.replace('root', 'reader')))).toBeNull();
});
