/**
 * A column's bytes in an InnoDB record, as MySQL 5.7 writes them in COMPACT and DYNAMIC rows.
 *
 * Integers are big-endian with the sign bit flipped, so that they, like most other types, sort by their bytes.
 * FLOAT and DOUBLE are little-endian and are decoded to be compared. Text sorts by its collation.
 */
import { type BytesComparator, compareBytes } from '../bytes/compare-bytes.ts';
import type { Decimal } from '../decimal/decimal.ts';
import { DecimalFormat } from '../decimal/decimal-binary.ts';
import { toInteger } from '../integer.ts';
import { Json } from '../json/json.ts';
import { decodeJson, encodeJson } from '../json/json-binary.ts';
import { DateTime } from '../temporal/date-time.ts';
import * as packed from '../temporal/temporal-binary.ts';
import { BINARY } from '../text/charsets.ts';
import type { Integer, Value } from '../value.ts';
import type { SqlType, TypeKind } from './sql-type.ts';
import { BLOB_BYTES, type BlobName, integerBytes, isBlob } from './types.ts';

/** Values are never null, and fit the type: assign.ts sees to that. */
export interface ColumnCodec {
  /** 0 when the record's header holds the length. */
  readonly fixedSize: number;
  readonly maxSize: number;
  readonly isBlob: boolean;
  /** For strings: where the value ends, without its padding. ASCII up to there reads the same in every character set. */
  readonly textEnd?: (buffer: Buffer, start: number, end: number) => number;
  readonly decode: (buffer: Buffer, start: number, end: number) => Value;
  readonly byteLength: (value: Value) => number;
  /** Writes `byteLength(value)` bytes, and returns the offset after them. */
  readonly encodeInto: (value: Value, target: Buffer, offset: number) => number;
  readonly compareBytes: BytesComparator;
}

const SPACE = 0x20;
const SIGN_BIT = 0x80;
const YEAR_BASE = 1900;
/** The high half of a 64-bit integer is within this of zero while the whole is safe. */
const SAFE_HIGH = 2 ** 21;

function fixed<T extends Value>(
  size: number,
  decode: (buffer: Buffer, start: number) => T,
  encodeInto: (value: T, target: Buffer, offset: number) => number,
  compare = compareBytes,
): ColumnCodec {
  return {
    fixedSize: size,
    maxSize: size,
    isBlob: false,
    decode,
    byteLength: () => size,
    encodeInto: encodeInto as ColumnCodec['encodeInto'],
    compareBytes: compare,
  };
}

const int32At = (buffer: Buffer, at: number): number =>
  (buffer[at] << 24) | (buffer[at + 1] << 16) | (buffer[at + 2] << 8) | buffer[at + 3];

function putInt32(value: number, target: Buffer, at: number): number {
  target[at] = value >>> 24;
  target[at + 1] = value >>> 16;
  target[at + 2] = value >>> 8;
  target[at + 3] = value;
  return at + 4;
}

function int32Codec(unsigned: boolean): ColumnCodec {
  const flip = unsigned ? 0 : SIGN_BIT << 24;
  return fixed<number>(
    4,
    unsigned
      ? (buffer, start) => int32At(buffer, start) >>> 0
      : (buffer, start) => int32At(buffer, start) ^ (SIGN_BIT << 24),
    (value, target, offset) => putInt32(value ^ flip, target, offset),
  );
}

function int64Codec(unsigned: boolean): ColumnCodec {
  const flip = unsigned ? 0 : SIGN_BIT << 24;
  const bias = unsigned ? 0n : 2n ** 63n;
  return fixed<Integer>(
    8,
    (buffer, start) => {
      const high = int32At(buffer, start) ^ flip;
      const safe = high < SAFE_HIGH && high > (unsigned ? -1 : -SAFE_HIGH);
      return safe
        ? high * 2 ** 32 + (int32At(buffer, start + 4) >>> 0)
        : toInteger(buffer.readBigUInt64BE(start) - bias);
    },
    (value, target, offset) =>
      typeof value === 'bigint'
        ? target.writeBigUInt64BE(value + bias, offset)
        : putInt32(value, target, putInt32(Math.floor(value / 2 ** 32) ^ flip, target, offset)),
  );
}

