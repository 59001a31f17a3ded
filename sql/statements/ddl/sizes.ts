/** MySQL's limits on the size of a row: 65,535 bytes as declared, and half a page once long values have moved out. */

import { recordTooLarge, rowTooLarge } from '../../../core/errors/schema.ts';
import { columnCodec } from '../../../core/types/column-codec.ts';
import type { SqlType, TypeName } from '../../../core/types/sql-type.ts';
import type { RowFormat, TableDefinition } from '../../../engine/schema.ts';
import type { Session } from '../../session/session.ts';
import { clusteredIndexOf } from '../../system/definitions/keys.ts';

const MAX_ROW_BYTES = 65535;
const MAX_RECORD_BYTES = { REDUNDANT: 8123, OTHERS: 8126 };
const BLOB_POINTER_BYTES = 8;
const BLOB_LENGTH_BYTES = new Map<TypeName, number>([
  ['tinytext', 1],
  ['text', 2],
  ['mediumtext', 3],
]);
const LONG_BLOB_LENGTH_BYTES = 4;
/** The longest value whose length is stored in one byte. */
export const ONE_BYTE_LENGTH = 255;
/** The header, the transaction id and the roll pointer. */
const RECORD_OVERHEAD = 5 + 6 + 7;
const ROW_ID_BYTES = 6;
const OFF_PAGE_POINTER_BYTES = 20;
const INLINE_PREFIX_BYTES = 768;

export const keepsBlobPrefix = (format: RowFormat): boolean => format === 'COMPACT' || format === 'REDUNDANT';

function declaredBytes(type: SqlType): number {
  const { maxSize, isBlob: blob } = columnCodec(type);
  if (blob) return BLOB_POINTER_BYTES + (BLOB_LENGTH_BYTES.get(type.name) ?? LONG_BLOB_LENGTH_BYTES);
  return type.name === 'varchar' ? maxSize + (maxSize > ONE_BYTE_LENGTH ? 2 : 1) : maxSize;
}

/** The most that must stay in the page. */
function inlineBytes(type: SqlType, prefix: number): number {
  const { fixedSize, maxSize, isBlob: blob } = columnCodec(type);
  if (fixedSize > 0) return fixedSize;
  if (!blob && maxSize <= ONE_BYTE_LENGTH) return maxSize + 1;
  return prefix === 0 ? 2 * OFF_PAGE_POINTER_BYTES + 1 : Math.min(maxSize, prefix + OFF_PAGE_POINTER_BYTES) + 2;
}

export function checkRowSize(table: TableDefinition, session: Session): void {
  const nullBytes = Math.ceil(table.columns.filter((column) => column.nullable).length / 8);
  const total = (bytesOf: (type: SqlType) => number): number =>
    table.columns.reduce((sum, column) => sum + bytesOf(column.type), nullBytes);
  if (total(declaredBytes) > MAX_ROW_BYTES) throw rowTooLarge(MAX_ROW_BYTES);

  const prefix = keepsBlobPrefix(table.rowFormat) ? INLINE_PREFIX_BYTES : 0;
  const limit = table.rowFormat === 'REDUNDANT' ? MAX_RECORD_BYTES.REDUNDANT : MAX_RECORD_BYTES.OTHERS;
  const rowId = clusteredIndexOf(table) === undefined ? ROW_ID_BYTES : 0;
  if (RECORD_OVERHEAD + rowId + total((type) => inlineBytes(type, prefix)) < limit) return;
  if (session.variables.innodb_strict_mode) throw recordTooLarge(limit, prefix);
  session.warnOnly(recordTooLarge(limit, prefix));
}
