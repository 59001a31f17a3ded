/**
 * A schema change gathers its outcome in memory, while the files and trees that it makes are guarded by the DDL log.
 *
 *   make files and trees ──> write the catalog's rows ──> commit ──> update the cache ──> settle the DDL log
 */
import { assert, present } from '../../core/assert.ts';
import { noSuchTablespace, tablespaceFileExists, tablespaceNotEmpty } from '../../core/errors/storage.ts';
import type { Task } from '../../core/fiber.ts';
import type { Integer } from '../../core/value.ts';
import { BTree } from '../btree/tree.ts';
import type { LoggedStatement, SchemaChange } from '../dictionary.ts';
import type { Table } from '../handler.ts';
import { NO_PAGE } from '../page/file-page.ts';
import type { EngineContext } from '../runtime/context.ts';
import type { DatabaseDefinition, DictionaryObject, TableDefinition } from '../schema.ts';
import { buildIndex } from '../table/index-builder.ts';
import { indexShapes } from '../table/index-shape.ts';
import { refreshStatistics, sampleNewIndexes } from '../table/statistics.ts';
import { EngineTable } from '../table/table.ts';
import type { IndexPlace } from '../table/table-index.ts';
import { TableState } from '../table/table-state.ts';
import type { Tablespace } from '../tablespace/tablespace.ts';
import type { EngineTransaction } from '../transaction/transaction.ts';
import { type Catalog, type TableRecord, tableToJson } from './catalog.ts';
import { hasSameRecords, keepsRows, keyBlockSizeOf, optionOf } from './compatibility.ts';
import { DdlLog } from './ddl-log.ts';
import { type DictionaryCache, objectKey, TABLESPACE } from './dictionary-cache.ts';
import { databaseDirectory, sparePath, tablePath } from './file-names.ts';
import { importTable } from './import.ts';

interface TableChange {
  /** Null for a table that this change makes. */
  readonly before: EngineTable | null;
  /** Null for one that it drops. */
  after: EngineTable | null;
  readonly state: TableState;
  autoIncrement: Integer | null;
}

export class EngineSchemaChange implements SchemaChange {
  private readonly context: EngineContext;
  private readonly catalog: Catalog;
  private readonly cache: DictionaryCache;
  private readonly transaction: EngineTransaction;
  private readonly log: DdlLog;
  private readonly closingSpaces: Tablespace[] = [];
  private readonly databases = new Map<string, DatabaseDefinition | null>();
  private readonly tables = new Map<number, TableChange>();
  private readonly objects = new Map<string, { object: DictionaryObject; exists: boolean }>();

  constructor(context: EngineContext, catalog: Catalog, cache: DictionaryCache, transaction: EngineTransaction) {
    assert(!transaction.hasLastingChanges, 'a schema change has a transaction to itself');
    this.context = context;
    this.catalog = catalog;
    this.cache = cache;
    this.transaction = transaction;
    this.log = new DdlLog(context);
  }

  putDatabase(definition: DatabaseDefinition): void {
    this.databases.set(definition.name, definition);
  }

  dropDatabase(name: string): void {
    this.databases.set(name, null);
    for (const table of this.cache.tables(name)) this.dropTable(table);
    for (const object of this.cache.objectsIn(name)) this.removeObject(object.kind, name, object.name);
  }

  *createTable(definition: TableDefinition, options: { autoIncrement?: Integer; logRows?: boolean } = {}): Task<Table> {
    const { context } = this;
    this.transaction.assignId();
    const id = context.header.newObjectId();
    const state = new TableState(context, id, this.createSpace(id, definition), false);
    const change: TableChange = { before: null, after: null, state, autoIncrement: null };
    this.tables.set(id, change);
    const table = new EngineTable(context, state, definition, () => this.createTree(state, definition));
    state.nextAutoIncrement = options.autoIncrement || 1;
    table.logsRows = options.logRows ?? false;
    change.after = table;
    context.tables.set(id, table);
    return table;
  }

  dropTable(table: Table): void {
    this.changeOf(table).after = null;
  }

  canAlterInPlace(table: Table, definition: TableDefinition): boolean {
    return keepsRows(table.definition, definition);
  }

