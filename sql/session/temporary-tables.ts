import { tooManyTemporaryTables } from '../../core/errors/capacity.ts';
import { requireHeap } from '../../core/heap.ts';
import type { Engine } from '../../engine/engine.ts';
import type { Table } from '../../engine/handler.ts';

const MOST_TABLES = 4096;

const keyOf = (database: string, name: string): string => `${database}\0${name}`;

/** One session's temporary tables, which hide stored tables of the same name. */
export class TemporaryTables {
  /** Grows with each change, so that cached plans resolve their names again. */
  version = 0;
  private readonly engine: Engine;
  private readonly tables = new Map<string, Table>();

  constructor(engine: Engine) {
    this.engine = engine;
  }

  find(database: string, name: string): Table | undefined {
    return this.tables.size === 0 ? undefined : this.tables.get(keyOf(database, name));
  }

  /** Before another is created. */
  requireRoom(): void {
    if (this.tables.size >= MOST_TABLES) throw tooManyTemporaryTables(MOST_TABLES);
    requireHeap();
  }

  add(table: Table): void {
    this.tables.set(keyOf(table.definition.database, table.definition.name), table);
    this.version++;
  }

  drop(table: Table): void {
    this.tables.delete(keyOf(table.definition.database, table.definition.name));
    this.engine.dropTemporaryTable(table);
    this.version++;
  }

  dropAll(): void {
    for (const table of [...this.tables.values()]) this.drop(table);
  }
}
