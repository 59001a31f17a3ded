/** Describes a column to the client. Drivers choose how to convert a value from these fields, so they match MySQL's. */
import { BINARY, UTF8MB4 } from '../core/text/charsets.ts';
import type { Charset, Collation } from '../core/text/collation.ts';
import { BINARY_COLLATION, UTF8MB4_BIN } from '../core/text/collations.ts';
import { FLOATING_SCALE, type SqlType, type TypeName } from '../core/types/sql-type.ts';
import { displayLength, isBlob, isTemporal } from '../core/types/types.ts';
import type { ByteString } from '../core/value.ts';
import { ColumnFlag, FieldType, Marker } from './constants.ts';
import type { PacketWriter } from './packet-writer.ts';

export interface ColumnDescription {
  readonly name: string;
  readonly type: SqlType;
  readonly nullable: boolean;
  readonly database: string;
  readonly tableAlias: string;
  readonly originalTable: string;
  /** Empty for a computed column. */
  readonly originalName: string;
  /** The flags that its type does not imply: keys, defaults and AUTO_INCREMENT. */
  readonly tableFlags: number;
}

/** The collation of `character_set_results`. Null sends each value in its own character set. */
export type ResultCollation = Collation | null;

const CATALOG = 'def';
const FIXED_FIELDS_SIZE = 12;
const LONGEST_COLUMN = 0xffff_ffff;

const FIELD_TYPES: Readonly<Record<TypeName, number>> = {
  null: FieldType.NULL,
  tinyint: FieldType.TINY,
  smallint: FieldType.SHORT,
  mediumint: FieldType.INT24,
  int: FieldType.LONG,
  bigint: FieldType.LONGLONG,
  decimal: FieldType.NEWDECIMAL,
  float: FieldType.FLOAT,
  double: FieldType.DOUBLE,
  bit: FieldType.BIT,
  char: FieldType.STRING,
  varchar: FieldType.VAR_STRING,
  tinytext: FieldType.BLOB,
  text: FieldType.BLOB,
  mediumtext: FieldType.BLOB,
  longtext: FieldType.BLOB,
  enum: FieldType.STRING,
  set: FieldType.STRING,
  year: FieldType.YEAR,
  date: FieldType.DATE,
  datetime: FieldType.DATETIME,
  timestamp: FieldType.TIMESTAMP,
  time: FieldType.TIME,
  json: FieldType.JSON,
};

const COMPUTED_FIELD_TYPES: Readonly<Partial<Record<TypeName, number>>> = {
  char: FieldType.VAR_STRING,
  mediumtext: FieldType.MEDIUM_BLOB,
  longtext: FieldType.LONG_BLOB,
};

/** A table's TEXT column counts a character for each byte that it can hold. */
const STORED_LENGTHS: Readonly<Partial<Record<TypeName, number>>> = {
  tinytext: 0xff,
  text: 0xffff,
  mediumtext: 0xff_ffff,
  longtext: LONGEST_COLUMN,
  json: LONGEST_COLUMN,
};

export function holdsText(type: SqlType): boolean {
  return type.kind === 'string' || type.kind === 'enum' || type.kind === 'set';
}

/** The collation in which the values of a type are sent. */
export function sentCollation(type: SqlType, results: ResultCollation): Collation {
  if (!holdsText(type) && type.kind !== 'json') return BINARY_COLLATION;
  const own = type.kind === 'json' ? UTF8MB4_BIN : type.collation;
  return results === null || results.charset === BINARY || own.charset === BINARY ? own : results;
}

/** The character set in which names and messages are sent. */
export function nameCharset(results: ResultCollation): Charset {
  return results === null || results.charset === BINARY ? UTF8MB4 : results.charset;
}

/** `defaultValue` is only for COM_FIELD_LIST. */
export function writeColumnDefinition(
  writer: PacketWriter,
  column: ColumnDescription,
  results: ResultCollation,
  defaultValue?: ByteString | null,
): void {
  const { type } = column;
  const computed = column.originalName === '';
  // A table's JSON column is announced as binary, though its values are text.
  const collation = type.kind === 'json' && !computed ? BINARY_COLLATION : sentCollation(type, results);
  const characters = computed ? displayLength(type) : storedLength(type);
  const charset = nameCharset(results);

  writer.begin();
  writer.lengthEncodedBytes(CATALOG);
  for (const name of [column.database, column.tableAlias, column.originalTable, column.name, column.originalName]) {
    writer.lengthEncodedText(name, charset);
  }
  writer.lengthEncoded(FIXED_FIELDS_SIZE);
  writer.uint16(collation.id);
  writer.uint32(Math.min(characters * collation.charset.maxBytesPerCharacter, LONGEST_COLUMN));
  writer.uint8((computed ? COMPUTED_FIELD_TYPES[type.name] : undefined) ?? FIELD_TYPES[type.name]);
  writer.uint16(column.tableFlags | (column.nullable ? 0 : ColumnFlag.NOT_NULL) | typeFlags(type, computed));
  writer.uint8(holdsText(type) || type.kind === 'json' ? (computed ? FLOATING_SCALE : 0) : type.scale);
  writer.uint16(0);
  if (defaultValue === null) writer.uint8(Marker.NULL);
  else if (defaultValue !== undefined) writer.lengthEncodedBytes(defaultValue);
  writer.end();
}

/** An integer column reports its declared width, by which drivers take TINYINT(1) for a boolean. */
function storedLength(type: SqlType): number {
  return type.kind === 'integer' ? type.length : (STORED_LENGTHS[type.name] ?? displayLength(type));
}

function typeFlags(type: SqlType, computed: boolean): number {
  const { kind } = type;
  const binary = holdsText(type)
    ? type.collation === BINARY_COLLATION || type.collation.name.endsWith('_bin')
    : computed || isTemporal(type) || kind === 'json';
  let flags = binary ? ColumnFlag.BINARY : 0;
  if (type.unsigned || kind === 'bit' || kind === 'year') flags |= ColumnFlag.UNSIGNED;
  if (type.zerofill || (kind === 'year' && !computed)) flags |= ColumnFlag.ZEROFILL;
  if (computed) return flags;
  if (isBlob(type) || kind === 'json') flags |= ColumnFlag.BLOB;
  if (kind === 'enum') flags |= ColumnFlag.ENUM;
  return kind === 'set' ? flags | ColumnFlag.SET : flags;
}
