/**
 * The parameters of COM_STMT_EXECUTE.
 *
 *   | NULL bitmap | types follow? (1) | [type (1), flags (1)] for each | each value that is neither NULL nor long data |
 */
import { Decimal, MAX_DECIMAL_PRECISION, MAX_DECIMAL_SCALE } from '../core/decimal/decimal.ts';
import { wrongArguments } from '../core/errors/mysql-error.ts';
import { DateTime } from '../core/temporal/date-time.ts';
import { clampTime, MAX_FRACTION_DIGITS, makeTime } from '../core/temporal/time.ts';
import { transcoder } from '../core/text/charsets.ts';
import type { Charset, Collation } from '../core/text/collation.ts';
import { BINARY_COLLATION } from '../core/text/collations.ts';
import type { SqlType } from '../core/types/sql-type.ts';
import {
  BIGINT,
  BIGINT_UNSIGNED,
  DATE,
  DOUBLE,
  decimalType,
  NULL_TYPE,
  stringTypeFor,
  temporalType,
} from '../core/types/types.ts';
import type { ByteString, Value } from '../core/value.ts';
import { FieldType } from './constants.ts';
import type { PayloadReader } from './payload-reader.ts';
import { TemporalLength } from './value-encoders.ts';

const UNSIGNED_FLAG = 0x8000;
const TYPE_MASK = 0xff;
const PLAIN_DECIMAL = /^[-+]?\d{1,65}(?:\.\d{1,30})?$/;
/** Strings are given one of two lengths, so that a plan made for one value serves the next. */
const SHORT_STRING = 16_383;
const LONG_STRING = 2 ** 30;

const DECIMAL_TYPES = Array.from({ length: MAX_DECIMAL_SCALE + 1 }, (_, scale) =>
  decimalType(MAX_DECIMAL_PRECISION, scale),
);
const DATETIME_TYPES = [temporalType('datetime', 0), temporalType('datetime', MAX_FRACTION_DIGITS)];
const TIME_TYPES = [temporalType('time', 0), temporalType('time', MAX_FRACTION_DIGITS)];

export interface ClientText {
  readonly character_set_client: Charset;
  readonly collation_connection: Collation;
}

const badExecute = (): Error => wrongArguments('mysqld_stmt_execute');

/** One for each prepared statement: a client sends the types once, and then only values. */
export class ParameterReader {
  readonly types: SqlType[];
  readonly values: Value[];
  /** What COM_STMT_SEND_LONG_DATA has sent since the last execution, by parameter. */
  readonly longData = new Map<number, ByteString>();
  private readonly sentTypes: number[] = [];

  constructor(count: number) {
    this.types = Array.from({ length: count }, () => NULL_TYPE);
    this.values = Array.from({ length: count }, () => null);
  }

  read(payload: PayloadReader, client: ClientText): void {
    const { sentTypes, longData } = this;
    const count = this.values.length;
    if (count === 0) return;
    const bitmap = payload.skip((count + 7) >> 3);
    if (payload.uint8() !== 0) for (let at = 0; at < count; at++) sentTypes[at] = payload.uint16();
    if (sentTypes.length < count) throw badExecute();
    for (let at = 0; at < count; at++) {
      const long = longData.size === 0 ? undefined : longData.get(at);
      if (long !== undefined) this.setString(at, long, client);
      else if (payload.buffer[bitmap + (at >> 3)] & (1 << (at & 7))) this.set(at, NULL_TYPE, null);
      else this.readValue(at, payload, client);
    }
  }

