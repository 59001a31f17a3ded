/** Storing into string, ENUM, SET and JSON columns. */
import { invalidJsonForColumn, jsonFromBinaryString } from '../errors/values.ts';
import { asUnsigned, toInteger, wholeToInteger } from '../integer.ts';
import { Json } from '../json/json.ts';
import { JsonSyntaxFault, parseJson } from '../json/json-parser.ts';
import { leftCharacters, trimTrailingSpaces } from '../text/characters.ts';
import { BINARY } from '../text/charsets.ts';
import type { Charset } from '../text/collation.ts';
import type { Integer } from '../value.ts';
import type { ColumnFaults } from './column-faults.ts';
import { doubleConverter, identity } from './convert-number.ts';
import { type Converter, textConverter } from './convert-text.ts';
import { formatDoubleWithin } from './double-text.ts';
import { FLOATING_SCALE, type SqlType } from './sql-type.ts';
import { BLOB_BYTES, type BlobName, isBinaryString, isBlob, isIntegral, isNumeric, isTextual } from './types.ts';

const QUOTED_BYTES = 6;

/** How MySQL quotes the place where a string goes wrong: `\xF0\x9F\x98\x80ab...`. */
function quoteBytes(text: string, charset: Charset): string {
  const bytes = charset.toBytes(leftCharacters(text, QUOTED_BYTES + 1));
  const hex = (byte: string): string => `\\x${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  return bytes.slice(0, QUOTED_BYTES).replace(/[^ -~]/g, hex) + (bytes.length > QUOTED_BYTES ? '...' : '');
}

/** Gives text that the column's character set holds. A missing character becomes `?`; malformed bytes end the text. */
function validTextReader(from: SqlType, to: SqlType, faults: ColumnFaults): Converter<string> {
  const target = to.collation.charset;
  const holdsText = isTextual(from) || from.kind === 'json' || from.kind === 'bit';
  if (target === BINARY || !holdsText) return textConverter(from, faults.context, to.collation);
  const isBytes = from.collation.charset === BINARY;
  const source = isBytes ? target : from.collation.charset;
  const toText = textConverter(from, faults.context, isBytes ? to.collation : undefined);
  return (value) => {
    const text = toText(value);
    const invalid = target.firstInvalid(text);
    if (invalid < 0) return text;
    faults.incorrect('string', quoteBytes(text.slice(invalid), source));
    return source === target ? text.slice(0, invalid) : target.replaceInvalid(text);
  };
}

/** The longest prefix of whole characters within `limit` bytes. */
function leftBytes(text: string, limit: number, charset: Charset): string {
  if (charset.byteLength(text) <= limit) return text;
  let size = 0;
  let end = 0;
  for (const character of text) {
    size += character < '\x80' ? 1 : charset.byteLength(character);
    if (size > limit) break;
    end += character.length;
  }
  return text.slice(0, end);
}

/** A double gives up digits to fit a short column. */
function fittedDoubleReader(from: SqlType, to: SqlType, faults: ColumnFaults): Converter<string> {
  const toText = textConverter(from, faults.context);
  return (value) => {
    const text = toText(value);
    return text.length <= to.length ? text : formatDoubleWithin(value as number, to.length);
  };
}

export function stringAssigner(from: SqlType, to: SqlType, faults: ColumnFaults): Converter<string> {
  const { charset } = to.collation;
  const isDouble = from.kind === 'double' && from.scale === FLOATING_SCALE;
  const read = isDouble ? fittedDoubleReader(from, to, faults) : validTextReader(from, to, faults);
  const byteLimit = isBlob(to) ? BLOB_BYTES[to.name as BlobName] : null;
  const surelyFits = byteLimit === null ? to.length : Math.floor(byteLimit / charset.maxBytesPerCharacter);
  const isChar = to.name === 'char';
  const cut = (text: string): string => {
    const kept = byteLimit === null ? leftCharacters(text, to.length) : leftBytes(text, byteLimit, charset);
    if (kept.length === text.length) return text;
    if (charset === BINARY || trimTrailingSpaces(text).length > kept.length) faults.tooLong();
    else if (!isChar) faults.rounded();
    return kept;
  };
  return (value) => {
    const whole = read(value);
    const text = whole.length <= surelyFits ? whole : cut(whole);
    if (!isChar) return text;
    return charset === BINARY ? text.padEnd(to.length, '\0') : trimTrailingSpaces(text);
  };
}

/** Finds a member's position, from 1, under the type's collation. 0 if it is none. */
function memberFinder({ members, collation }: SqlType): (text: string) => number {
  const positions = new Map(
    members.map((member, index) => [collation.equalityKey(member), index + 1] as const).reverse(),
  );
  const trims = collation.charset !== BINARY;
  return (text) => positions.get(collation.equalityKey(trims ? trimTrailingSpaces(text) : text)) ?? 0;
}

function numberReader(from: SqlType, faults: ColumnFaults): Converter<Integer> {
  if (isIntegral(from)) return identity;
  const toDouble = doubleConverter(from, faults.context);
  return (value) => wholeToInteger(Math.trunc(toDouble(value)));
}

export function enumAssigner(from: SqlType, to: SqlType, faults: ColumnFaults): Converter<Integer> {
  const checked = (position: Integer): Integer => {
    if (position >= 1 && position <= to.members.length) return position;
    faults.truncated();
    return 0;
  };
  if (isNumeric(from)) {
    const read = numberReader(from, faults);
    return (value) => checked(read(value));
  }
  const toText = textConverter(from, faults.context, to.collation);
  const find = memberFinder(to);
  return (value) => {
    if (value === 0 && from.kind === 'enum') return 0;
    const text = toText(value);
    const position = find(text);
    if (position > 0 || !/^ *\d{1,5} *$/.test(text)) return checked(position);
    return Number(text) === 0 ? 0 : checked(Number(text));
  };
}

export function setAssigner(from: SqlType, to: SqlType, faults: ColumnFaults): Converter<Integer> {
  const all = 2n ** BigInt(to.members.length) - 1n;
  if (isNumeric(from)) {
    const read = numberReader(from, faults);
    return (value) => {
      const bits = asUnsigned(read(value));
      if (bits > all) faults.truncated();
      return toInteger(BigInt(bits) & all);
    };
  }
  const toText = textConverter(from, faults.context, to.collation);
  const find = memberFinder(to);
  return (value) => {
    const text = toText(value);
    if (trimTrailingSpaces(text) === '') return 0;
    const positions = text.split(',').map(find);
    const bits = positions.reduce(
      (found, position) => (position === 0 ? found : found | (1n << BigInt(position - 1))),
      0n,
    );
    if (bits === 0n && /^\d{1,20}$/.test(text) && BigInt(text) <= all) return toInteger(BigInt(text));
    if (positions.includes(0)) faults.truncated();
    return toInteger(bits);
  };
}

/** Bad JSON is an error in every mode. */
export function jsonAssigner(from: SqlType, _to: SqlType, faults: ColumnFaults): Converter<Json> {
  if (from.kind === 'json') return identity;
  const toText = textConverter(from, faults.context);
  return (value) => {
    if (!isTextual(from)) throw invalidJsonForColumn('not a JSON text, may need CAST', 0, faults.column);
    if (isBinaryString(from)) throw jsonFromBinaryString();
    const parsed = parseJson(toText(value));
    if (parsed instanceof JsonSyntaxFault) throw invalidJsonForColumn(parsed.reason, parsed.position, faults.column);
    return new Json(parsed);
  };
}
