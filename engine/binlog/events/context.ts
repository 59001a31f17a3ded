/** The events that precede a statement, to give it the values that it had on the source. */
import { DecimalFormat } from '../../../core/decimal/decimal-binary.ts';
import { corruptEvent } from '../../../core/errors/replication.ts';
import { collationById } from '../../../core/text/collations.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { BIGINT, BIGINT_UNSIGNED, blobType, DOUBLE, decimalType, NULL_TYPE } from '../../../core/types/types.ts';
import type { Integer, Value } from '../../../core/value.ts';
import { EventType, type EventWriter, type LogEvent, type Origin } from './event.ts';

const LAST_INSERT_ID = 1;
const INSERT_ID = 2;
const ValueKind = { string: 0, double: 1, integer: 2, decimal: 4 } as const;
const UNSIGNED = 1;

export function writeInsertId(writer: EventWriter, origin: Origin, value: Integer): void {
  writer.begin(EventType.intvar, origin);
  writer.uint8(INSERT_ID);
  writer.uint64(value);
  writer.end();
}

export function readIntvar(event: LogEvent): { name: 'last_insert_id' | 'insert_id'; value: Integer } {
  const body = event.body();
  return { name: body.uint8() === LAST_INSERT_ID ? 'last_insert_id' : 'insert_id', value: body.uint64() };
}

export function readUserVariable(event: LogEvent): { name: string; type: SqlType; value: Value } {
  const body = event.body();
  const name = body.utf8(body.uint32());
  if (body.uint8() !== 0) return { name, type: NULL_TYPE, value: null };
  const [kind, collationId, size] = [body.uint8(), body.uint32(), body.uint32()];
  if (kind === ValueKind.double) return { name, type: DOUBLE, value: body.double() };
  if (kind === ValueKind.integer) {
    const unsigned = body.remaining > size && (body.buffer[body.offset + size] & UNSIGNED) !== 0;
    return unsigned
      ? { name, type: BIGINT_UNSIGNED, value: body.uint64() }
      : { name, type: BIGINT, value: body.int64() };
  }
  if (kind === ValueKind.decimal) {
    const [precision, scale] = [body.uint8(), body.uint8()];
    const format = new DecimalFormat(precision, scale);
    return { name, type: decimalType(precision, scale), value: format.decode(body.buffer, body.skip(format.size)) };
  }
  const collation = collationById(collationId);
  if (collation === undefined) throw corruptEvent(`@${name} has the unknown collation ${collationId}`);
  return { name, type: blobType('longtext', collation), value: collation.charset.fromBytes(body.byteString(size)) };
}
