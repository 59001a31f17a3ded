/**
 * MySQL's binary form of JSON: a type byte, then the value. An array or object is
 *
 *   count | size | key entries (offset, length) | value entries (type, offset or small value) | keys | values
 *
 * with offsets from its own start, in two bytes if it fits in 64 KB and in four if not. All is little-endian.
 */
import { ByteReader, TruncatedInputError } from '../bytes/byte-reader.ts';
import { ByteWriter } from '../bytes/byte-writer.ts';
import { Decimal } from '../decimal/decimal.ts';
import { DecimalFormat } from '../decimal/decimal-binary.ts';
import { invalidJsonBinary, jsonKeyTooLarge, jsonTooDeep } from '../errors/values.ts';
import { INT64_MAX } from '../integer.ts';
import { packForJson, unpackFromJson } from '../temporal/temporal-binary.ts';
import {
  FIELD_TYPE,
  isJsonArray,
  isJsonObject,
  type JsonArray,
  type JsonObject,
  JsonOpaque,
  JsonTemporal,
  type JsonValue,
  jsonChildren,
  MAX_JSON_DEPTH,
} from './json.ts';

const SMALL_OBJECT = 0;
const LARGE_OBJECT = 1;
const SMALL_ARRAY = 2;
const LARGE_ARRAY = 3;
const LITERAL = 4;
const INT16 = 5;
const UINT16 = 6;
const INT32 = 7;
const UINT32 = 8;
const INT64 = 9;
const UINT64 = 10;
const DOUBLE = 11;
const STRING = 12;
const OPAQUE = 15;

const LITERALS = [null, true, false];
const SMALL_WIDTH = 2;
const LARGE_WIDTH = 4;
const SMALL_LIMIT = 0xffff;
const KEY_LENGTH_BYTES = 2;
const PACKED_TEMPORAL_BYTES = 8;
const TEMPORAL_KINDS = ['date', 'datetime', 'timestamp', 'time'] as const;

function isInlined(type: number, width: number): boolean {
  return (
    type === LITERAL ||
    type === INT16 ||
    type === UINT16 ||
    (width === LARGE_WIDTH && (type === INT32 || type === UINT32))
  );
}

export function encodeJson(value: JsonValue): Buffer {
  const writer = new ByteWriter();
  writer.reserve(1);
  const type = writeValue(writer, value, 0);
  writer.buffer[0] = type;
  return writer.view();
}

/** Appends a value, and returns its type byte. */
function writeValue(writer: ByteWriter, value: JsonValue, depth: number): number {
  if (value === null || typeof value === 'boolean') {
    writer.uint8(LITERALS.indexOf(value));
    return LITERAL;
  }
  if (typeof value === 'bigint') return writeInteger(writer, value);
  if (typeof value === 'number') {
    writer.double(value);
    return DOUBLE;
  }
  if (typeof value === 'string') {
    writer.text(value);
    return STRING;
  }
  if (isJsonArray(value) || isJsonObject(value)) return writeContainer(writer, value, depth + 1);
  writeOpaque(writer, value);
  return OPAQUE;
}

function writeInteger(writer: ByteWriter, value: bigint): number {
  if (BigInt.asIntN(16, value) === value) {
    writer.uint16(Number(value));
    return INT16;
  }
  if (BigInt.asIntN(32, value) === value) {
    writer.uint32(Number(value));
    return INT32;
  }
  writer.uint64(value);
  return value > INT64_MAX ? UINT64 : INT64;
}

function writeOpaque(writer: ByteWriter, value: Decimal | JsonTemporal | JsonOpaque): void {
  if (value instanceof Decimal) {
    const precision = Math.max(value.integerDigits, 1) + value.scale;
    const format = new DecimalFormat(precision, value.scale);
    writer.uint8(FIELD_TYPE.decimal);
    writer.varint(2 + format.size);
    writer.uint8(precision);
    writer.uint8(value.scale);
    const at = writer.reserve(format.size);
    format.encodeInto(value, writer.buffer, at);
  } else if (value instanceof JsonTemporal) {
    writer.uint8(FIELD_TYPE[value.kind]);
    writer.varint(PACKED_TEMPORAL_BYTES);
    writer.uint64(packForJson(value.value));
  } else {
    writer.uint8(value.fieldType);
    writer.varint(value.bytes.length);
    writer.byteString(value.bytes);
  }
}

