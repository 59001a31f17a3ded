import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ByteReader } from '../../../core/bytes/byte-reader.ts';
import { ByteWriter } from '../../../core/bytes/byte-writer.ts';
import { systemClock } from '../../../core/clock.ts';
import { Decimal } from '../../../core/decimal/decimal.ts';
import { GtidSet } from '../../../core/gtid-set.ts';
import { DateTime } from '../../../core/temporal/date-time.ts';
import { BINARY_COLLATION, UTF8MB4_BIN } from '../../../core/text/collations.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import * as types from '../../../core/types/types.ts';
import type { Row, Value } from '../../../core/value.ts';
import {
  type BinaryLog,
  columnFormat,
  EventType,
  isRowsEvent,
  type LogEvent,
  readImage,
  readRows,
} from '../../../engine/binary-log.ts';
import { openBinlog } from '../../../engine/binlog/binlog.ts';
import type { Binlog, BinlogCache, LoggedTable, RowImage } from '../../../engine/binlog/contract.ts';
import { type Disk, FaultyDisk, MemoryDisk } from '../../../engine/disk.ts';

const UUID = '3e11fa47-71ca-11e1-9e33-c80aa9429562';
const COLUMN_TYPES = [types.INT, types.blobType('mediumtext', UTF8MB4_BIN)];

const TABLE = {
  id: 7,
  definition: {
    database: 'd',
    name: 't',
    columns: COLUMN_TYPES.map((type, column) => ({ type, nullable: column > 0 })),
    indexes: [{ kind: 'primary', parts: [{ column: 0 }] }],
  },
} as unknown as LoggedTable;

const STATEMENT = {
  sql: 'CREATE TABLE t',
  database: 'd',
  sqlMode: '',
  timeZone: 'SYSTEM',
  connectionCollationId: 45,
  serverCollationId: 45,
  foreignKeyChecks: true,
};

function open(disk: Disk) {
  const settings = {
    server_id: 1,
    server_uuid: UUID,
    max_binlog_size: 4096,
    binlog_cache_size: 4096,
    binlog_expire_logs_seconds: 0,
    log_bin_basename: 'binlog',
    version: '8.0.40',
  };
  return openBinlog({ disk, clock: systemClock, settings, logger: { info() {}, warn() {}, error() {} } });
}

async function started(disk: Disk = new MemoryDisk(), image: RowImage = 'FULL') {
  const binlog = await open(disk);
  await binlog.start();
  return { binlog, cache: binlog.newCache({ id: 1, variables: { sql_log_bin: true, binlog_row_image: image } }) };
}

async function commit(binlog: Binlog, cache: BinlogCache, xid: number) {
  const position = binlog.write([{ cache, xid }]);
  await binlog.sync();
  binlog.publish(position);
  cache.clear();
}

function eventsOf(binlog: BinaryLog): LogEvent[] {
  const cursor = binlog.openCursor({ file: binlog.files[0], position: 4 });
  const events: LogEvent[] = [];
  do for (let event = cursor.next(); event !== null; event = cursor.next()) events.push(event);
  while (cursor.nextFile());
  cursor.close();
  return events;
}

function imagesOf(binlog: BinaryLog): Row[] {
  const rows: Row[] = [];
  for (const { images, before, after } of eventsOf(binlog).filter(isRowsEvent).map(readRows)) {
    while (images.remaining > 0) {
      for (const columns of [before, after].filter(({ length }) => length > 0)) {
        rows.push([]);
        readImage(images, COLUMN_TYPES.map(columnFormat), columns, rows[rows.length - 1]);
      }
    }
  }
  return rows;
}

test.each<[SqlType, Value, string]>([
  [types.INT, -2, 'feffffff'],
  [types.integerType('mediumint', true), 0x810203, '030281'],
  [types.BIGINT_UNSIGNED, 2n ** 64n - 2n, 'feffffffffffffff'],
  [types.decimalType(4, 2), Decimal.parse('12.34'), '8c22'],
  [types.bitType(10), 0x201, '0201'],
  [types.DATE, new DateTime(2020, 1, 2), '22c80f'],
  [types.YEAR, 2020, '78'],
  [types.stringType('char', 4, UTF8MB4_BIN), 'é', '02c3a9'],
  [types.stringType('char', 3, BINARY_COLLATION), 'a\0\0', '0161'],
  [types.varcharType(64, UTF8MB4_BIN), 'a ', '02006120'],
  [types.blobType('mediumtext', BINARY_COLLATION), '\xff', '010000ff'],
  [types.enumType('set', [...'abcdefghi'], UTF8MB4_BIN), 0x102, '0201'],
])('column bytes %#', (type, value, hex) => {
  const format = columnFormat(type);
  const writer = new ByteWriter(1);
  format.write(writer, value);
  expect(writer.view().toString('hex')).toBe(hex);
  expect(format.read(new ByteReader(writer.view()))).toEqual(value);
});

