import type { TypeName } from '../../../core/types/sql-type.ts';
import type { BinaryLiteral, StringLiteral } from './expression.ts';

/**
 * A column's type as written, with synonyms replaced: BOOL is tinyint(1), REAL is double, and BINARY, VARBINARY and
 * the BLOBs are char, varchar and the texts with the character set `binary`. Lengths are not yet checked.
 */
export interface DataType {
  readonly name: Exclude<TypeName, 'null'>;
  /** The first number in parentheses: a width, a length, a precision, or the digits of a second. */
  readonly length: number | null;
  readonly scale: number | null;
  readonly unsigned: boolean;
  readonly zerofill: boolean;
  /** Lower case, as are all names of character sets and collations in the tree. */
  readonly charset: string | null;
  readonly collation: string | null;
  /** The BINARY attribute: the character set's binary collation. */
  readonly binaryCollation: boolean;
  readonly members: readonly (StringLiteral | BinaryLiteral)[];
}
