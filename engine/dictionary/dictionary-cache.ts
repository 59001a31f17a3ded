/** The committed dictionary, all of it in memory. */
import type { Task } from '../../core/fiber.ts';
import { toInteger } from '../../core/integer.ts';
import type { Dictionary, GeneralTablespace } from '../dictionary.ts';
import { NO_PAGE } from '../page/file-page.ts';
import type { EngineContext } from '../runtime/context.ts';
import type { DatabaseDefinition, DictionaryObject } from '../schema.ts';
import { loadStatistics } from '../table/statistics.ts';
import { EngineTable } from '../table/table.ts';
import { TableState } from '../table/table-state.ts';
import type { EngineTransaction } from '../transaction/transaction.ts';
import { type Catalog, type TableRecord, tableFromJson } from './catalog.ts';
import { DdlLog } from './ddl-log.ts';
import { Note } from './notebook.ts';

/** The kind of dictionary object that a general tablespace is. */
export const TABLESPACE = 'tablespace';

export const objectKey = (kind: string, database: string, name: string): string => `${kind}\0${database}\0${name}`;

const byName = <T>(items: Iterable<T>, nameOf: (item: T) => string): T[] =>
  [...items].sort((left, right) => (nameOf(left) < nameOf(right) ? -1 : 1));

/** A map of maps that keeps no empty one. */
class Groups<Key, Item> {
  private readonly groups = new Map<string, Map<Key, Item>>();

  get(group: string, key: Key): Item | undefined {
    return this.groups.get(group)?.get(key);
  }

  keys(): Iterable<string> {
    return this.groups.keys();
  }

  all(group: string): Iterable<Item> {
    return this.groups.get(group)?.values() ?? [];
  }

  set(group: string, key: Key, item: Item): void {
    this.groups.set(group, (this.groups.get(group) ?? new Map<Key, Item>()).set(key, item));
  }

  delete(group: string, key: Key): void {
    const items = this.groups.get(group);
    if (items?.delete(key) && items.size === 0) this.groups.delete(group);
  }
}

export class DictionaryCache implements Dictionary {
  version = 1;
  private readonly context: EngineContext;
  private readonly databasesByName = new Map<string, DatabaseDefinition>();
  private readonly tablesByDatabase = new Groups<string, EngineTable>();
  private readonly childrenByParent = new Groups<number, EngineTable>();
  private readonly objectsByKind = new Groups<string, DictionaryObject>();
  private readonly records = new Map<number, TableRecord>();

  constructor(context: EngineContext) {
    this.context = context;
  }

  /** Settles the DDL log too, since a table's file may not be in its place before that. */
  *load(catalog: Catalog, transaction: EngineTransaction): Task<void> {
    const databases = (yield* catalog.read(transaction, 'database')) as DatabaseDefinition[];
    const objects = (yield* catalog.read(transaction, 'object')) as DictionaryObject[];
    const tables = (yield* catalog.read(transaction, 'table')).map(tableFromJson);
    transaction.commitReadOnly();
    for (const database of databases) this.setDatabase(database.name, database);
    for (const object of objects) this.setObject(object, true);
    for (const record of tables) this.records.set(record.id, record);
    DdlLog.recover(this.context).settle(this);
    for (const record of tables) this.addTable(this.openTable(record), record);
  }

  database(name: string): DatabaseDefinition | undefined {
    return this.databasesByName.get(name);
  }

  databases(): DatabaseDefinition[] {
    return byName(this.databasesByName.values(), (database) => database.name);
  }

  table(database: string, name: string): EngineTable | undefined {
    return this.tablesByDatabase.get(database, name);
  }

  tables(database: string): EngineTable[] {
    return byName(this.tablesByDatabase.all(database), (table) => table.definition.name);
  }

  object(kind: string, database: string, name: string): DictionaryObject | undefined {
    return this.objectsByKind.get(kind, objectKey(kind, database, name));
  }

  objects(kind: string, database?: string): DictionaryObject[] {
    const all = byName(this.objectsByKind.all(kind), (object) => objectKey(kind, object.database, object.name));
    return database === undefined ? all : all.filter((object) => object.database === database);
  }

  childTables(database: string, name: string): readonly EngineTable[] {
    const children = this.childrenByParent.all(objectKey('table', database, name));
    return byName(children, ({ definition }) => objectKey('table', definition.database, definition.name));
  }

  objectsIn(database: string): DictionaryObject[] {
    return [...this.objectsByKind.keys()].flatMap((kind) => this.objects(kind, database));
  }

  record(tableId: number): TableRecord | undefined {
    return this.records.get(tableId);
  }

  tablespace(name: string): GeneralTablespace | undefined {
    return this.object(TABLESPACE, '', name)?.body as GeneralTablespace | undefined;
  }

  tablespaces(): GeneralTablespace[] {
    return this.objects(TABLESPACE).map(({ body }) => body as GeneralTablespace);
  }

  /** Where a table's own tablespace, or a general one, belongs. */
  pathOf(spaceId: number): string | null {
    return this.record(spaceId)?.path ?? this.tablespaces().find(({ id }) => id === spaceId)?.path ?? null;
  }

  setDatabase(name: string, definition: DatabaseDefinition | null): void {
    if (definition === null) this.databasesByName.delete(name);
    else this.databasesByName.set(name, definition);
  }

  setObject(object: DictionaryObject, exists: boolean): void {
    const key = objectKey(object.kind, object.database, object.name);
    if (exists) this.objectsByKind.set(object.kind, key, object);
    else this.objectsByKind.delete(object.kind, key);
  }

  addTable(table: EngineTable, record: TableRecord): void {
    const { database, name, foreignKeys } = table.definition;
    this.context.tables.set(table.id, table);
    this.records.set(table.id, record);
    // It has no file for a rename to move.
    if (table.state.space.discarded && record.path !== null) table.state.space.path = record.path;
    this.tablesByDatabase.set(database, name, table);
    for (const key of foreignKeys) {
      this.childrenByParent.set(objectKey('table', key.parentDatabase, key.parentTable), table.id, table);
    }
  }

  removeTable(table: EngineTable): void {
    const { database, name, foreignKeys } = table.definition;
    this.context.tables.delete(table.id);
    this.records.delete(table.id);
    this.tablesByDatabase.delete(database, name);
    for (const key of foreignKeys) {
      this.childrenByParent.delete(objectKey('table', key.parentDatabase, key.parentTable), table.id);
    }
  }

  private openTable(record: TableRecord): EngineTable {
    const { context } = this;
    const { storage, notebook } = context;
    const path = this.pathOf(record.spaceId);
    const space = path === null ? storage.system : storage.openTablespace(record.spaceId, path);
    if (record.indexes[0].root === NO_PAGE) space.discarded = true;
    const state = new TableState(context, record.id, space, false);
    const table = new EngineTable(context, state, record.definition, (_, position) => record.indexes[position]);
    const noted = BigInt(notebook.get(Note.autoIncrement, record.id) ?? 0);
    const recorded = BigInt(record.autoIncrement);
    state.nextAutoIncrement = toInteger(noted > recorded ? noted : recorded);
    state.isDamaged = notebook.get(Note.damaged, record.id) !== null;
    loadStatistics(table);
    return table;
  }
}
