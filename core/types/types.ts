/** Builds types, and answers questions about them. */
import { MAX_DECIMAL_PRECISION, MAX_DECIMAL_SCALE } from '../decimal/decimal.ts';
import { toInteger } from '../integer.ts';
import { characterLength } from '../text/characters.ts';
import type { Collation } from '../text/collation.ts';
import { BINARY_COLLATION, collationNamed, UTF8MB4_BIN } from '../text/collations.ts';
import type { Integer } from '../value.ts';
import { FLOATING_SCALE, type SqlType, type TypeKind, type TypeName } from './sql-type.ts';

export type IntegerName = 'tinyint' | 'smallint' | 'mediumint' | 'int' | 'bigint';
export type BlobName = 'tinytext' | 'text' | 'mediumtext' | 'longtext';
export type StringName = 'char' | 'varchar' | BlobName;
export type TemporalKind = 'date' | 'datetime' | 'timestamp' | 'time';

/** Each integer type's size, and the display widths of its signed and unsigned forms. */
export const INTEGER_TYPES = {
  tinyint: { bytes: 1, signedWidth: 4, unsignedWidth: 3 },
  smallint: { bytes: 2, signedWidth: 6, unsignedWidth: 5 },
  mediumint: { bytes: 3, signedWidth: 9, unsignedWidth: 8 },
  int: { bytes: 4, signedWidth: 11, unsignedWidth: 10 },
  bigint: { bytes: 8, signedWidth: 20, unsignedWidth: 20 },
} as const;

/** The most bytes in each TEXT or BLOB type. */
export const BLOB_BYTES = {
  tinytext: 2 ** 8 - 1,
  text: 2 ** 16 - 1,
  mediumtext: 2 ** 24 - 1,
  longtext: 2 ** 32 - 1,
} as const;

export const MAX_VARCHAR_BYTES = 65_535;

const TEMPORAL_WIDTHS = { date: 10, datetime: 19, timestamp: 19, time: 10 } as const;
const NO_MEMBERS: readonly string[] = [];

function makeType(kind: TypeKind, name: TypeName, length: number, rest: Partial<SqlType> = {}): SqlType {
  return {
    kind,
    name,
    length,
    scale: rest.scale ?? 0,
    unsigned: rest.unsigned ?? false,
    zerofill: rest.zerofill ?? false,
    collation: rest.collation ?? BINARY_COLLATION,
    members: rest.members ?? NO_MEMBERS,
  };
}

/** A copy with some fields changed. Unlike a spread, it keeps every type the same shape. */
export function changeType(type: SqlType, changes: Partial<SqlType>): SqlType {
  const changed = { ...type, ...changes };
  return makeType(changed.kind, changed.name, changed.length, changed);
}

export function integerType(name: IntegerName, unsigned = false, length?: number): SqlType {
  const { signedWidth, unsignedWidth } = INTEGER_TYPES[name];
  return makeType('integer', name, length ?? (unsigned ? unsignedWidth : signedWidth), { unsigned });
}

/** Precision and scale are cut to DECIMAL's limits. */
export function decimalType(precision: number, scale: number, unsigned = false): SqlType {
  const kept = Math.min(scale, MAX_DECIMAL_SCALE);
  const length = Math.min(Math.max(precision - (scale - kept), kept, 1), MAX_DECIMAL_PRECISION);
  return makeType('decimal', 'decimal', length, { scale: kept, unsigned });
}

export function doubleType(scale = FLOATING_SCALE, length = scale >= FLOATING_SCALE ? 22 : 17 + scale): SqlType {
  return makeType('double', 'double', length, { scale: Math.min(scale, FLOATING_SCALE) });
}

export function floatType(scale = FLOATING_SCALE, length = 12): SqlType {
  return makeType('double', 'float', length, { scale });
}

export function bitType(bits: number): SqlType {
  return makeType('bit', 'bit', bits, { unsigned: true });
}

export function stringType(name: StringName, length: number, collation: Collation): SqlType {
  return makeType('string', name, length, { collation });
}

export function varcharType(length: number, collation: Collation): SqlType {
  return stringType('varchar', length, collation);
}

/** A TEXT or BLOB type at its full length, which is counted as if each character took one byte. */
export function blobType(name: BlobName, collation: Collation): SqlType {
  return stringType(name, BLOB_BYTES[name], collation);
}

/** The smallest TEXT or BLOB type with room for so many bytes. */
export function blobNameFor(bytes: number): BlobName {
  return (['tinytext', 'text', 'mediumtext'] as const).find((name) => bytes <= BLOB_BYTES[name]) ?? 'longtext';
}

/** For a result of up to `length` characters: VARCHAR, or a TEXT type if it is too long for that. */
export function stringTypeFor(length: number, collation: Collation): SqlType {
  const bytes = length * collation.charset.maxBytesPerCharacter;
  const name = bytes <= MAX_VARCHAR_BYTES ? 'varchar' : blobNameFor(bytes);
  return stringType(name, Math.min(length, BLOB_BYTES.longtext), collation);
}