function narrowIntegerCodec(size: number, unsigned: boolean): ColumnCodec {
  const bias = unsigned ? 0 : 1 << (size * 8 - 1);
  return fixed<number>(
    size,
    (buffer, start) => {
      let value = buffer[start];
      for (let index = 1; index < size; index++) value = (value << 8) | buffer[start + index];
      return value - bias;
    },
    (value, target, offset) => {
      for (let index = size - 1, rest = value + bias; index >= 0; index--, rest >>= 8) target[offset + index] = rest;
      return offset + size;
    },
  );
}

/** For a BIT of five to seven bytes. */
function wideBitsCodec(size: number): ColumnCodec {
  return fixed<Integer>(
    size,
    (buffer, start) => toInteger(BigInt(`0x${buffer.toString('hex', start, start + size)}`)),
    (value, target, offset) => offset + target.write(value.toString(16).padStart(size * 2, '0'), offset, 'hex'),
  );
}

function integerCodec(size: number, unsigned: boolean): ColumnCodec {
  if (size === 4) return int32Codec(unsigned);
  if (size === 8) return int64Codec(unsigned);
  return size < 4 ? narrowIntegerCodec(size, unsigned) : wideBitsCodec(size);
}

const FLOAT_CODEC = fixed<number>(
  4,
  (buffer, start) => buffer.readFloatLE(start),
  (value, target, offset) => target.writeFloatLE(value, offset),
  (left, leftStart, _leftEnd, right, rightStart) =>
    Math.sign(left.readFloatLE(leftStart) - right.readFloatLE(rightStart)),
);

const DOUBLE_CODEC = fixed<number>(
  8,
  (buffer, start) => buffer.readDoubleLE(start),
  (value, target, offset) => target.writeDoubleLE(value, offset),
  (left, leftStart, _leftEnd, right, rightStart) =>
    Math.sign(left.readDoubleLE(leftStart) - right.readDoubleLE(rightStart)),
);

const YEAR_CODEC = fixed<number>(
  1,
  (buffer, start) => (buffer[start] === 0 ? 0 : buffer[start] + YEAR_BASE),
  (value, target, offset) => target.writeUInt8(value === 0 ? 0 : value - YEAR_BASE, offset),
);

/** A signed three-byte integer: year (14 bits) | month (4) | day (5). */
const DATE_CODEC = fixed<DateTime>(
  3,
  (buffer, start) => {
    const bits = ((buffer[start] ^ SIGN_BIT) << 16) | (buffer[start + 1] << 8) | buffer[start + 2];
    return new DateTime(bits >> 9, (bits >> 5) & 15, bits & 31);
  },
  ({ year, month, day }, target, offset) =>
    target.writeUIntBE((SIGN_BIT << 16) | (year << 9) | (month << 5) | day, offset, 3),
);

function decimalCodec(type: SqlType): ColumnCodec {
  const format = new DecimalFormat(type.length, type.scale);
  return fixed<Decimal>(
    format.size,
    (buffer, start) => format.decode(buffer, start),
    (value, target, offset) => format.encodeInto(value, target, offset),
  );
}

function fractionalCodec<T extends Value>(
  wholeBytes: number,
  read: (buffer: Buffer, at: number, size: number) => T,
  write: (value: T, target: Buffer, at: number, size: number) => number,
): (type: SqlType) => ColumnCodec {
  return (type) => {
    const size = packed.fractionBytes(type.scale);
    return fixed<T>(
      wholeBytes + size,
      (buffer, start) => read(buffer, start, size),
      (value, target, offset) => write(value, target, offset, size),
    );
  };
}

function endWithoutSpaces(buffer: Buffer, start: number, end: number): number {
  let trimmed = end;
  while (trimmed > start && buffer[trimmed - 1] === SPACE) trimmed--;
  return trimmed;
}

/** CHAR(n) is padded to n bytes. In a multi-byte character set it may need more, so its length is variable. */
const wholeEnd = (_buffer: Buffer, _start: number, end: number): number => end;

