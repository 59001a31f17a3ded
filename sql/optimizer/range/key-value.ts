/** When a comparison with a value agrees with an index's order, and what the value is as a key. */

import { commonCollation } from '../../../core/text/coercibility.ts';
import type { SqlType, TypeKind } from '../../../core/types/sql-type.ts';
import type { Expression } from '../../resolver/expression.ts';

const NUMBERS: readonly TypeKind[] = ['integer', 'decimal', 'double', 'year', 'bit'];
const DATES: readonly TypeKind[] = ['date', 'datetime', 'timestamp'];
const TEXTS: readonly TypeKind[] = ['string', 'enum', 'set'];

/** Whether values of the two types are held alike and compare alike, so that one may stand in for an equal other. */
export function areInterchangeable(left: SqlType, right: SqlType): boolean {
  if (left.kind !== right.kind || left.collation !== right.collation) return false;
  return left.kind !== 'enum' && left.kind !== 'set' && left.kind !== 'json' && left.kind !== 'null';
}

/** Whether the rows for which `column operator value` holds lie together in the column's order. */
export function isKeyFor(column: Expression, value: Expression, operator: '=' | '<'): boolean {
  const { kind, collation } = column.type;
  const other = value.type.kind;
  if (value.kind === 'row' || kind === 'json') return false;
  if (other === 'null') return true;
  if (TEXTS.includes(kind)) {
    // An ENUM is stored in the order of its members, but compared as text.
    if (!TEXTS.includes(other) || (kind !== 'string' && operator !== '=')) return false;
    return (
      value.type.collation === collation ||
      commonCollation([column, value], operator, collation, 'comparison').collation === collation
    );
  }
  if (value.kind === 'constant' && value.bitPattern) return false;
  if (kind === other) return true;
  // Only a literal is read as a year, in which 70 means 1970.
  if (kind === 'year')
    return (value.kind === 'constant' || value.kind === 'parameter') && (other === 'integer' || other === 'string');
  if (NUMBERS.includes(kind)) return NUMBERS.includes(other) || (other === 'string' && kind !== 'bit');
  return other === 'string' || (DATES.includes(kind) && DATES.includes(other));
}
