/** Any value as a tag and a few bytes, for rows that spill. Histograms are stored this way too, so the tags must stay. */
import type { ByteReader } from '../bytes/byte-reader.ts';
import type { ByteWriter } from '../bytes/byte-writer.ts';
import { Decimal } from '../decimal/decimal.ts';
import { toInteger } from '../integer.ts';
import { Json } from '../json/json.ts';
import { decodeJson, encodeJson } from '../json/json-binary.ts';
import { DateTime } from '../temporal/date-time.ts';
import { DATETIME_BYTES, readDateTime, writeDateTime } from '../temporal/temporal-binary.ts';
import type { Value } from '../value.ts';

const NULL = 0;
const NATURAL = 1;
const DOUBLE = 2;
const BIG_INTEGER = 3;
const NARROW_STRING = 4;
const WIDE_STRING = 5;
const DECIMAL = 6;
const DATE_TIME = 7;
const JSON_DOCUMENT = 8;

const MICROSECOND_BYTES = 3;
const WIDE_CHARACTER = /[\u0100-\uffff]/;

/** Whether each character fits a byte. */
export const isNarrow = (text: string): boolean => !WIDE_CHARACTER.test(text);

export function writeValue(writer: ByteWriter, value: Value): void {
  if (value === null) writer.uint8(NULL);
  else if (typeof value === 'number') writeNumber(writer, value);
  else if (typeof value === 'string') writeString(writer, value);
  else if (typeof value === 'bigint') {
    writer.uint8(BIG_INTEGER);
    writer.text(value.toString());
  } else if (value instanceof Decimal) {
    writer.uint8(DECIMAL);
    writeValue(writer, toInteger(value.unscaled));
    writer.varint(value.scale);
  } else if (value instanceof DateTime) {
    writer.uint8(DATE_TIME);
    const at = writer.reserve(DATETIME_BYTES + MICROSECOND_BYTES);
    writeDateTime(value, writer.buffer, at, MICROSECOND_BYTES);
  } else {
    const bytes = encodeJson(value.value);
    writer.uint8(JSON_DOCUMENT);
    writer.varint(bytes.length);
    writer.bytes(bytes);
  }
}

function writeNumber(writer: ByteWriter, value: number): void {
  const isNatural = Number.isSafeInteger(value) && (value > 0 || Object.is(value, 0));
  writer.uint8(isNatural ? NATURAL : DOUBLE);
  if (isNatural) writer.varint(value);
  else writer.double(value);
}

function writeString(writer: ByteWriter, value: string): void {
  const isWide = !isNarrow(value);
  writer.uint8(isWide ? WIDE_STRING : NARROW_STRING);
  writer.varint(value.length);
  if (isWide) writer.bytes(Buffer.from(value, 'utf16le'));
  else writer.byteString(value);
}

/** By tag. */
const READERS: readonly ((reader: ByteReader) => Value)[] = [
  () => null,
  (reader) => reader.varint(),
  (reader) => reader.double(),
  (reader) => BigInt(reader.text()),
  (reader) => reader.byteString(reader.varint()),
  (reader) => reader.bytes(reader.varint() * 2).toString('utf16le'),
  (reader) => new Decimal(BigInt(readValue(reader) as number | bigint), reader.varint()),
  (reader) => readDateTime(reader.buffer, reader.skip(DATETIME_BYTES + MICROSECOND_BYTES), MICROSECOND_BYTES),
  (reader) => new Json(decodeJson(reader.bytes(reader.varint()))),
];

export function readValue(reader: ByteReader): Value {
  return READERS[reader.uint8()](reader);
}
