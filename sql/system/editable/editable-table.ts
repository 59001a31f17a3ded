/**
 * A system table that takes INSERT, UPDATE and DELETE. Its rows are computed from the server's state, and edits lie over
 * them until a FLUSH makes them part of that state. Edits are not transactional, take no locks and reach no binlog.
 */
import { InvariantError } from '../../../core/assert.ts';
import { tableIsFull } from '../../../core/errors/capacity.ts';
import { END, ROW, type Step, type Task } from '../../../core/fiber.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import type { Row } from '../../../core/value.ts';
import type {
  Cursor,
  CursorOptions,
  Index,
  KeyRange,
  Table,
  TableStatistics,
  Transaction,
} from '../../../engine/handler.ts';
import type { ColumnDefinition, TableDefinition } from '../../../engine/schema.ts';
import { type HashKey, hashKeyMaker, rowOrder } from '../../executor/keys.ts';
import type { Values } from '../../executor/spill/row-store.ts';
import type { Session } from '../../session/session.ts';
import type { VirtualTable } from '../virtual-table.ts';
import { systemDefinition } from '../virtual-table.ts';

const MOST_EDITS = 100_000;
/** For the optimizer, which has only one index to choose from. */
const TYPICAL_ROWS = 100;

export interface Layout {
  readonly name: string;
  readonly columns: readonly ColumnDefinition[];
  /** The primary key's columns. */
  readonly key: readonly number[];
}

export function systemColumn(name: string, type: SqlType, nullable = false): ColumnDefinition {
  const isClock = type.kind === 'timestamp';
  return {
    name,
    type,
    nullable,
    default: isClock ? { kind: 'current-timestamp' } : nullable ? { kind: 'literal', text: null } : null,
    autoIncrement: false,
    onUpdateCurrentTimestamp: isClock,
    generated: null,
    visibility: 'visible',
    comment: '',
  };
}

/** What the catalog lists, and how the resolver finds the table itself. */
export function editableView(
  { name, columns }: Layout,
  tableOf: (session: Session) => EditableTable,
): VirtualTable & { editable(session: Session): Table } {
  return { database: 'mysql', name, columns, rows: (session) => tableOf(session).rows(), editable: tableOf };
}

interface Edit {
  readonly key: Values;
  /** Null for a deleted row. */
  readonly row: Values | null;
  /** The computed row that it hides. When that changes, as after ANALYZE TABLE, the edit lapses. */
  readonly hides: string;
}

export class EditableTable implements Table {
  readonly id = 0;
  readonly definition: TableDefinition;
  readonly indexes: readonly Index[];
  readonly hasRowId = false;
  readonly fulltext = [];
  readonly nextAutoIncrement = 1;
  readonly statistics: TableStatistics = { version: 0, rows: TYPICAL_ROWS, clusteredPages: 1, secondaryPages: 0 };
  private readonly layout: Layout;
  /** Given the values of the first key columns, it may leave out the rows that have others. */
  private readonly compute: (prefix: Values) => Iterable<Values>;
  private readonly edits = new Map<HashKey, Edit>();
  private readonly hash: (key: Values) => HashKey;
  /** The order of keys by their first 0, 1, 2... columns. */
  private readonly orders: readonly ((left: Values, right: Values) => number)[];

  constructor(layout: Layout, compute: (prefix: Values) => Iterable<Values>) {
    const { name, columns, key } = layout;
    const parts = key.map((column) => ({ column, prefixLength: 0, descending: false }));
    const primary = { name: 'PRIMARY', kind: 'primary', parts, visible: true, implicit: false, comment: '' } as const;
    this.definition = { ...systemDefinition('mysql', name, columns), indexes: [primary] };
    this.indexes = [
      {
        definition: primary,
        name: primary.name,
        clustered: true,
        unique: true,
        parts,
        declaredPartCount: parts.length,
      },
    ];
    this.layout = layout;
    this.compute = compute;
    const typed = key.map((column) => ({ type: columns[column].type, descending: false }));
    this.hash = hashKeyMaker(typed.map(({ type }) => type));
    this.orders = [...typed.keys(), typed.length].map((count) => rowOrder(typed.slice(0, count)));
  }

