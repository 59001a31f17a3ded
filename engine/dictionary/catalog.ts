/**
 * The dictionary on disk: one ordinary table in the system tablespace, with a row of JSON for each database, table and
 * object. Its rows have undo and commit like any others, which is what makes a schema change atomic.
 */
import { END, ROW, type Task } from '../../core/fiber.ts';
import { BINARY_COLLATION, UTF8MB4_BIN } from '../../core/text/collations.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import { stringType, typeFromJson, typeToJson, varcharType } from '../../core/types/types.ts';
import type { Row } from '../../core/value.ts';
import type { EngineContext } from '../runtime/context.ts';
import { CATALOG_ID } from '../runtime/system-header.ts';
import type { ColumnDefinition, TableDefinition } from '../schema.ts';
import { EngineTable } from '../table/table.ts';
import type { IndexPlace } from '../table/table-index.ts';
import { TableState } from '../table/table-state.ts';
import type { EngineTransaction } from '../transaction/transaction.ts';

export interface TableRecord {
  readonly id: number;
  readonly spaceId: number;
  /** Null in a tablespace that it shares. */
  readonly path: string | null;
  readonly definition: TableDefinition;
  /** In the order of `Table.indexes`. */
  readonly indexes: readonly IndexPlace[];
  /** In decimal digits. The notebook may know a higher one. */
  readonly autoIncrement: string;
}

export type CatalogKind = 'database' | 'table' | 'object';

const column = (name: string, type: SqlType): ColumnDefinition => ({
  name,
  type,
  nullable: false,
  default: null,
  autoIncrement: false,
  onUpdateCurrentTimestamp: false,
  generated: null,
  visibility: 'visible',
  comment: '',
});

const DEFINITION: TableDefinition = {
  database: 'mysql',
  name: 'dictionary',
  columns: [
    column('kind', varcharType(16, BINARY_COLLATION)),
    column('name', varcharType(3000, BINARY_COLLATION)),
    column('body', stringType('longtext', 2 ** 32 - 1, UTF8MB4_BIN)),
  ],
  indexes: [
    {
      name: 'PRIMARY',
      kind: 'primary',
      parts: [0, 1].map((position) => ({ column: position, prefixLength: 0, descending: false })),
      visible: true,
      implicit: false,
      comment: '',
    },
  ],
  foreignKeys: [],
  checks: [],
  collation: UTF8MB4_BIN.name,
  rowFormat: 'DYNAMIC',
  comment: '',
  options: [],
  temporary: false,
  created: 0,
};

export class Catalog {
  private readonly table: EngineTable;

  constructor(context: EngineContext) {
    const state = new TableState(context, CATALOG_ID, context.storage.system, false);
    const place = { id: CATALOG_ID, root: context.header.catalogRoot, createdBy: 0 };
    this.table = new EngineTable(context, state, DEFINITION, () => place);
    this.table.makeInternal();
    context.tables.set(CATALOG_ID, this.table);
  }

  /** The bodies of one kind. */
  *read(transaction: EngineTransaction, kind: CatalogKind): Task<unknown[]> {
    const { table } = this;
    const row: Row = [];
    const options = { index: table.clustered, row, firstSlot: 0, columns: [2], lock: null, backward: false };
    const cursor = table.openCursor(transaction, options);
    const bodies: unknown[] = [];
    cursor.seekKey([kind]);
    for (let step = cursor.next(); step !== END; step = cursor.next()) {
      if (step === ROW) bodies.push(JSON.parse(row[2] as string));
      else yield transaction.client.fiber.takeParked();
    }
    return bodies;
  }

  /** A null body removes the row. */
  *write(transaction: EngineTransaction, kind: CatalogKind, name: string, body: unknown): Task<void> {
    const key = [kind, UTF8MB4_BIN.charset.toBytes(name)];
    if (body === null) return yield* this.table.delete(transaction, key);
    const row = [...key, JSON.stringify(body)];
    const exists = (yield* this.table.insert(transaction, row, 'exclusive')) !== null;
    if (exists) yield* this.table.update(transaction, [...key, null], row, 'exclusive');
  }
}

const withTypes = <From, To>(definition: TableDefinition, convert: (type: From) => To): TableDefinition =>
  ({
    ...definition,
    columns: definition.columns.map((each) => ({ ...each, type: convert(each.type as From) })),
  }) as TableDefinition;

export const tableToJson = (record: TableRecord): unknown => ({
  ...record,
  definition: withTypes(record.definition, typeToJson),
});

export function tableFromJson(body: unknown): TableRecord {
  const record = body as TableRecord;
  return { ...record, definition: withTypes(record.definition, typeFromJson) };
}