  *alterTable(table: Table, definition: TableDefinition): Task<Table> {
    const change = this.changeOf(table);
    const old = present(change.after, 'the table to alter');
    const unclaimed = new Set(old.indexes);
    const kept = indexShapes(definition).map((shape) => {
      const candidates = [...unclaimed].filter((index) => hasSameRecords(index, shape));
      const match = candidates.find((index) => index.name === shape.name) ?? candidates.at(0);
      if (match !== undefined) unclaimed.delete(match);
      return match?.place;
    });
    assert(kept[0] !== undefined, 'a table that is altered in place keeps its clustered index');
    // Metadata locks have kept connections from writing, but not the transactions that recovery found.
    if (kept.includes(undefined)) yield* this.transaction.lockWholeTable(old, 'shared');
    this.transaction.assignId();
    const { state } = change;
    const altered = new EngineTable(
      this.context,
      state,
      definition,
      (_, at) => kept[at] ?? this.createTree(state, definition),
    );
    for (const index of altered.indexes) {
      if (kept[index.position] === undefined) yield* buildIndex(index, this.transaction);
    }
    change.after = altered;
    if (change.before === null) {
      altered.logsRows = old.logsRows;
      this.context.tables.set(altered.id, altered);
    }
    return altered;
  }

  setAutoIncrement(table: Table, next: Integer): void {
    this.changeOf(table).autoIncrement = (table as EngineTable).lowestFreeAutoIncrement(next || 1);
  }

  discardTablespace(table: Table): void {
    const { context } = this;
    const { header, storage } = context;
    const { definition } = table;
    const id = header.newObjectId();
    const space = storage.openTablespace(id, tablePath(definition.database, definition.name));
    const state = new TableState(context, id, space, false);
    const noTree = (): IndexPlace => ({ id: header.newObjectId(), root: NO_PAGE, createdBy: 0 });
    space.discarded = true;
    this.replace(table, new EngineTable(context, state, definition, noTree));
  }

  *importTablespace(table: Table): Task<void> {
    const old = table as EngineTable;
    const { id, path, discarded } = old.state.space;
    if (!discarded && this.context.storage.holdsTablespace(id, path))
      throw tablespaceFileExists(`${old.definition.database}/${old.definition.name}`);
    this.transaction.assignId();
    this.replace(table, yield* importTable(old, this.transaction, this.log));
  }

  createTablespace(name: string, file: string | null): void {
    const { header, storage, disk } = this.context;
    const id = header.newObjectId();
    const path = file ?? `tablespace_${id}.ibd`;
    if (disk.exists(path)) throw tablespaceFileExists(path);
    this.log.noteFile(id, path);
    storage.redo.flush();
    storage.createTablespace(id, path, 'DYNAMIC');
    this.putObject({ kind: TABLESPACE, database: '', name, body: { id, name, path } });
  }

  renameTablespace(name: string, newName: string): void {
    this.removeObject(TABLESPACE, '', name);
    this.putObject({
      kind: TABLESPACE,
      database: '',
      name: newName,
      body: { ...this.cache.tablespace(name), name: newName },
    });
  }

  dropTablespace(name: string): void {
    const space = this.generalSpace(name);
    if ([...this.context.tables.values()].some(({ state }) => state.space === space)) throw tablespaceNotEmpty(name);
    space.closing = true;
    this.closingSpaces.push(space);
    this.log.noteFile(space.id, space.path);
    this.removeObject(TABLESPACE, '', name);
  }

  putObject(object: DictionaryObject): void {
    this.objects.set(objectKey(object.kind, object.database, object.name), { object, exists: true });
  }

  removeObject(kind: string, database: string, name: string): void {
    this.objects.set(objectKey(kind, database, name), { object: { kind, database, name, body: null }, exists: false });
  }

  *commit(statement: LoggedStatement | null): Task<void> {
    const { transaction, catalog } = this;
    transaction.assignId();
    for (const { before } of this.tables.values())
      if (before !== null) yield* transaction.lockWholeTable(before, 'exclusive');
    const records = new Map<number, TableRecord>();
    for (const [id, change] of this.tables) {
      const record = this.prepare(change);
      if (record !== null) records.set(id, record);
      yield* catalog.write(transaction, 'table', String(id), record && tableToJson(record));
    }
    for (const [name, definition] of this.databases) {
      if (definition !== null) this.makeDirectory(name);
      yield* catalog.write(transaction, 'database', name, definition);
    }
    for (const [key, { object, exists }] of this.objects) {
      yield* catalog.write(transaction, 'object', key, exists ? object : null);
    }
    if (statement !== null) transaction.binlog()?.logSchemaChange(statement);
    yield* transaction.commit();
    this.orStop(() => {
      this.publish(records);
      this.settle();
      for (const [name, definition] of this.databases) if (definition === null) this.removeDirectory(name);
    });
  }

  *rollback(): Task<void> {
    for (const space of this.closingSpaces) space.closing = false;
    // Undo for a table that is gone is passed over, which is quicker than taking its rows out one by one.
    for (const [id, { before }] of this.tables) if (before === null) this.context.tables.delete(id);
    yield* this.transaction.rollback();
    if (!this.context.storage.stopped) this.orStop(() => this.settle());
  }

  private changeOf(table: Table): TableChange {
    const before = table as EngineTable;
    const change = this.tables.get(table.id) ?? { before, after: before, state: before.state, autoIncrement: null };
    this.tables.set(table.id, change);
    return change;
  }