  /** The rows whose key begins with `prefix`, edits included, in key order. */
  rows(prefix: Values = []): Values[] {
    const isWanted = (row: Values): boolean => this.orders[prefix.length](this.keyOf(row), prefix) === 0;
    const byKey = new Map([...this.compute(prefix)].filter(isWanted).map((row) => [this.hash(this.keyOf(row)), row]));
    for (const [hash, { row, hides }] of this.editsUnder(prefix)) {
      if (hides !== String(byKey.get(hash))) this.edits.delete(hash);
      else if (row === null) byKey.delete(hash);
      else byKey.set(hash, row);
    }
    const order = this.orders[this.layout.key.length];
    return [...byKey.values()].sort((left, right) => order(this.keyOf(left), this.keyOf(right)));
  }

  hasEdits(prefix: Values): boolean {
    return this.editsUnder(prefix).length > 0;
  }

  /** For when they have been applied. */
  forgetEdits(prefix: Values = []): void {
    for (const [hash] of this.editsUnder(prefix)) this.edits.delete(hash);
  }

  openCursor(_transaction: Transaction, { row, firstSlot, columns, backward }: CursorOptions): Cursor {
    let remaining: Values[] = [];
    const begin = (rows: Values[]): void => {
      remaining = backward ? rows : rows.reverse();
    };
    return {
      seekKey: (key): void => begin(this.rows(key)),
      seekRange: (range): void => begin(this.rows().filter((each) => this.isWithin(this.keyOf(each), range))),
      next(): Step {
        const found = remaining.pop();
        if (found === undefined) return END;
        for (const column of columns) row[firstSlot + column] = found[column];
        return ROW;
      },
      releaseRow(): void {},
    };
  }

  insert(_transaction: Transaction, row: Row): Task<Index | null> {
    return done(this.put(null, row));
  }

  startInsert(transaction: Transaction, row: Row): Task<Index | null> {
    return this.insert(transaction, row);
  }

  update(_transaction: Transaction, before: Row, after: Row): Task<Index | null> {
    return done(this.put(before, after));
  }

  delete(_transaction: Transaction, row: Row): Task<void> {
    return done(this.edit(this.keyOf(row), null));
  }

  reserveAutoIncrement(): never {
    throw new InvariantError('a system table has no AUTO_INCREMENT column');
  }

  recordsInRange(): number {
    return 1;
  }

  recPerKey(): number {
    return 1;
  }

  /** Returns the index that the row collides in, if it does. */
  private put(before: Row | null, after: Row): Index | null {
    const key = this.keyOf(after);
    const moves = before === null || this.hash(this.keyOf(before)) !== this.hash(key);
    if (moves && this.rows(key).length > 0) return this.indexes[0];
    if (moves && before !== null) this.edit(this.keyOf(before), null);
    this.edit(key, after.slice(0, this.layout.columns.length));
    return null;
  }

  private edit(key: Values, row: Values | null): void {
    if (this.edits.size >= MOST_EDITS) throw tableIsFull(this.layout.name);
    const hash = this.hash(key);
    const hidden = [...this.compute(key)].find((each) => this.hash(this.keyOf(each)) === hash);
    this.edits.set(hash, { key, row, hides: String(hidden) });
  }

  private editsUnder(prefix: Values): [HashKey, Edit][] {
    if (prefix.length < this.layout.key.length)
      return [...this.edits].filter(([, { key }]) => this.orders[prefix.length](key, prefix) === 0);
    const hash = this.hash(prefix);
    const edit = this.edits.get(hash);
    return edit === undefined ? [] : [[hash, edit]];
  }

  private keyOf(row: Values): Values {
    return this.layout.key.map((column) => row[column]);
  }

  private isWithin(key: Values, { low, lowInclusive, high, highInclusive }: KeyRange): boolean {
    const fromLow = this.orders[low.length](key, low);
    const toHigh = this.orders[high.length](high, key);
    return (fromLow > 0 || (fromLow === 0 && lowInclusive)) && (toHigh > 0 || (toHigh === 0 && highInclusive));
  }
}

/** A task that never waits. */
function* done<T>(result: T): Task<T> {
  yield* [];
  return result;
}
