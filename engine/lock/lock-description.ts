/** Puts a lock into words: the key of its record, and the interval that it covers. */
import { formatTime } from '../../core/temporal/time.ts';
import { isBinaryString } from '../../core/types/types.ts';
import type { LockDescription } from '../activity.ts';
import { TreeCursor } from '../btree/cursor.ts';
import type { Page } from '../buffer/page.ts';
import { findByHeapNumber, SUPREMUM_HEAP_NUMBER } from '../page/index-page.ts';
import type { Tuple } from '../record/tuple.ts';
import type { EngineTable } from '../table/table.ts';
import type { TableIndex } from '../table/table-index.ts';
import { GAP, type LockOwner, RECORD_ONLY, recordModeName, type TableMode } from './lock.ts';

const FIRST_READ_ONLY_ID = 2 ** 48;
const UNQUOTED_KINDS = new Set(['integer', 'decimal', 'double', 'bit', 'year', 'enum', 'set']);

export const shownId = (owner: LockOwner): number => owner.id || FIRST_READ_ONLY_ID + owner.client.id;

export function describeTableLock(
  owner: LockOwner,
  table: EngineTable,
  mode: TableMode,
  granted: boolean,
): LockDescription {
  return {
    id: `${shownId(owner)}:${table.id}:${mode.name}`,
    transactionId: shownId(owner),
    clientId: owner.client.id,
    database: table.definition.database,
    table: table.definition.name,
    index: null,
    mode: mode.name,
    granted,
    record: null,
    data: null,
    interval: null,
  };
}

export function describeRecordLock(
  owner: LockOwner,
  index: TableIndex,
  pageNumber: number,
  heapNumber: number,
  mode: number,
  granted: boolean,
): LockDescription {
  const { space } = index.table.state;
  const page = space.page(pageNumber);
  const isSupremum = heapNumber === SUPREMUM_HEAP_NUMBER;
  const cursor = new TreeCursor(index.tree);
  const neighbour = (backward: boolean): string => {
    cursor.page = page;
    cursor.record = findByHeapNumber(page, heapNumber);
    if (!(backward ? cursor.previousUserRecord() : cursor.nextUserRecord())) return backward ? '-inf' : '+inf';
    return bound(index, keyText(index, cursor.page, cursor.record));
  };
  const data = isSupremum ? 'supremum pseudo-record' : keyText(index, page, findByHeapNumber(page, heapNumber));
  const end = isSupremum ? `${neighbour(false)})` : bound(index, data) + (mode & GAP ? ')' : ']');
  return {
    id: `${shownId(owner)}:${space.id}:${pageNumber}:${heapNumber}:${mode}`,
    transactionId: shownId(owner),
    clientId: owner.client.id,
    database: index.table.definition.database,
    table: index.table.definition.name,
    index: index.name,
    mode: recordModeName(mode),
    granted,
    record: { page: pageNumber, heapNumber },
    data,
    interval: mode & RECORD_ONLY ? `[${end}` : `(${neighbour(true)}, ${end}`,
  };
}

const bound = (index: TableIndex, key: string): string => (index.parts.length > 1 ? `(${key})` : key);

export function keyText(index: TableIndex, page: Page, record: number): string {
  const key = index.newTuple();
  index.layout.read(page.bytes, record, key, index.parts.length);
  return index.parts.map((_, field) => fieldText(index, key, field)).join(', ');
}

function fieldText(index: TableIndex, key: Tuple, field: number): string {
  if (key.isNull(field)) return 'NULL';
  const { column, codec } = index.fields[field];
  const type = index.table.definition.columns.at(column)?.type;
  const [start, end] = [key.start[field], key.end[field]];
  if (type === undefined || isBinaryString(type)) return `0x${key.bytes.toString('hex', start, end).toUpperCase()}`;
  const value = codec.decode(key.bytes, start, end);
  if (UNQUOTED_KINDS.has(type.kind)) return String(value);
  const text = type.kind === 'time' ? formatTime(value as number, type.scale) : String(value);
  return `'${text.replaceAll("'", "''")}'`;
}
