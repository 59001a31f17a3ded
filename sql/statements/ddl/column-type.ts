/** Turns a type as written into a column's type, with MySQL's defaults and limits. */

import { MAX_DECIMAL_PRECISION, MAX_DECIMAL_SCALE } from '../../../core/decimal/decimal.ts';
import {
  columnConverted,
  columnTooLong,
  displayWidthTooLarge,
  duplicateMember,
  illegalSetMember,
  invalidColumnSize,
  invalidYearWidth,
  memberTooLong,
  tooManySetMembers,
  wrongColumnSpecifier,
} from '../../../core/errors/columns.ts';
import {
  precisionBelowScale,
  precisionTooBig,
  scaleTooBig,
  wrongCollationForCharset,
} from '../../../core/errors/functions.ts';
import { MAX_FRACTION_DIGITS } from '../../../core/temporal/time.ts';
import { characterLength, trimTrailingSpaces } from '../../../core/text/characters.ts';
import { BINARY, charsetNamed, UTF8MB4 } from '../../../core/text/charsets.ts';
import type { Collation } from '../../../core/text/collation.ts';
import { BINARY_COLLATION, binaryCollation, collationNamed, defaultCollation } from '../../../core/text/collations.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { FLOATING_SCALE } from '../../../core/types/sql-type.ts';
import type { BlobName, IntegerName } from '../../../core/types/types.ts';
import {
  BLOB_BYTES,
  bitType,
  blobNameFor,
  blobType,
  changeType,
  DATE,
  DOUBLE,
  decimalType,
  enumType,
  FLOAT,
  integerType,
  isBlob,
  JSON_TYPE,
  MAX_VARCHAR_BYTES,
  stringType,
  temporalType,
  varcharType,
  YEAR,
} from '../../../core/types/types.ts';
import type { DataType } from '../../parser/ast/data-type.ts';
import type { Session } from '../../session/session.ts';
import { hasCharset } from '../../system/definitions/column-text.ts';

const MAX_DISPLAY_WIDTH = 255;
const MAX_CHAR_LENGTH = 255;
const WIDEST_COMPUTED_INT = 9;
const LONGEST_COMPUTED_VARCHAR = 512;
const MAX_MEMBER_LENGTH = 255;
const MAX_ENUM_MEMBERS = 65535;
const MAX_SET_MEMBERS = 64;
const MAX_BITS = 64;
const DEFAULT_DECIMAL_PRECISION = 10;
/** FLOAT(p) counts bits of precision. */
const FLOAT_BITS = 24;
const DOUBLE_BITS = 53;

/** What CHARACTER SET and COLLATE name together, or `inherited` when both are absent. */
export function chooseCollation(
  charset: string | null,
  collation: string | null,
  inherited: Collation,
  session: Session,
): Collation {
  if (collation === null) {
    if (charset === null) return inherited;
    const named = charsetNamed(charset);
    return named === UTF8MB4 ? session.variables.default_collation_for_utf8mb4 : defaultCollation(named);
  }
  const chosen = collationNamed(collation);
  if (charset !== null && chosen.charset !== charsetNamed(charset))
    throw wrongCollationForCharset(chosen.name, charset);
  return chosen;
}

/** The smallest TEXT or BLOB that holds so many characters. */
function blobTypeFor(characters: number, collation: Collation): SqlType {
  return blobType(blobNameFor(characters * collation.charset.maxBytesPerCharacter), collation);
}

const longestVarchar = (collation: Collation): number =>
  Math.floor(MAX_VARCHAR_BYTES / collation.charset.maxBytesPerCharacter);

interface Declared extends Omit<DataType, 'collation'> {
  readonly collation: Collation;
  readonly column: string;
  readonly session: Session;
}

function integer({ name, length, unsigned, zerofill, column }: Declared): SqlType {
  if (length !== null && length > MAX_DISPLAY_WIDTH) throw displayWidthTooLarge(column, MAX_DISPLAY_WIDTH);
  return changeType(integerType(name as IntegerName, unsigned || zerofill, length || undefined), { zerofill });
}

function checkScale(precision: number, scale: number, column: string): void {
  if (scale > MAX_DECIMAL_SCALE) throw scaleTooBig(scale, column, MAX_DECIMAL_SCALE);
  if (precision < scale) throw precisionBelowScale(column);
}

function decimal({ length, scale, unsigned, zerofill, column }: Declared): SqlType {
  const precision = length || scale ? (length ?? 0) : DEFAULT_DECIMAL_PRECISION;
  checkScale(precision, scale ?? 0, column);
  if (precision > MAX_DECIMAL_PRECISION) throw precisionTooBig(precision, column, MAX_DECIMAL_PRECISION);
  return changeType(decimalType(precision, scale ?? 0, unsigned || zerofill), { zerofill });
}

function floating({ name, length, scale, unsigned, zerofill, column }: Declared): SqlType {
  const sign = { unsigned: unsigned || zerofill, zerofill };
  if (length === null || scale === null) {
    if (length !== null && length > DOUBLE_BITS) throw wrongColumnSpecifier(column);
    return changeType(name === 'double' || (length ?? 0) > FLOAT_BITS ? DOUBLE : FLOAT, sign);
  }
  checkScale(length, scale, column);
  if (length === 0 || length > MAX_DISPLAY_WIDTH) throw displayWidthTooLarge(column, MAX_DISPLAY_WIDTH);
  return changeType(name === 'double' ? DOUBLE : FLOAT, { length, scale, ...sign });
}

