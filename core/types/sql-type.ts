import type { Collation } from '../text/collation.ts';

/** Decides how a value is held (see value.ts), compared and converted. */
export type TypeKind =
  | 'null'
  | 'integer'
  | 'decimal'
  | 'double'
  | 'bit'
  | 'string'
  | 'enum'
  | 'set'
  | 'year'
  | 'date'
  | 'datetime'
  | 'timestamp'
  | 'time'
  | 'json';

/** BINARY, VARBINARY and the BLOBs are CHAR, VARCHAR and the TEXTs under the binary collation. */
export type TypeName =
  | 'null'
  | 'tinyint'
  | 'smallint'
  | 'mediumint'
  | 'int'
  | 'bigint'
  | 'decimal'
  | 'float'
  | 'double'
  | 'bit'
  | 'char'
  | 'varchar'
  | 'tinytext'
  | 'text'
  | 'mediumtext'
  | 'longtext'
  | 'enum'
  | 'set'
  | 'year'
  | 'date'
  | 'datetime'
  | 'timestamp'
  | 'time'
  | 'json';

/** The scale of a FLOAT or DOUBLE that prints as many digits as it needs. */
export const FLOATING_SCALE = 31;

/** The type of a column or an expression. Every type has every field, so that code reading them stays monomorphic. */
export interface SqlType {
  readonly kind: TypeKind;
  readonly name: TypeName;
  /** The most characters of a string, ENUM or SET; a DECIMAL's precision; a BIT's bits; otherwise the display width. */
  readonly length: number;
  /** Digits after the point, for numbers and for seconds. */
  readonly scale: number;
  readonly unsigned: boolean;
  readonly zerofill: boolean;
  /** The binary collation for types that hold no text. */
  readonly collation: Collation;
  /** Of an ENUM or SET. */
  readonly members: readonly string[];
}
