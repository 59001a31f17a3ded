/** One encoder per column, chosen once from its type, writes values that are not NULL straight into the packet. */

import type { DateTime } from '../core/temporal/date-time.ts';
import { splitTime } from '../core/temporal/time.ts';
import { BINARY } from '../core/text/charsets.ts';
import { isEncoded } from '../core/text/encoded-text.ts';
import type { ConversionContext } from '../core/types/conversion-context.ts';
import { textConverter } from '../core/types/convert.ts';
import type { SqlType, TypeName } from '../core/types/sql-type.ts';
import type { Integer, Value } from '../core/value.ts';
import { type ResultCollation, sentCollation } from './column-definition.ts';
import type { PacketWriter } from './packet-writer.ts';

export type Encoder = (writer: PacketWriter, value: NonNullable<Value>) => void;

/** A binary date or time is sent without its trailing parts that are zero; its length says how many there are. */
export const TemporalLength = {
  ZERO: 0,
  DATE: 4,
  DATE_AND_SECONDS: 7,
  DATE_AND_MICROSECONDS: 11,
  TIME_TO_SECONDS: 8,
  TIME_TO_MICROSECONDS: 12,
} as const;

const DIGIT_ZERO = 0x30;
const LARGEST_INT32 = 0x7fff_ffff;
const INT32_DIGITS = 10;

export function textEncoder(type: SqlType, results: ResultCollation, context: ConversionContext): Encoder {
  if (type.kind === 'integer' && !type.zerofill) return writeIntegerText;
  const { charset } = sentCollation(type, results);
  if (type.kind === 'string') {
    return (writer, value) => {
      if (!isEncoded(value)) writer.lengthEncodedText(value as string, charset);
      else if (value.charset === charset || value.isAscii) writer.lengthEncodedCopy(value);
      else writer.lengthEncodedText(value.decode(), charset);
    };
  }
  const toText = textConverter(type, context);
  return charset === BINARY
    ? (writer, value) => writer.lengthEncodedBytes(toText(value))
    : (writer, value) => writer.lengthEncodedText(toText(value), charset);
}

function writeIntegerText(writer: PacketWriter, value: NonNullable<Value>): void {
  if (typeof value !== 'number' || value < 0 || value > LARGEST_INT32) {
    writer.lengthEncodedBytes(String(value));
    return;
  }
  let digits = 1;
  for (let power = 10; power <= value; power *= 10) digits++;
  const buffer = writer.reserve(1 + INT32_DIGITS);
  const start = writer.length;
  buffer[start] = digits;
  for (let at = start + digits, rest = value; at > start; at--, rest = (rest / 10) | 0) {
    buffer[at] = DIGIT_ZERO + (rest % 10);
  }
  writer.length = start + 1 + digits;
}

const writeInt16: Encoder = (writer, value) => writer.uint16(value as number);
const writeInt32: Encoder = (writer, value) => writer.uint32(value as number);

const BINARY_ENCODERS: Readonly<Partial<Record<TypeName, Encoder>>> = {
  tinyint: (writer, value) => writer.uint8(value as number),
  smallint: writeInt16,
  year: writeInt16,
  mediumint: writeInt32,
  int: writeInt32,
  bigint: (writer, value) => writer.uint64(value as Integer),
  float: (writer, value) => writer.float(value as number),
  double: (writer, value) => writer.double(value as number),
  date: (writer, value) => writeDateTime(writer, value as DateTime),
  datetime: (writer, value) => writeDateTime(writer, value as DateTime),
  time: (writer, value) => writeTime(writer, value as number),
};

/** Types with no binary form are sent as text. */
export function binaryEncoder(type: SqlType, results: ResultCollation, context: ConversionContext): Encoder {
  if (type.kind === 'timestamp') {
    return (writer, value) => writeDateTime(writer, context.timeZone.toLocal(value as DateTime));
  }
  return BINARY_ENCODERS[type.name] ?? textEncoder(type, results, context);
}

function writeDateTime(writer: PacketWriter, value: DateTime): void {
  let length: number = value.isZero() ? TemporalLength.ZERO : TemporalLength.DATE;
  if (value.timeOfDay !== 0) length = TemporalLength.DATE_AND_SECONDS;
  if (value.microsecond !== 0) length = TemporalLength.DATE_AND_MICROSECONDS;
  writer.uint8(length);
  if (length === TemporalLength.ZERO) return;
  writer.uint16(value.year);
  writer.uint8(value.month);
  writer.uint8(value.day);
  if (length === TemporalLength.DATE) return;
  writer.uint8(value.hour);
  writer.uint8(value.minute);
  writer.uint8(value.second);
  if (length === TemporalLength.DATE_AND_MICROSECONDS) writer.uint32(value.microsecond);
}

function writeTime(writer: PacketWriter, time: number): void {
  if (time === 0) {
    writer.uint8(TemporalLength.ZERO);
    return;
  }
  const { negative, hour, minute, second, microsecond } = splitTime(time);
  writer.uint8(microsecond === 0 ? TemporalLength.TIME_TO_SECONDS : TemporalLength.TIME_TO_MICROSECONDS);
  writer.uint8(Number(negative));
  writer.uint32(Math.floor(hour / 24));
  writer.uint8(hour % 24);
  writer.uint8(minute);
  writer.uint8(second);
  if (microsecond !== 0) writer.uint32(microsecond);
}
