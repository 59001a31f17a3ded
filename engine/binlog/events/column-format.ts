/**
 * A column in a row event. Most types have the bytes that they have in a record; but integers are little-endian, and
 * strings carry their length and no padding.
 */

import type { ByteReader } from '../../../core/bytes/byte-reader.ts';
import type { ByteWriter } from '../../../core/bytes/byte-writer.ts';
import { BINARY } from '../../../core/text/charsets.ts';
import { isEncoded } from '../../../core/text/encoded-text.ts';
import { type ColumnCodec, columnCodec } from '../../../core/types/column-codec.ts';
import type { SqlType, TypeKind } from '../../../core/types/sql-type.ts';
import type { Value } from '../../../core/value.ts';

/** How a table map describes a column. */
export interface ColumnSignature {
  readonly code: number;
  readonly metadata: readonly number[];
}

export interface ColumnFormat extends ColumnSignature {
  readonly write: (writer: ByteWriter, value: Value) => void;
  readonly read: (reader: ByteReader) => Value;
}

const Code = {
  tiny: 1,
  short: 2,
  long: 3,
  float: 4,
  double: 5,
  longLong: 8,
  int24: 9,
  date: 10,
  year: 13,
  varchar: 15,
  bit: 16,
  timestamp: 17,
  datetime: 18,
  time: 19,
  json: 245,
  decimal: 246,
  enum: 247,
  set: 248,
  blob: 252,
  string: 254,
  geometry: 255,
} as const;

const INTEGER_CODES: Record<number, number> = {
  1: Code.tiny,
  2: Code.short,
  3: Code.int24,
  4: Code.long,
  8: Code.longLong,
};
const ONE_BYTE_METADATA: readonly number[] = [
  Code.float,
  Code.double,
  Code.timestamp,
  Code.datetime,
  Code.time,
  Code.json,
  Code.blob,
  Code.geometry,
];
const TWO_BYTE_METADATA: readonly number[] = [Code.varchar, Code.bit, Code.decimal, Code.string];
const SIGN_BIT = 0x80;
const SPACE = 0x20;
/** A longer string is measured before it is written, not given room for the most that it could take. */
const LONG_TEXT = 4096;

export function metadataSize(code: number): number {
  if (TWO_BYTE_METADATA.includes(code)) return 2;
  return ONE_BYTE_METADATA.includes(code) ? 1 : 0;
}

function asInRecord(codec: ColumnCodec, code: number, ...metadata: number[]): ColumnFormat {
  const size = codec.fixedSize;
  return {
    code,
    metadata,
    write(writer, value): void {
      const start = writer.reserve(size);
      codec.encodeInto(value, writer.buffer, start);
    },
    read: (reader) => codec.decode(reader.buffer, reader.skip(size), reader.offset),
  };
}

function littleEndian(codec: ColumnCodec, signed: boolean, code: number, ...metadata: number[]): ColumnFormat {
  const size = codec.fixedSize;
  const flip = signed ? SIGN_BIT : 0;
  const record = Buffer.alloc(size);
  return {
    code,
    metadata,
    write(writer, value): void {
      codec.encodeInto(value, record, 0);
      record[0] ^= flip;
      const last = writer.reserve(size) + size - 1;
      for (let at = 0; at < size; at++) writer.buffer[last - at] = record[at];
    },
    read(reader): Value {
      const last = reader.skip(size) + size - 1;
      for (let at = 0; at < size; at++) record[at] = reader.buffer[last - at];
      record[0] ^= flip;
      return codec.decode(record, 0, size);
    },
  };
}

function prefixed(
  type: SqlType,
  codec: ColumnCodec,
  prefixSize: number,
  code: number,
  ...metadata: number[]
): ColumnFormat {
  const { charset } = type.collation;
  const padded = type.name === 'char';
  const padding = charset === BINARY ? 0 : SPACE;
  const minimum = padded ? type.length : 0;
  const room = (value: Value): number =>
    typeof value === 'string' && value.length <= LONG_TEXT
      ? Math.max(minimum, value.length * charset.maxBytesPerCharacter)
      : codec.byteLength(value);
  return {
    code,
    metadata,
    write(writer, value): void {
      writer.ensure(prefixSize + (isEncoded(value) ? value.length : room(value)));
      const { buffer } = writer;
      const start = writer.length + prefixSize;
      let end = isEncoded(value) ? value.copyTo(writer.dataView, start) : codec.encodeInto(value, buffer, start);
      if (padded) while (end > start && buffer[end - 1] === padding) end--;
      for (let at = 0; at < prefixSize; at++) buffer[start - prefixSize + at] = (end - start) >>> (8 * at);
      writer.length = end;
    },
    read(reader): Value {
      const size = reader.buffer.readUIntLE(reader.skip(prefixSize), prefixSize);
      const value = codec.decode(reader.buffer, reader.skip(size), reader.offset);
      return padded && charset === BINARY ? String(value).padEnd(type.length, '\0') : value;
    },
  };
}

function stringFormat(type: SqlType, codec: ColumnCodec): ColumnFormat {
  const { maxSize } = codec;
  if (codec.isBlob) {
    const prefixSize = Math.ceil(Math.log2(maxSize) / 8);
    return prefixed(type, codec, prefixSize, type.kind === 'json' ? Code.json : Code.blob, prefixSize);
  }
  const prefixSize = maxSize > 0xff ? 2 : 1;
  if (type.name === 'varchar') return prefixed(type, codec, prefixSize, Code.varchar, maxSize & 0xff, maxSize >> 8);
  // The two high bits of a CHAR's size hide, inverted, in the byte that tells it from ENUM and SET.
  return prefixed(type, codec, prefixSize, Code.string, Code.string ^ ((maxSize >> 8) << 4), maxSize & 0xff);
}

const FORMATS: Record<TypeKind, (type: SqlType, codec: ColumnCodec) => ColumnFormat> = {
  null: stringFormat,
  integer: (type, codec) => littleEndian(codec, !type.unsigned, INTEGER_CODES[codec.fixedSize]),
  decimal: (type, codec) => asInRecord(codec, Code.decimal, type.length, type.scale),
  double: (type, codec) => asInRecord(codec, type.name === 'float' ? Code.float : Code.double, codec.fixedSize),
  bit: (type, codec) => asInRecord(codec, Code.bit, type.length % 8, type.length >> 3),
  string: stringFormat,
  enum: (_, codec) => littleEndian(codec, false, Code.string, Code.enum, codec.fixedSize),
  set: (_, codec) => littleEndian(codec, false, Code.string, Code.set, codec.fixedSize),
  year: (_, codec) => asInRecord(codec, Code.year),
  date: (_, codec) => littleEndian(codec, true, Code.date),
  datetime: (type, codec) => asInRecord(codec, Code.datetime, type.scale),
  timestamp: (type, codec) => asInRecord(codec, Code.timestamp, type.scale),
  time: (type, codec) => asInRecord(codec, Code.time, type.scale),
  json: stringFormat,
};

export function columnFormat(type: SqlType): ColumnFormat {
  return FORMATS[type.kind](type, columnCodec(type));
}
