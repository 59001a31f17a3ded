/** Tables in the temporary tablespace. Nothing about them is logged, so their ids come from memory. */
import type { Integer } from '../../core/value.ts';
import { BTree } from '../btree/tree.ts';
import type { EngineContext } from '../runtime/context.ts';
import type { TableDefinition } from '../schema.ts';
import { EngineTable } from '../table/table.ts';
import type { IndexPlace } from '../table/table-index.ts';
import { TableState } from '../table/table-state.ts';

/** Far above those of lasting tables, and still a small integer to the runtime. */
const FIRST_ID = 2 ** 30;

export class TemporaryTables {
  private readonly context: EngineContext;
  private nextId = FIRST_ID;

  constructor(context: EngineContext) {
    this.context = context;
  }

  create(definition: TableDefinition, autoIncrement: Integer): EngineTable {
    const { storage } = this.context;
    const state = new TableState(this.context, this.nextId++, storage.temporary, true);
    const places: IndexPlace[] = [];
    const createTree = (): IndexPlace => {
      const id = this.nextId++;
      const root = BTree.create(storage, state.space, id, definition.rowFormat !== 'REDUNDANT');
      const place = { id, root, createdBy: 0 };
      places.push(place);
      return place;
    };
    try {
      const table = new EngineTable(this.context, state, { ...definition, temporary: true }, createTree);
      state.nextAutoIncrement = autoIncrement;
      this.context.tables.set(table.id, table);
      return table;
    } catch (error) {
      this.free(places);
      throw error;
    }
  }

  drop(table: EngineTable): void {
    if (this.context.tables.delete(table.id) && !this.context.storage.stopped)
      this.free(table.indexes.map((index) => index.place));
  }

  private free(places: readonly IndexPlace[]): void {
    const { storage } = this.context;
    for (const { id, root } of places) BTree.drop(storage, storage.temporary, root, id);
  }
}
