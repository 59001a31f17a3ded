/**
 * IMPORT TABLESPACE. The file that the user put in the table's place is replaced only by a copy that has passed every
 * check, so one that is refused stays as it was.
 *
 *   convert to a spare file ──> open it as a table ──> check it ──> purge it ──> move it over the original
 */
import { schemaMismatch, tablespaceMissing } from '../../core/errors/storage.ts';
import type { Fiber, Task } from '../../core/fiber.ts';
import { deleteRecord } from '../btree/change.ts';
import { TreeCursor } from '../btree/cursor.ts';
import { freeExternal } from '../btree/overflow.ts';
import { runBlocking } from '../disk/sync-job.ts';
import { checkTable } from '../table/check-table.ts';
import { EngineTable } from '../table/table.ts';
import type { TableIndex } from '../table/table-index.ts';
import { TableState } from '../table/table-state.ts';
import { spaceFlags } from '../tablespace/space-header.ts';
import { ForeignFile } from '../tablespace/transport.ts';
import type { EngineTransaction } from '../transaction/transaction.ts';
import { keyBlockSizeOf } from './compatibility.ts';
import type { DdlLog } from './ddl-log.ts';
import { databaseDirectory, sparePath, tablePath } from './file-names.ts';

/** Returns a new table with the definition of the discarded one, and the rows of the file in its place. */
export function* importTable(discarded: EngineTable, transaction: EngineTransaction, log: DdlLog): Task<EngineTable> {
  const { context, definition } = discarded;
  const { storage, disk, header } = context;
  const { fiber } = transaction.client;
  const path = tablePath(definition.database, definition.name);
  if (!disk.exists(path)) throw tablespaceMissing(path);
  const id = header.newObjectId();
  const flags = spaceFlags(definition.rowFormat, keyBlockSizeOf(definition));
  const indexes = discarded.indexes.map(({ name, layout }) => ({ name, layout, id: header.newObjectId() }));
  const spare = sparePath(databaseDirectory(definition.database), id);

  const source = new ForeignFile(storage, path, flags);
  let roots: number[];
  try {
    roots = yield* source.match(indexes, fiber);
    log.noteFile(id, spare);
    storage.redo.flush();
    const file = disk.create(spare);
    try {
      const copy = storage.tablespaces.storeFor(file, { id, flags });
      yield* source.copyTo(copy, id, fiber);
      runBlocking(copy.sync());
    } finally {
      file.close();
    }
  } finally {
    source.close();
  }

  const state = new TableState(context, id, storage.openTablespace(id, spare), false);
  const table = new EngineTable(context, state, definition, (_, at) => ({
    id: indexes[at].id,
    root: roots[at],
    createdBy: transaction.id,
  }));
  const [fault] = yield* checkTable(table, fiber);
  if (fault !== undefined) throw schemaMismatch(fault);
  for (const index of table.indexes) yield* purgeMarkedRecords(index, fiber);
  state.nextAutoIncrement = table.lowestFreeAutoIncrement(1);
  // Should the change not commit, the file must be whole without its redo, to be imported again.
  storage.cleaner.flushNow(state.space.frames.values());
  storage.tablespaces.rename(id, spare, path, true);
  return table;
}

/** The undo logs that would have led purge to them stayed with the other server. */
function* purgeMarkedRecords(index: TableIndex, fiber: Fiber): Task<void> {
  const cursor = new TreeCursor(index.tree);
  const fields = index.newTuple();
  for (cursor.seekFirst(); cursor.nextUserRecord(); cursor.restore()) {
    cursor.save();
    if (cursor.deleteMarked) {
      index.layout.read(cursor.page.bytes, cursor.record, fields);
      for (let field = 0; field < fields.count; field++) {
        if (fields.isExternal(field)) freeExternal(index.tree, cursor.page, fields.end[field]);
      }
      deleteRecord(cursor);
    }
    if (fiber.tick()) yield fiber.pause;
  }
}