  private readValue(at: number, payload: PayloadReader, client: ClientText): void {
    const unsigned = (this.sentTypes[at] & UNSIGNED_FLAG) !== 0;
    const integer = unsigned ? BIGINT_UNSIGNED : BIGINT;
    switch (this.sentTypes[at] & TYPE_MASK) {
      case FieldType.LONGLONG:
        this.set(at, integer, payload.integer64(unsigned));
        break;
      case FieldType.LONG:
      case FieldType.INT24:
        this.set(at, integer, unsigned ? payload.uint32() : payload.int32());
        break;
      case FieldType.SHORT:
      case FieldType.YEAR:
        this.set(at, integer, unsigned ? payload.uint16() : (payload.uint16() << 16) >> 16);
        break;
      case FieldType.TINY:
        this.set(at, integer, unsigned ? payload.uint8() : (payload.uint8() << 24) >> 24);
        break;
      case FieldType.DOUBLE:
        this.set(at, DOUBLE, finite(payload.double()));
        break;
      case FieldType.FLOAT:
        this.set(at, DOUBLE, finite(payload.float()));
        break;
      case FieldType.DECIMAL:
      case FieldType.NEWDECIMAL:
        this.setDecimal(at, payload.lengthEncodedBytes(), client);
        break;
      case FieldType.DATE:
        this.set(at, DATE, readDateTime(payload).date());
        break;
      case FieldType.DATETIME:
      case FieldType.TIMESTAMP: {
        const value = readDateTime(payload);
        this.set(at, DATETIME_TYPES[Number(value.microsecond !== 0)], value);
        break;
      }
      case FieldType.TIME: {
        const value = readTime(payload);
        this.set(at, TIME_TYPES[Number(value % 1e6 !== 0)], value);
        break;
      }
      case FieldType.NULL:
        this.set(at, NULL_TYPE, null);
        break;
      default:
        this.setString(at, payload.lengthEncodedBytes(), client);
    }
  }

  private set(at: number, type: SqlType, value: Value): void {
    this.types[at] = type;
    this.values[at] = value;
  }

  /** Text in any other form is left for SQL to convert, with its warnings. */
  private setDecimal(at: number, text: ByteString, client: ClientText): void {
    const value = PLAIN_DECIMAL.test(text) ? Decimal.parse(text) : null;
    if (value?.fits(MAX_DECIMAL_PRECISION)) this.set(at, DECIMAL_TYPES[value.scale], value);
    else this.setString(at, text, client);
  }

  private setString(at: number, bytes: ByteString, client: ClientText): void {
    const sent = this.sentTypes[at] & TYPE_MASK;
    const isBlob = sent >= FieldType.TINY_BLOB && sent <= FieldType.BLOB;
    const collation = isBlob ? BINARY_COLLATION : client.collation_connection;
    const last = this.types[at];
    const fits = last.kind === 'string' && last.collation === collation && bytes.length <= last.length;
    const type = fits ? last : stringTypeFor(bytes.length <= SHORT_STRING ? SHORT_STRING : LONG_STRING, collation);
    this.set(at, type, isBlob ? bytes : inConnectionCharset(bytes, client));
  }
}

function inConnectionCharset(bytes: ByteString, client: ClientText): string {
  const from = client.character_set_client;
  const text = from.fromBytes(bytes);
  return transcoder(from, client.collation_connection.charset)?.(text) ?? text;
}

function finite(value: number): number {
  if (!Number.isFinite(value)) throw badExecute();
  return value;
}

function within(value: number, largest: number): number {
  if (value > largest) throw badExecute();
  return value;
}

function readDateTime(payload: PayloadReader): DateTime {
  const length = payload.uint8();
  const end = payload.position + length;
  let value = DateTime.ZERO;
  if (length >= TemporalLength.DATE) {
    const hasTime = length >= TemporalLength.DATE_AND_SECONDS;
    value = new DateTime(
      within(payload.uint16(), 9999),
      within(payload.uint8(), 12),
      within(payload.uint8(), 31),
      hasTime ? within(payload.uint8(), 23) : 0,
      hasTime ? within(payload.uint8(), 59) : 0,
      hasTime ? within(payload.uint8(), 59) : 0,
      length >= TemporalLength.DATE_AND_MICROSECONDS ? within(payload.uint32(), 999_999) : 0,
    );
  }
  payload.skip(end - payload.position);
  return value;
}

function readTime(payload: PayloadReader): number {
  const length = payload.uint8();
  const end = payload.position + length;
  let value = 0;
  if (length >= TemporalLength.TIME_TO_SECONDS) {
    const negative = payload.uint8() !== 0;
    const size = makeTime(
      payload.uint32() * 24 + payload.uint8(),
      within(payload.uint8(), 59),
      within(payload.uint8(), 59),
      length >= TemporalLength.TIME_TO_MICROSECONDS ? within(payload.uint32(), 999_999) : 0,
    );
    value = clampTime(negative ? 0 - size : size);
  }
  payload.skip(end - payload.position);
  return value;
}