describe('a transaction', () => {
  test('is framed as MySQL frames it, and is seen only once published', async () => {
    const { binlog, cache } = await started();
    cache.insertRow(TABLE, [1, null]);
    cache.insertRow(TABLE, [2, 'b']);
    cache.endStatement();
    cache.deleteRow(TABLE, [1, null]);
    const position = binlog.write([{ cache, xid: 9 }]);
    expect(eventsOf(binlog)).toHaveLength(2);
    binlog.publish(position);
    const { gtid, query, tableMap, writeRows, deleteRows, xid } = EventType;
    expect(
      eventsOf(binlog)
        .slice(2)
        .map(({ type }) => type),
    ).toEqual([gtid, query, tableMap, writeRows, tableMap, deleteRows, xid]);
    expect(eventsOf(binlog).at(-1)?.endPosition).toBe(position);
    expect(binlog.executed.toString()).toBe(`${UUID}:1`);
  });

  test('spills, and rolls back into what it spilled', async () => {
    const { binlog, cache } = await started();
    const rows = Array.from({ length: 300 }, (_, id) => [id, 'x'.repeat(id === 5 ? 400_000 : 100)]);
    for (const row of rows) {
      const mark = cache.mark();
      for (let extra = 0; extra < 3; extra++) cache.insertRow(TABLE, [-1, 'y'.repeat(3000)]);
      cache.truncate(mark);
      cache.insertRow(TABLE, row);
    }
    await commit(binlog, cache, 1);
    expect(imagesOf(binlog)).toEqual(rows);
    expect(binlog.counters.Binlog_cache_disk_use).toBe(1);
  });

  test('holds only the key and the changes under MINIMAL', async () => {
    const { binlog, cache } = await started(new MemoryDisk(), 'MINIMAL');
    cache.updateRow(TABLE, [1, 'a'], [1, 'b']);
    await commit(binlog, cache, 1);
    expect(imagesOf(binlog)).toEqual([[1], [undefined, 'b']]);
  });

  test('leaves no trace when the disk is full', async () => {
    const disk = new FaultyDisk(() => 0.9);
    const { binlog, cache } = await started(disk);
    cache.insertRow(TABLE, [1, 'a']);
    disk.freeBytes = 10;
    expect(() => binlog.write([{ cache, xid: 1 }])).toThrow('ENOSPC');
    disk.freeBytes = Number.POSITIVE_INFINITY;
    await commit(binlog, cache, 2);
    expect(binlog.executed.toString()).toBe(`${UUID}:1`);
    expect(imagesOf(binlog)).toEqual([[1, 'a']]);
  });
});

test('purged GTIDs survive a restart, and a reader holds its file', async () => {
  const disk = new MemoryDisk();
  const { binlog, cache } = await started(disk);
  cache.logSchemaChange(STATEMENT);
  await commit(binlog, cache, 1);
  await binlog.rotate();
  const cursor = binlog.openCursor({ file: 'binlog.000001', position: 4 });
  binlog.purgeTo('binlog.000002');
  expect(binlog.files).toHaveLength(2);
  cursor.close();
  binlog.purgeTo('binlog.000002');
  binlog.declarePurged(GtidSet.parse(`${UUID}:5`));
  await binlog.close();
  const { binlog: again } = await started(disk);
  expect(again.files).toEqual(['binlog.000002', 'binlog.000003']);
  expect([again.purged.toString(), again.executed.toString()]).toEqual([`${UUID}:1:5`, `${UUID}:1:5`]);
});

test('a power loss keeps every synced transaction, and only whole ones', async () => {
  const chances = fc.infiniteStream(fc.noBias(fc.nat(999)));
  await fc.assert(
    fc.asyncProperty(fc.noBias(fc.integer({ min: 1, max: 90 })), chances, async (operations, chance) => {
      const disk = new FaultyDisk(() => chance.next().value / 1000);
      disk.operationsLeft = operations;
      let committed = 0;
      await expect(async () => {
        const { binlog, cache } = await started(disk);
        for (;;) {
          cache.logSchemaChange(STATEMENT);
          cache.insertRow(TABLE, [committed, 'x'.repeat(900)]);
          await commit(binlog, cache, committed + 1);
          committed++;
          if (binlog.isFull) await binlog.rotate();
        }
      }).rejects.toThrow();
      const binlog = await open(disk.restart());
      const { recoveredXids } = binlog;
      await binlog.start();
      const kept = committed + (recoveredXids.has(committed + 1) ? 1 : 0);
      expect(imagesOf(binlog).map(([id]) => id)).toEqual([...Array(kept).keys()]);
      expect(binlog.executed.nextNumber(UUID)).toBe(2 * kept + 1);
    }),
    { seed: 1, numRuns: 200 },
  );
});