function writeContainer(writer: ByteWriter, container: JsonArray | JsonObject, depth: number): number {
  if (depth > MAX_JSON_DEPTH) throw jsonTooDeep();
  const keys = isJsonObject(container) ? [...container.keys()] : [];
  // The members come first, since their size decides the width of the header, which is then slipped in before them.
  const start = writer.length;
  const keyStarts = keys.map((key) => {
    if (Buffer.byteLength(key) > SMALL_LIMIT) throw jsonKeyTooLarge();
    const at = writer.length - start;
    writer.utf8(key);
    return at;
  });
  const keysEnd = writer.length - start;
  const members = jsonChildren(container).map((child) => {
    const from = writer.length - start;
    return { from, type: writeValue(writer, child, depth), to: writer.length - start };
  });
  const body = Buffer.from(writer.buffer.subarray(start, writer.length));
  const headerSize = (width: number): number =>
    2 * width + keys.length * (width + KEY_LENGTH_BYTES) + members.length * (1 + width);
  const totalSize = (width: number): number =>
    members.reduce(
      (size, { type, from, to }) => size + (isInlined(type, width) ? 0 : to - from),
      headerSize(width) + keysEnd,
    );
  const width = totalSize(SMALL_WIDTH) <= SMALL_LIMIT ? SMALL_WIDTH : LARGE_WIDTH;
  const writeField = (value: number): void => (width === SMALL_WIDTH ? writer.uint16(value) : writer.uint32(value));

  writer.length = start;
  writeField(members.length);
  writeField(totalSize(width));
  keyStarts.forEach((at, index) => {
    writeField(headerSize(width) + at);
    writer.uint16((keyStarts[index + 1] ?? keysEnd) - at);
  });
  let offset = headerSize(width) + keysEnd;
  for (const { type, from, to } of members) {
    writer.uint8(type);
    writeField(isInlined(type, width) ? body.readIntLE(from, to - from) : offset);
    if (!isInlined(type, width)) offset += to - from;
  }
  writer.bytes(body, 0, keysEnd);
  for (const { type, from, to } of members) if (!isInlined(type, width)) writer.bytes(body, from, to);
  if (isJsonObject(container)) return width === SMALL_WIDTH ? SMALL_OBJECT : LARGE_OBJECT;
  return width === SMALL_WIDTH ? SMALL_ARRAY : LARGE_ARRAY;
}

/** No bytes at all mean null: what MySQL leaves in a NOT NULL column that was given no value. */
export function decodeJson(buffer: Buffer, start = 0, end = buffer.length): JsonValue {
  if (start === end) return null;
  try {
    return readValue(new ByteReader(buffer, start + 1, end), buffer[start], 0);
  } catch (error) {
    throw error instanceof TruncatedInputError ? invalidJsonBinary() : error;
  }
}

const SCALAR_READERS = new Map<number, (reader: ByteReader) => JsonValue>([
  [LITERAL, (reader) => LITERALS[reader.uint8()] ?? null],
  [INT16, (reader) => BigInt(reader.int(2))],
  [UINT16, (reader) => BigInt(reader.uint16())],
  [INT32, (reader) => BigInt(reader.int(4))],
  [UINT32, (reader) => BigInt(reader.uint32())],
  [INT64, (reader) => BigInt(reader.int64())],
  [UINT64, (reader) => BigInt(reader.uint64())],
  [DOUBLE, (reader) => reader.double()],
  [STRING, (reader) => reader.text()],
  [OPAQUE, readOpaque],
]);

function readValue(reader: ByteReader, type: number, depth: number): JsonValue {
  if (type <= LARGE_ARRAY && depth < MAX_JSON_DEPTH) return readContainer(reader, type, depth + 1);
  const read = SCALAR_READERS.get(type);
  if (read === undefined) throw invalidJsonBinary();
  return read(reader);
}

function readOpaque(reader: ByteReader): JsonValue {
  const fieldType = reader.uint8();
  const size = reader.varint();
  if (fieldType === FIELD_TYPE.decimal) {
    const precision = reader.uint8();
    const scale = reader.uint8();
    if (scale > precision) throw invalidJsonBinary();
    const format = new DecimalFormat(precision, scale);
    return format.decode(reader.buffer, reader.skip(format.size));
  }
  const kind = TEMPORAL_KINDS.find((candidate) => FIELD_TYPE[candidate] === fieldType);
  if (kind === undefined) return new JsonOpaque(fieldType, reader.byteString(size));
  return new JsonTemporal(kind, unpackFromJson(BigInt(reader.int64()), kind === 'time'));
}

function readContainer(reader: ByteReader, type: number, depth: number): JsonValue {
  const start = reader.offset;
  const width = type === SMALL_OBJECT || type === SMALL_ARRAY ? SMALL_WIDTH : LARGE_WIDTH;
  const readField = (): number => (width === SMALL_WIDTH ? reader.uint16() : reader.uint32());
  const count = readField();
  const end = Math.min(start + readField(), reader.end);
  const keys: string[] = [];
  for (let index = 0; type <= LARGE_OBJECT && index < count; index++) {
    keys.push(new ByteReader(reader.buffer, start + readField(), end).utf8(reader.uint16()));
  }
  const values: JsonValue[] = [];
  for (let index = 0; index < count; index++) {
    const memberType = reader.uint8();
    const at = isInlined(memberType, width) ? reader.skip(width) : start + readField();
    values.push(readValue(new ByteReader(reader.buffer, at, end), memberType, depth));
  }
  return type <= LARGE_OBJECT ? new Map(keys.map((key, index) => [key, values[index]])) : values;
}
