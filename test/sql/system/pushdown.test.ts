import { expect, test } from 'vitest';
import { connect, startServer } from '../../server/harness.ts';

test('a catalog view computes only the rows of the table that a query names', async () => {
  const db = await connect(await startServer());
  await db.query(['a', 'b', 'c'].map((table) => `CREATE TABLE ${table} (id INT PRIMARY KEY)`).join(';'));
  for (const view of ['TABLES', 'COLUMNS', 'STATISTICS', 'TABLE_CONSTRAINTS', 'KEY_COLUMN_USAGE']) {
    const plan = await db.value(
      `EXPLAIN ANALYZE SELECT * FROM information_schema.${view} WHERE TABLE_SCHEMA = DATABASE() AND TABLE_NAME = 'b'`,
    );
    expect(String(plan).trim().split('\n').at(-1)).toMatch(/Generate rows .* rows=1 loops=1/);
  }
});