function bit({ length, column }: Declared): SqlType {
  if (length === 0) throw invalidColumnSize(column);
  if (length !== null && length > MAX_BITS) throw displayWidthTooLarge(column, MAX_BITS);
  return bitType(length ?? 1);
}

function char({ length, collation, column }: Declared): SqlType {
  if (length !== null && length > MAX_CHAR_LENGTH) throw columnTooLong(column, MAX_CHAR_LENGTH);
  return stringType('char', length ?? 1, collation);
}

function varchar({ length, collation, column, session }: Declared): SqlType {
  if (length === null || length <= longestVarchar(collation)) return varcharType(length ?? 1, collation);
  if (session.sqlMode.strict) throw columnTooLong(column, longestVarchar(collation));
  const binary = collation === BINARY_COLLATION;
  session.note(columnConverted(column, binary ? 'VARBINARY' : 'VARCHAR', binary ? 'BLOB' : 'TEXT'));
  return blobTypeFor(length, collation);
}

function blob({ name, length, collation, column }: Declared): SqlType {
  if (length !== null && length > BLOB_BYTES.longtext) throw displayWidthTooLarge(column, BLOB_BYTES.longtext);
  return length ? blobTypeFor(length, collation) : blobType(name as BlobName, collation);
}

function memberText(literal: DataType['members'][number], { charset }: Collation, session: Session): string {
  if (charset === BINARY) return literal.bytes;
  const source = literal.kind === 'binary' ? charset : session.variables.character_set_client;
  const text = (source === BINARY ? charset : source).fromBytes(literal.bytes);
  return trimTrailingSpaces(charset.fromBytes(charset.toBytes(text)));
}

function enumeration({ name, members: literals, collation, column, session }: Declared): SqlType {
  const kind = name === 'set' ? 'set' : 'enum';
  const members = literals.map((literal) => memberText(literal, collation, session));
  if (members.length > (kind === 'set' ? MAX_SET_MEMBERS : MAX_ENUM_MEMBERS)) throw tooManySetMembers(column);
  const seen = new Set<string>();
  for (const member of members) {
    if (characterLength(member) > MAX_MEMBER_LENGTH) throw memberTooLong(column);
    if (kind === 'set' && member.includes(',')) throw illegalSetMember(member);
    if (seen.has(collation.equalityKey(member))) {
      const error = duplicateMember(column, member, kind.toUpperCase());
      if (session.sqlMode.strict) throw error;
      session.note(error);
    }
    seen.add(collation.equalityKey(member));
  }
  return enumType(kind, members, collation);
}

function year({ length }: Declared): SqlType {
  if (length !== null && length !== YEAR.length) throw invalidYearWidth();
  return YEAR;
}

const withFraction =
  (kind: 'time' | 'datetime' | 'timestamp') =>
  ({ length, column }: Declared): SqlType => {
    if (length !== null && length > MAX_FRACTION_DIGITS) throw precisionTooBig(length, column, MAX_FRACTION_DIGITS);
    return temporalType(kind, length ?? 0);
  };

const TYPES: Readonly<Record<DataType['name'], (declared: Declared) => SqlType>> = {
  tinyint: integer,
  smallint: integer,
  mediumint: integer,
  int: integer,
  bigint: integer,
  decimal,
  float: floating,
  double: floating,
  bit,
  char,
  varchar,
  tinytext: blob,
  text: blob,
  mediumtext: blob,
  longtext: blob,
  enum: enumeration,
  set: enumeration,
  year,
  date: () => DATE,
  time: withFraction('time'),
  datetime: withFraction('datetime'),
  timestamp: withFraction('timestamp'),
  json: () => JSON_TYPE,
};

/** `inherited` is the collation of a text column that names none. `column` is for messages. */
export function columnTypeOf(type: DataType, inherited: Collation, session: Session, column = ''): SqlType {
  const named = chooseCollation(type.charset, type.collation, inherited, session);
  const collation = type.binaryCollation && type.collation === null ? binaryCollation(named.charset) : named;
  return TYPES[type.name]({ ...type, collation, column, session });
}

/** CONVERT TO CHARACTER SET: the type that holds as many characters under another collation. */
export function withCollation(type: SqlType, collation: Collation): SqlType {
  if (!hasCharset(type)) return type;
  if (isBlob(type))
    return blobTypeFor(Math.floor(type.length / type.collation.charset.maxBytesPerCharacter), collation);
  return type.length > longestVarchar(collation)
    ? blobTypeFor(type.length, collation)
    : changeType(type, { collation });
}

/** The type of a column that stores an expression's values, as in CREATE TABLE ... SELECT. */
export function storableType(type: SqlType): SqlType {
  if (type.kind === 'null') return stringType('char', 0, BINARY_COLLATION);
  if (type.name === 'bigint' && type.length <= WIDEST_COMPUTED_INT) return changeType(type, { name: 'int' });
  if (type.kind === 'integer') return changeType(type, { length: Math.min(type.length, MAX_DISPLAY_WIDTH) });
  if (type.kind === 'double') return type.scale >= FLOATING_SCALE ? (type.name === 'float' ? FLOAT : DOUBLE) : type;
  if (type.kind !== 'string') return type;
  if (isBlob(type)) return blobType(type.name as BlobName, type.collation);
  if (type.length > LONGEST_COMPUTED_VARCHAR) return blobTypeFor(type.length, type.collation);
  return type.name === 'char' && type.length > MAX_CHAR_LENGTH ? varcharType(type.length, type.collation) : type;
}
