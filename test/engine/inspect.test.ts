import { expect, test } from 'vitest';
import { viewOf } from '../../core/bytes/copy-bytes.ts';
import { inspect, type Report } from '../../engine/inspect.ts';
import { crc32c } from '../../engine/page/crc32c.ts';
import { keyOf, openStorage, TextTree } from './storage-fixture.ts';

function read(report: Report): { text: string; sound: boolean } {
  const lines = [];
  for (let step = report.next(); ; step = report.next()) {
    if (step.done) return { text: lines.join('\n'), sound: step.value };
    lines.push(step.value);
  }
}

test('CRC-32C has its standard check value', () => {
  expect(crc32c(viewOf(Buffer.from('123456789')), 0, 9)).toBe(0xe3069283);
});

test('a tablespace is summed up, a page is taken apart, and damage is found', () => {
  const fixture = openStorage();
  const { storage, disk } = fixture;
  new TextTree(fixture).fill(200, 200).put(keyOf(7), 'v'.repeat(20_000));
  storage.close();
  expect(read(inspect(disk, 'db/t1.ibd')).text).toMatchInlineSnapshot(`
    "Tablespace 1: 13 pages of 16384 bytes in a file of 212992, row format Dynamic

    Type               Pages
    INDEX                  5
    free                   3
    BLOB                   2
    FILE_SPACE_HEADER      1
    IBUF_BITMAP            1
    INODE                  1

    Index  Root  Level  Pages  Records  Fill %
        1     3      1      1        4       0
        1     3      0      4      200      66"
  `);
  expect(read(inspect(disk, 'db/t1.ibd', { page: 3 })).text.replace(/LSN \d+/, 'LSN')).toMatchInlineSnapshot(`
    "Page 3 of tablespace 1: INDEX, LSN
    Index 1, level 1, previous page none, next page none
    4 records in 76 bytes, 0 bytes of garbage, 16174 bytes free
    Directory: 99 112

    Offset  Heap  Owns  Kind                   Bytes from the origin
        99     0     1  infimum                696e66696d756d0005000b0000737570
       127     2     0  node pointer, minimum  30303030303030300000000408000000
       146     3     0  node pointer           30303030303033350000000508000000
       165     4     0  node pointer           30303030303130350000000608000000
       184     5     0  node pointer           30303030303137350000000700000000
       112     1     5  supremum               73757072656d756d0800100011001330"
  `);

  disk.open('db/t1.ibd').write(Buffer.from('!'), 0, 1, 5 * 16384 + 300);
  expect(read(inspect(disk, 'db/t1.ibd'))).toEqual({
    text: expect.stringContaining('Page 5 is corrupt: its checksum is wrong'),
    sound: false,
  });
});

test('the redo log shows what recovery would apply', () => {
  const fixture = openStorage();
  const table = new TextTree(fixture);
  fixture.storage.checkpoint();
  table.fill(3, 10).delete(keyOf(1));
  fixture.storage.redo.flush();
  expect(read(inspect(fixture.disk, 'ib_logfile1')).text.split('\n').slice(3).join('\n')).toMatchInlineSnapshot(`
    "
    Record         Count  Bytes
    file name          1     20
    insert record      3    129
    end                4      4
    delete record      1     13

    Tablespace  File       Records
             1  db/t1.ibd        4"
  `);
});