  private createSpace(id: number, definition: TableDefinition): Tablespace {
    const { storage, disk, settings } = this.context;
    const tablespace = optionOf(definition, 'TABLESPACE');
    if (tablespace === undefined ? !settings.innodb_file_per_table : tablespace === 'innodb_system')
      return storage.system;
    if (tablespace !== undefined && tablespace !== 'innodb_file_per_table') return this.generalSpace(tablespace);
    const { database, name } = definition;
    const own = tablePath(database, name);
    const path = disk.exists(own) ? sparePath(databaseDirectory(database), id) : own;
    this.log.noteFile(id, path);
    storage.redo.flush();
    this.makeDirectory(database);
    return storage.createTablespace(id, path, definition.rowFormat, keyBlockSizeOf(definition));
  }

  private generalSpace(name: string): Tablespace {
    const general = this.cache.tablespace(name);
    const space = general && this.context.storage.openTablespace(general.id, general.path);
    if (space === undefined || space.closing) throw noSuchTablespace(name);
    return space;
  }

  /** The table goes on under a new id, so that no undo record or lock of its old rows applies to it. */
  private replace(table: Table, successor: EngineTable): void {
    this.dropTable(table);
    this.tables.set(successor.id, { before: null, after: successor, state: successor.state, autoIncrement: null });
  }

  private createTree({ id: tableId, space }: TableState, { rowFormat }: TableDefinition): IndexPlace {
    const id = this.context.header.newObjectId();
    const root = BTree.create(this.context.storage, space, id, rowFormat !== 'REDUNDANT');
    this.log.noteTree(id, { tableId, spaceId: space.id, root });
    return { id, root, createdBy: this.transaction.id };
  }

  /** Notes what the commit will abandon or move, and returns the table's new row of the catalog. */
  private prepare({ before, after, state, autoIncrement }: TableChange): TableRecord | null {
    const { id, space } = state;
    for (const { place } of before?.indexes ?? []) {
      if (after?.indexes.some((index) => index.place === place)) continue;
      this.log.noteTree(place.id, { tableId: id, spaceId: space.id, root: place.root });
    }
    const ownsFile = space.id === id;
    const path = ownsFile && after !== null ? this.pathFor(after) : null;
    if (ownsFile && path !== space.path) {
      this.log.noteFile(id, space.path);
      if (path !== null) this.log.noteFile(id, path);
    }
    if (after === null) return null;
    if (!space.discarded) {
      if (before === null) refreshStatistics(after);
      else sampleNewIndexes(after);
    }
    return {
      id,
      spaceId: space.id,
      path,
      definition: after.definition,
      indexes: after.indexes.map((index) => index.place),
      autoIncrement: String(autoIncrement ?? state.nextAutoIncrement),
    };
  }

  /** A file that is in the way stays untouched: it may be a stray, or another table's on a disk that ignores case. */
  private pathFor({ id, definition: { database, name } }: EngineTable): string {
    const path = tablePath(database, name);
    const isOurs = [...this.tables.values()].some(({ state }) => state.space.path === path);
    this.makeDirectory(database);
    return isOurs || !this.context.disk.exists(path) ? path : sparePath(databaseDirectory(database), id);
  }

  private publish(records: ReadonlyMap<number, TableRecord>): void {
    const { cache } = this;
    for (const [id, { before }] of this.tables) {
      if (before !== null) cache.removeTable(before);
      else this.context.tables.delete(id);
    }
    for (const [id, { after, state, autoIncrement }] of this.tables) {
      if (after === null) continue;
      after.logsRows = true;
      cache.addTable(after, present(records.get(id), "the table's record"));
      if (autoIncrement !== null) state.setAutoIncrement(autoIncrement);
    }
    for (const [name, definition] of this.databases) cache.setDatabase(name, definition);
    for (const { object, exists } of this.objects.values()) cache.setObject(object, exists);
    this.tables.clear();
    cache.version++;
  }

  private settle(): void {
    this.log.settle(this.cache);
  }

  private makeDirectory(database: string): void {
    const { disk } = this.context;
    if (disk.exists(databaseDirectory(database))) return;
    disk.makeDirectory(databaseDirectory(database));
    disk.syncDirectory('.');
  }

  private removeDirectory(database: string): void {
    const { disk } = this.context;
    const directory = databaseDirectory(database);
    if (disk.exists(directory) && disk.list(directory).length === 0) disk.removeDirectory(directory);
  }

  /** The outcome is decided. If the disk cannot be made to agree now, the next start does it. */
  private orStop(step: () => void): void {
    try {
      step();
    } catch (error) {
      this.context.storage.stop(error);
      throw error;
    }
  }
}