function charCodec({ length, collation }: SqlType): ColumnCodec {
  const charset = collation.charset;
  const padding = charset === BINARY ? 0 : SPACE;
  const compareTrimmed: BytesComparator = (left, leftStart, leftEnd, right, rightStart, rightEnd) => {
    const leftTrimmed = endWithoutSpaces(left, leftStart, leftEnd);
    return collation.compareBytes(
      left,
      leftStart,
      leftTrimmed,
      right,
      rightStart,
      endWithoutSpaces(right, rightStart, rightEnd),
    );
  };
  return {
    fixedSize: charset.maxBytesPerCharacter === 1 ? length : 0,
    maxSize: length * charset.maxBytesPerCharacter,
    isBlob: false,
    textEnd: charset === BINARY ? wholeEnd : endWithoutSpaces,
    decode:
      charset === BINARY
        ? BINARY.decode
        : (buffer, start, end) => charset.decode(buffer, start, endWithoutSpaces(buffer, start, end)),
    byteLength: (value) => Math.max(length, charset.byteLength(value as string)),
    encodeInto(value: Value, target: Buffer, offset: number): number {
      let end = charset.encodeInto(value as string, target, offset);
      while (end < offset + length) target[end++] = padding;
      return end;
    },
    compareBytes: charset === BINARY ? compareBytes : compareTrimmed,
  };
}

function stringCodec(type: SqlType): ColumnCodec {
  if (type.name === 'char') return charCodec(type);
  const { collation } = type;
  const charset = collation.charset;
  return {
    fixedSize: 0,
    maxSize: isBlob(type) ? BLOB_BYTES[type.name as BlobName] : type.length * charset.maxBytesPerCharacter,
    isBlob: isBlob(type),
    textEnd: wholeEnd,
    decode: (buffer, start, end) => charset.decode(buffer, start, end),
    byteLength: (value) => charset.byteLength(value as string),
    encodeInto: (value, target, offset) => charset.encodeInto(value as string, target, offset),
    compareBytes: collation.compareBytes.bind(collation),
  };
}

function jsonCodec(): ColumnCodec {
  // A document is measured and then written, for the record and again for the binlog.
  const encoded = new WeakMap<Json, Buffer>();
  const bytesOf = (json: Json): Buffer => {
    const bytes = encoded.get(json) ?? encodeJson(json.value);
    encoded.set(json, bytes);
    return bytes;
  };
  return {
    fixedSize: 0,
    maxSize: BLOB_BYTES.longtext,
    isBlob: true,
    decode: (buffer, start, end) => new Json(decodeJson(buffer, start, end)),
    byteLength: (value) => bytesOf(value as Json).length,
    encodeInto: (value, target, offset) => offset + bytesOf(value as Json).copy(target, offset),
    compareBytes,
  };
}

const CODECS: Record<TypeKind, (type: SqlType) => ColumnCodec> = {
  null: charCodec,
  integer: (type) => integerCodec(integerBytes(type), type.unsigned),
  decimal: decimalCodec,
  double: (type) => (type.name === 'float' ? FLOAT_CODEC : DOUBLE_CODEC),
  bit: (type) => integerCodec(Math.ceil(type.length / 8), true),
  string: stringCodec,
  enum: (type) => integerCodec(type.members.length < 256 ? 1 : 2, true),
  set: (type) => integerCodec(type.members.length > 32 ? 8 : Math.ceil(type.members.length / 8), true),
  year: () => YEAR_CODEC,
  date: () => DATE_CODEC,
  datetime: fractionalCodec(packed.DATETIME_BYTES, packed.readDateTime, packed.writeDateTime),
  timestamp: fractionalCodec(packed.TIMESTAMP_BYTES, packed.readTimestamp, packed.writeTimestamp),
  time: fractionalCodec(packed.TIME_BYTES, packed.readTime, packed.writeTime),
  json: jsonCodec,
};

export function columnCodec(type: SqlType): ColumnCodec {
  return CODECS[type.kind](type);
}
