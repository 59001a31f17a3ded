/** Conversions to text. */
import type { Decimal } from '../decimal/decimal.ts';
import { integerToBytes } from '../integer.ts';
import type { DateTime } from '../temporal/date-time.ts';
import { formatTime } from '../temporal/time.ts';
import { BINARY, transcoder } from '../text/charsets.ts';
import type { Collation } from '../text/collation.ts';
import type { Integer, Value } from '../value.ts';
import type { ConversionContext } from './conversion-context.ts';
import { formatDouble, formatFixed, formatFloat } from './double-text.ts';
import { FLOATING_SCALE, type SqlType, type TypeKind } from './sql-type.ts';
import { isTextual } from './types.ts';

/** Takes a value that is not null. */
export type Converter<T> = (value: Value) => T;

function setText(members: readonly string[], bits: Integer): string {
  const wide = BigInt(bits);
  return members.filter((_, index) => (wide >> BigInt(index)) & 1n).join(',');
}

function doubleFormatter({ name, scale }: SqlType): Converter<string> {
  if (scale < FLOATING_SCALE) return (value) => formatFixed(value as number, scale);
  return (name === 'float' ? formatFloat : formatDouble) as Converter<string>;
}

const FORMATTERS: Record<TypeKind, (type: SqlType, context: ConversionContext) => Converter<string>> = {
  null: () => String,
  integer: () => String,
  year: () => String,
  string: () => (value) => value as string,
  json: () => String,
  decimal: (type) => (value) => (value as Decimal).round(type.scale).toString(),
  double: doubleFormatter,
  bit: (type) => (value) => integerToBytes(value as Integer, Math.ceil(type.length / 8)),
  enum: (type) => (value) => type.members[(value as number) - 1] ?? '',
  set: (type) => (value) => setText(type.members, value as Integer),
  date: () => (value) => (value as DateTime).formatDate(),
  datetime: (type) => (value) => (value as DateTime).format(type.scale),
  timestamp: (type, context) => (value) => context.timeZone.toLocal(value as DateTime).format(type.scale),
  time: (type) => (value) => formatTime(value as number, type.scale),
};

/** Gives the text in `to`'s character set, or without `to` in the type's own: bytes for a binary string or a BIT. */
export function textConverter(from: SqlType, context: ConversionContext, to?: Collation): Converter<string> {
  const format = FORMATTERS[from.kind](from, context);
  if (from.zerofill) {
    const width = from.kind === 'decimal' && from.scale > 0 ? from.length + 1 : from.length;
    return (value) => format(value).padStart(width, '0');
  }
  if (to === undefined || !(isTextual(from) || from.kind === 'json' || from.kind === 'bit')) return format;
  const transcode = transcoder(from.kind === 'bit' ? BINARY : from.collation.charset, to.charset);
  return transcode === null ? format : (value) => transcode(format(value));
}
