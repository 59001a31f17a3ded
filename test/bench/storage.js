// What the buffer pool's policies, the change buffer and the adaptive hash index save, and how much memory large work takes.
// After `npm run build`: node test/bench/storage.js [policies] [buffering] [hashing] [memory]
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import mysql from 'mysql2/promise';
import { start } from '../../dist/index.js';

const MEGABYTE = 2 ** 20;

/** The numbers from 1 to `count`, as the column `n`. */
const numbers = (count) =>
  `(SELECT a.n * 1000 + b.n + 1 AS n FROM thousand a, thousand b WHERE a.n < ${count / 1000}) numbers`;

async function withServer(variables, work) {
  const datadir = mkdtempSync(join(tmpdir(), 'infimum-bench-'));
  const server = await start({ datadir, innodb_flush_log_at_trx_commit: 0, sync_binlog: 0, ...variables });
  const db = await mysql.createConnection({ uri: server.url, rowsAsArray: true });
  const run = async (sql) => (await db.query(sql))[0];
  /** By how much each status counter grows during some work. */
  const growth = async (names, measured) => {
    const read = async () => new Map(await run("SHOW GLOBAL STATUS LIKE 'Innodb%'"));
    const before = await read();
    await measured();
    const after = await read();
    return names.map((name) => after.get(`Innodb_${name}`) - before.get(`Innodb_${name}`));
  };
  try {
    await run('CREATE TABLE thousand (n INT PRIMARY KEY)');
    await run(`INSERT INTO thousand VALUES ${Array.from({ length: 1000 }, (_, n) => `(${n})`)}`);
    await work({ run, growth, datadir });
  } finally {
    await db.end();
    await server.close();
    rmSync(datadir, { recursive: true });
  }
}

const benchmarks = {
  /** A transaction of five million rows, then an update, a scan and a locking scan of a table over ten times the pool. */
  async memory() {
    await withServer({ innodb_buffer_pool_size: '32M' }, async ({ run, datadir }) => {
      await run('CREATE TABLE t (id INT PRIMARY KEY, k INT, pad CHAR(40), KEY (k))');
      await run('BEGIN');
      for (let million = 0; million < 5e6; million += 1e6) {
        await run(`INSERT INTO t SELECT ${million} + n, (${million} + n) DIV 3, '' FROM ${numbers(1e6)} ORDER BY n`);
      }
      await run('COMMIT');
      await run("UPDATE t SET pad = 'changed' WHERE id % 10 = 0");
      const [[rows]] = await run('SELECT COUNT(pad) FROM t');
      await run('BEGIN');
      await run('SELECT COUNT(pad) FROM t FOR UPDATE');
      const [[lockBytes]] = await run('SELECT trx_lock_memory_bytes FROM information_schema.INNODB_TRX');
      console.log(`memory: locks on every row take ${(lockBytes / MEGABYTE).toFixed(1)} MB`);
      const file = statSync(join(datadir, 'test/t.ibd')).size / MEGABYTE;
      console.log(
        `memory: ${rows} rows in ${file} MB, pool 32 MB, peak resident ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`,
      );
    });
  },

  /** Lookups in a table four times the pool, 19 in 20 of them in a tenth of it, with a full scan after every 2,000. */
  async policies() {
    const policies = [
      ['midpoint', {}],
      ['touch_count', { innodb_lru_policy: 'touch_count' }],
      ['plain LRU', { innodb_old_blocks_time: 0, innodb_old_blocks_pct: 95 }],
    ];
    for (const [name, variables] of policies) {
      await withServer({ innodb_buffer_pool_size: '16M', ...variables }, async ({ run, growth }) => {
        await run('CREATE TABLE t (id INT PRIMARY KEY, pad BINARY(250))');
        await run(`INSERT INTO t SELECT n, '' FROM ${numbers(220_000)}`);
        const look = (round) => {
          const id = `1 + CRC32(n + ${round} * 2000) % IF(n % 20, 22000, 220000)`;
          return run(`SELECT COUNT(pad) FROM ${numbers(2000)} STRAIGHT_JOIN t ON t.id = ${id}`);
        };
        // A page proves itself hot by being used again after a second.
        for (let round = 0; round < 3; round++) await look(round).then(() => setTimeout(1100));
        const rounds = 20;
        let reads = 0;
        for (let round = 0; round < rounds; round++) {
          await run('SELECT COUNT(pad) FROM t');
          reads += (await growth(['buffer_pool_reads'], () => look(round)))[0];
        }
        console.log(`${name}: ${(100 - (100 * reads) / (rounds * 2000)).toFixed(1)}% of lookups read no page`);
      });
    }
  },

  /** Inserts at random into a secondary index five times the pool. */
  async buffering() {
    for (const mode of ['none', 'all']) {
      await withServer(
        { innodb_buffer_pool_size: '8M', innodb_change_buffering: mode, innodb_fill_factor: 70 },
        async ({ run, growth }) => {
          await run('CREATE TABLE t (id INT PRIMARY KEY, hash BINARY(64))');
          await run(`INSERT INTO t SELECT n, SHA2(n, 256) FROM ${numbers(400_000)}`);
          await run('CREATE INDEX hash ON t (hash)');
          const [read] = await growth(['pages_read'], async () => {
            await run(`INSERT INTO t SELECT 400000 + n, SHA2(-n, 256) FROM ${numbers(40_000)}`);
            // Reading the whole index merges whatever is still buffered.
            await run('SELECT COUNT(*) FROM t FORCE INDEX (hash)');
          });
          console.log(`innodb_change_buffering=${mode}: ${read} pages read for 40000 inserts and a scan of the index`);
        },
      );
    }
  },

  /** Lookups of 20,000 hot text keys among 200,000. */
  async hashing() {
    await withServer({}, async ({ run }) => {
      await run('CREATE TABLE t (name VARCHAR(40) PRIMARY KEY, n INT)');
      await run(`INSERT INTO t SELECT MD5(n), n FROM ${numbers(200_000)}`);
      await run('CREATE TABLE hot AS SELECT name FROM t WHERE n % 10 = 0 ORDER BY n');
      for (const setting of ['OFF', 'ON']) {
        await run(`SET GLOBAL innodb_adaptive_hash_index = ${setting}`);
        let best = Number.POSITIVE_INFINITY;
        for (let round = 0; round < 20; round++) {
          const { user } = process.cpuUsage();
          await run('SELECT SUM(t.n) FROM hot STRAIGHT_JOIN t USING (name)');
          best = Math.min(best, (process.cpuUsage().user - user) / 20_000);
        }
        console.log(`innodb_adaptive_hash_index=${setting}: ${best.toFixed(2)} µs a joined row`);
      }
    });
  },
};

const chosen = process.argv.slice(2);
// The memory benchmark comes first, since it reports the whole process's peak.
for (const [name, benchmark] of Object.entries(benchmarks)) {
  if (chosen.length === 0 || chosen.includes(name)) await benchmark();
}