export function enumType(kind: 'enum' | 'set', members: readonly string[], collation: Collation): SqlType {
  const lengths = members.map(characterLength);
  const length = lengths.reduce((total, next) => (kind === 'enum' ? Math.max(total, next) : total + next), 0);
  return makeType(kind, kind, kind === 'set' ? length + members.length - 1 : length, { collation, members });
}

export function temporalType(kind: TemporalKind, scale = 0): SqlType {
  const digits = kind === 'date' ? 0 : Math.min(scale, 6);
  return makeType(kind, kind, TEMPORAL_WIDTHS[kind] + (digits > 0 ? digits + 1 : 0), { scale: digits });
}

export const NULL_TYPE = makeType('null', 'null', 0);
/** What comparisons and logical operators return. */
export const BOOLEAN = integerType('bigint', false, 1);
export const INT = integerType('int');
export const BIGINT = integerType('bigint');
export const BIGINT_UNSIGNED = integerType('bigint', true);
export const DOUBLE = doubleType();
export const FLOAT = floatType();
export const DATE = temporalType('date');
export const DATETIME = temporalType('datetime');
export const TIME = temporalType('time');
export const YEAR = makeType('year', 'year', 4, { unsigned: true, zerofill: true });
export const JSON_TYPE = makeType('json', 'json', BLOB_BYTES.longtext, { collation: UTF8MB4_BIN });

/** Whether values are Integers that count as numbers. */
export const isIntegral = ({ kind }: SqlType): boolean => kind === 'integer' || kind === 'year' || kind === 'bit';

export const isNumeric = (type: SqlType): boolean =>
  isIntegral(type) || type.kind === 'decimal' || type.kind === 'double';

/** Whether values are DateTimes. */
export const hasDate = ({ kind }: SqlType): boolean => kind === 'date' || kind === 'datetime' || kind === 'timestamp';

export const isTemporal = (type: SqlType): boolean => hasDate(type) || type.kind === 'time';

/** Strings, binary or not, ENUM and SET. */
export const isTextual = ({ kind }: SqlType): boolean => kind === 'string' || kind === 'enum' || kind === 'set';

export const isBinaryString = (type: SqlType): boolean => isTextual(type) && type.collation === BINARY_COLLATION;

/** TEXT, BLOB and JSON. */
export const isBlob = (type: SqlType): boolean => type.kind === 'json' || Object.hasOwn(BLOB_BYTES, type.name);

export function integerBytes(type: SqlType): number {
  return INTEGER_TYPES[type.name as IntegerName].bytes;
}

export function integerRange(type: SqlType): { readonly min: Integer; readonly max: Integer } {
  const bits = BigInt(type.kind === 'bit' ? type.length : integerBytes(type) * 8);
  if (type.unsigned) return { min: 0, max: toInteger(2n ** bits - 1n) };
  return { min: toInteger(-(2n ** (bits - 1n))), max: toInteger(2n ** (bits - 1n) - 1n) };
}

/** The most characters in a value's text. */
export function displayLength(type: SqlType): number {
  if (type.kind === 'decimal') return type.length + (type.scale > 0 ? 1 : 0) + (type.unsigned ? 0 : 1);
  if (type.kind !== 'integer' || type.name === 'bigint') return type.length;
  // A narrow display width, as in TINYINT(1), does not limit the values.
  return Math.max(type.length, integerType(type.name as IntegerName, type.unsigned).length);
}

const TEMPORAL_DIGITS = { date: 8, datetime: 14, timestamp: 14, time: 7 } as const;

/** The most digits in a value read as a DECIMAL, those after the point included. */
export function precisionOf(type: SqlType): number {
  if (type.kind === 'decimal') return type.length;
  if (type.kind === 'integer') return Math.max(1, displayLength(type) - (type.unsigned ? 0 : 1));
  if (isTemporal(type)) return TEMPORAL_DIGITS[type.kind as TemporalKind] + type.scale;
  return Math.min(type.length, MAX_DECIMAL_PRECISION);
}

export function sameType(left: SqlType, right: SqlType): boolean {
  return (
    left.name === right.name &&
    left.length === right.length &&
    left.scale === right.scale &&
    left.unsigned === right.unsigned &&
    left.collation === right.collation &&
    left.members.length === right.members.length &&
    left.members.every((member, index) => member === right.members[index])
  );
}

/** A type as plain data that survives JSON. */
export type StoredType = Omit<SqlType, 'collation'> & { readonly collation: string };

export function typeToJson(type: SqlType): StoredType {
  return { ...type, collation: type.collation.name };
}

export function typeFromJson(stored: StoredType): SqlType {
  return makeType(stored.kind, stored.name, stored.length, { ...stored, collation: collationNamed(stored.collation) });
}
