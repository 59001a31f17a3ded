import { expect, test } from 'vitest';
import { INT } from '../../../core/types/types.ts';
import { tablePath } from '../../../engine/dictionary/file-names.ts';
import { readWholeFile, replaceFile } from '../../../engine/disk/disk.ts';
import { defineTable, TestEngine } from '../engine-fixture.ts';

test('no name leaves its directory, outgrows a file name or takes one of the engine’s own', () => {
  expect(tablePath('..', 'a/b c')).toBe('@002e@002e/a@002fb@0020c.ibd');
  expect(tablePath('ibdata1', 't')).toBe('@0069bdata1/t.ibd');
  const [first, second] = ['1', '2'].map((last) => tablePath('db', '表'.repeat(63) + last));
  expect(first.length).toBeLessThan(255);
  expect(first).not.toBe(second);
});

test('a stray file in a table’s place is left alone', async () => {
  let world = await TestEngine.open();
  world.disk.makeDirectory('db');
  replaceFile(world.disk, 'db/t.ibd', Buffer.from('precious'));
  await world.create(defineTable('t', { id: INT }), [[1]]);
  await world.close();
  world = await TestEngine.open({}, world.clock, world.disk);
  const connection = world.connect();
  expect(await connection.run(connection.scan(world.table('t')))).toEqual([[1]]);
  expect(readWholeFile(world.disk, 'db/t.ibd').toString()).toBe('precious');
});
