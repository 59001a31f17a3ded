/** The server runs in a process with a small heap, which each statement here would fill. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { connect, errno } from './harness.ts';

const SERVE = `import { start } from ${JSON.stringify(new URL('../../.cache/server/index.js', import.meta.url))};
  console.log(String((await start()).port));`;

async function startSmallServer() {
  const child = spawn(process.execPath, ['--max-old-space-size=80', '--input-type=module', '--eval', SERVE]);
  onTestFinished(() => void child.kill());
  return { port: Number(await once(child.stdout, 'data')) };
}

const each = (item: (at: number) => string, separator: string) =>
  Array.from({ length: 150 }, (_, at) => item(at)).join(separator);

test('what would fill the heap fails alone, and the room comes back', async () => {
  const db = await connect(await startSmallServer());
  for (const sql of [
    `SELECT ${each((at) => `REPEAT('x', 1000000 + ${at})`, ',')}`,
    each((at) => `SET @v${at} = REPEAT('x', 1000000)`, ';'),
    "SELECT JSON_LENGTH(CONCAT('[', REPEAT('{},', 3000000), '1]'))",
    `SET tmp_table_size = 1e12 DIV 1, cte_max_recursion_depth = 1e9 DIV 1;
     WITH RECURSIVE r (n, s) AS (SELECT 1, SPACE(2000) UNION ALL SELECT n + 1, HEX(LPAD(n, 1000, 'x')) FROM r) SELECT COUNT(DISTINCT s) FROM r`,
  ]) {
    expect(await errno(db.query(sql))).toBe(1041);
    await db.reset();
    expect(await db.value("SELECT LENGTH(REPEAT('x', 10000000))")).toBe(10_000_000);
  }
}, 60_000);

test('values that cached plans still hold do not crowd out other work', async () => {
  const server = await startSmallServer();
  const stays = await connect(server);
  for (let size = 3_000_000; size < 3_000_040; size++) {
    const leaves = await connect(server);
    const sql = `SELECT REPEAT('x', ${size})`;
    expect(await stays.value(sql)).toHaveLength(size);
    expect(await leaves.value(sql)).toHaveLength(size);
    await leaves.end();
  }
}, 60_000);
