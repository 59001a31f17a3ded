import { expect, test } from 'vitest';
import type { Task } from '../../../core/fiber.ts';
import { DEFAULT_COLLATION } from '../../../core/text/collations.ts';
import { INT, varcharType } from '../../../core/types/types.ts';
import type { Table } from '../../../engine/handler.ts';
import { PAGE_SIZE } from '../../../engine/page/file-page.ts';
import { between, type Connection, defineTable, indexOn, rowsOf, TestEngine } from '../engine-fixture.ts';

const DEFINITION = defineTable('t', { id: INT, text: varcharType(2000, DEFAULT_COLLATION) }, [
  indexOn('text', 'plain', 1, 700),
]);

const textOf = (id: number, length: number): string => String(id).padStart(4, '0').padEnd(length, '.');

const STATEMENTS: Record<string, (connection: Connection, table: Table) => Task<void>> = {
  inserts: (connection, table) =>
    connection.insert(
      table,
      rowsOf(30, (at) => [100 + at, textOf(at, 900)]),
    ),
  'growing updates': (connection, table) =>
    connection.change(table, between(0, 99), ([id]) => [id, textOf(id as number, 2000)]),
  deletes: (connection, table) => connection.change(table, between(0, 99), () => null),
};

const PAGES = { header: 0, bitmap: 1, inodes: 2, root: 3, 'secondary root': 4, leaf: 6 };

test.each(Object.entries(PAGES))('a flipped bit in the %s page never stops the server', async (_, page) => {
  for (const [name, statement] of Object.entries(STATEMENTS)) {
    const first = await TestEngine.open();
    await first.create(
      DEFINITION,
      rowsOf(50, (id) => [id, textOf(id, 800)]),
    );
    await first.close();
    first.disk.open('db/t.ibd').write(Uint8Array.of(0x55), 0, 1, page * PAGE_SIZE + 9000);

    const world = await TestEngine.open({ innodb_change_buffering: 'none' }, first.clock, first.disk);
    const connection = world.connect();
    await connection.run(statement(connection, world.table('t'))).then(
      () => connection.commit(),
      () => connection.rollback().catch(() => {}),
    );
    world.clock.advance(2000);
    expect(world.failures.map(String), name).toEqual([]);
  }
});
