/** Applies row events, for the replica and for the BINLOG statement. */
import { noSuchTable } from '../../../core/errors/queries.ts';
import { columnMismatch, corruptEvent, replicaFatal, rowNotFound } from '../../../core/errors/replication.ts';
import type { Task } from '../../../core/fiber.ts';
import { typeText } from '../../../core/types/type-text.ts';
import type { Row } from '../../../core/value.ts';
import {
  type ColumnFormat,
  columnFormat,
  type LogEvent,
  type RowsEvent,
  RowsFlag,
  readImage,
  readRows,
  readTableMap,
  type TableMap,
} from '../../../engine/binary-log.ts';
import type { Index, Table } from '../../../engine/handler.ts';
import type { Session } from '../../session/session.ts';
import { duplicateKeyError } from '../change/duplicate.ts';
import { allColumns, blankRow, KeyLookup } from '../change/key-lookup.ts';
import { isSameValue } from '../change/row-rules.ts';
import { RowWriter } from '../change/row-writer.ts';

interface Target {
  readonly table: Table;
  readonly formats: readonly ColumnFormat[];
  readonly writer: RowWriter;
}

export class RowApplier {
  private readonly session: Session;
  /** The table maps of the current statement, by the source's table id. */
  private readonly maps = new Map<number, TableMap>();
  private readonly targets = new Map<Table, Target>();
  private targetsVersion = -1;

  constructor(session: Session) {
    this.session = session;
  }

  map(event: LogEvent): void {
    const map = readTableMap(event);
    this.maps.set(map.id, map);
  }

  *apply(event: LogEvent): Task<void> {
    const { variables } = this.session;
    const rows = readRows(event);
    const checked = variables.foreign_key_checks;
    // MySQL leaves cascades out of its binlog, for the replica to repeat.
    variables.foreign_key_checks = (rows.flags & RowsFlag.noForeignKeyChecks) === 0;
    try {
      if (holdsRows(rows)) yield* this.applyRows(rows, yield* this.open(rows.tableId));
    } finally {
      variables.foreign_key_checks = checked;
    }
    if (rows.flags & RowsFlag.endsStatement) this.maps.clear();
  }

  private *open(tableId: number): Task<Target> {
    const { control, instance } = this.session;
    const { dictionary, metadataLocks } = instance.engine;
    const map = this.maps.get(tableId);
    if (map === undefined) throw corruptEvent(`no table map precedes the rows of table ${tableId}`);
    const uses = [
      { key: metadataLocks.key('TABLE', map.database, map.name), alias: map.name, mode: 'write', named: true },
    ] as const;
    control.enter(true);
    if (!control.tryLockTables(uses)) yield* control.lockTables(uses);
    const table = dictionary.table(map.database, map.name);
    if (table === undefined) throw noSuchTable(map.database, map.name);
    if (this.targetsVersion !== dictionary.version) this.targets.clear();
    this.targetsVersion = dictionary.version;
    const target = this.targets.get(table) ?? {
      table,
      formats: table.definition.columns.map(({ type }) => columnFormat(type)),
      writer: new RowWriter(table, this.session),
    };
    this.targets.set(table, target);
    requireSameColumns(map, target);
    return target;
  }

  private *applyRows({ change, before, after, images }: RowsEvent, { table, formats, writer }: Target): Task<void> {
    const { session } = this;
    const named = [...before, ...after];
    if (named.some((column) => column >= formats.length) || (named.length === 0 && images.remaining > 0)) {
      throw corruptEvent('its rows do not fit its table map');
    }
    const absent = [...formats.keys()].filter((column) => !after.includes(column));
    const defaults =
      change === 'insert' ? absent.map((column) => ({ column, of: writer.rules.defaultFor(column) })) : [];
    const finder = change === 'insert' ? null : new RowFinder(table, before, session);
    try {
      do {
        let row = blankRow(table);
        if (finder !== null) readImage(images, formats, before, row);
        const old = finder === null ? null : yield* finder.find(row);
        if (old !== null && change === 'delete') {
          yield* writer.delete(old);
          continue;
        }
        row = old?.slice() ?? row;
        readImage(images, formats, after, row);
        for (const { column, of } of defaults) row[column] = of(row);
        writer.rules.complete(row, true);
        const duplicate = yield* old === null ? writer.insert(row, 'shared') : writer.update(old, row, 'shared');
        if (duplicate !== null) throw duplicateKeyError(table.definition, duplicate, row, session);
      } while (images.remaining > 0);
    } finally {
      writer.endExecution();
    }
  }
}

/** A minimal image of a row that is all defaults has no bytes. Any other empty event only ends a statement. */
function holdsRows({ change, after, images }: RowsEvent): boolean {
  return images.remaining > 0 || (change === 'insert' && after.length === 0);
}

/** The table here may have more columns at its end, but those that both have must be stored alike. */
function requireSameColumns(map: TableMap, { table, formats }: Target): void {
  const name = `${map.database}.${map.name}`;
  if (map.columns.length > formats.length) {
    throw replicaFatal(`table '${name}' has ${map.columns.length} columns on the source, and ${formats.length} here`);
  }
  for (const [column, { code, metadata }] of map.columns.entries()) {
    const own = formats[column];
    if (own.code === code && own.metadata.every((byte, at) => byte === metadata[at])) continue;
    throw columnMismatch(column, name, typeText(table.definition.columns[column].type));
  }
}

/** Finds the row that a before image describes: by a key that identifies it, or else by comparing every column. */
class RowFinder {
  private readonly table: Table;
  private readonly key: readonly number[];
  private readonly compared: readonly number[];
  private readonly lookup: KeyLookup;

  constructor(table: Table, known: readonly number[], session: Session) {
    const { columns } = table.definition;
    const keyOf = (index: Index): number[] => index.parts.slice(0, index.declaredPartCount).map(({ column }) => column);
    const usable = table.indexes.filter(
      ({ definition }) =>
        definition !== null &&
        definition.kind !== 'fulltext' &&
        definition.parts.every(({ column }) => known.includes(column)),
    );
    const identifying = usable.find(
      (index) => index.unique && keyOf(index).every((column) => !columns[column].nullable),
    );
    const index = identifying ?? usable.at(0);
    this.table = table;
    this.key = index === undefined ? [] : keyOf(index);
    this.compared = identifying === undefined ? known : [];
    this.lookup = new KeyLookup(table, index ?? table.indexes[0], allColumns(table), 'exclusive', false, session);
  }

  /** The result is good until the next call. */
  *find(image: Row): Task<Row> {
    const { lookup } = this;
    for (
      let found = yield* lookup.first(this.key.map((column) => image[column]));
      found;
      found = yield* lookup.next()
    ) {
      if (this.compared.every((column) => isSameValue(lookup.row[column], image[column]))) return lookup.row;
    }
    throw rowNotFound(this.table.definition.name);
  }
}
