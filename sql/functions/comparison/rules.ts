/**
 * In which type two expressions are compared. Their types mostly decide it (see core's `comparisonType`); the rules
 * here are those that depend on what the expressions are, such as a column against a literal.
 */
import { MAX_FRACTION_DIGITS } from '../../../core/temporal/time.ts';
import type { Collation } from '../../../core/text/collation.ts';
import { comparisonType as comparisonOfTypes } from '../../../core/types/common-type.ts';
import { quietly } from '../../../core/types/conversion-context.ts';
import { converter } from '../../../core/types/convert.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { isNumeric, isTemporal, isTextual, temporalType, YEAR } from '../../../core/types/types.ts';
import type { Expression } from '../../resolver/expression.ts';
import { isFixedPerExecution } from '../../resolver/walk.ts';
import type { Session } from '../../session/session.ts';
import { formFor } from '../arguments.ts';
import type { CallSite } from '../define.ts';
import { sharedCollation, WIDEST_DECIMAL } from '../results.ts';

/** A number that is no date or time is compared as a number. A parameter is taken to be one. */
function temporalTypeFor(number: Expression, { kind }: SqlType, session: Session): SqlType | undefined {
  const type = temporalType(kind === 'time' ? 'time' : 'datetime', MAX_FRACTION_DIGITS);
  if (number.kind !== 'constant' || number.value === null) return type;
  return converter(number.type, type, quietly(session))(number.value) === null ? undefined : type;
}

/** A value that is fixed for the statement adapts to what it is compared with, so that no digit is lost. */
function adaptedType(own: Expression, other: Expression, session: Session): SqlType | undefined {
  const { kind, name } = own.type;
  const isColumn = own.kind === 'column';
  let type: SqlType | undefined;
  if (other.type.kind === 'string' && (kind === 'decimal' || (isColumn && name === 'bigint'))) type = WIDEST_DECIMAL;
  else if (isColumn && kind === 'year' && (isNumeric(other.type) || other.type.kind === 'string')) type = YEAR;
  else if (isColumn && isTemporal(own.type) && isNumeric(other.type) && other.type.kind !== 'year') {
    type = temporalTypeFor(other, own.type, session);
  }
  return type !== undefined && isFixedPerExecution(other) && !isFixedPerExecution(own) ? type : undefined;
}

/** A quotient has more digits than its type shows, and they count. */
const mayHideDigits = ({ kind, type }: Expression): boolean => kind === 'call' && type.kind === 'decimal';

/** `collation` is only asked for when both sides are text. */
function typeOfPair(left: Expression, right: Expression, session: Session, collation: () => Collation): SqlType {
  const first = formFor(left, right.type);
  const second = formFor(right, left.type);
  if (isTextual(first.type) && isTextual(second.type)) return comparisonOfTypes(first.type, second.type, collation());
  const type =
    adaptedType(first, second, session) ??
    adaptedType(second, first, session) ??
    comparisonOfTypes(first.type, second.type);
  return type.kind === 'decimal' && (mayHideDigits(first) || mayHideDigits(second)) ? WIDEST_DECIMAL : type;
}

/** Gives the type of any pair of `operands`, which all share one collation. */
export function pairTypes(
  site: CallSite,
  operands: readonly Expression[],
): (left: Expression, right: Expression) => SqlType {
  let shared: Collation | undefined;
  const collation = (): Collation => {
    shared ??= sharedCollation(site, 'comparison', operands).collation;
    return shared;
  };
  return (left, right) => typeOfPair(left, right, site.session, collation);
}

/** With both sides coerced to this type, core's `comparator` and `equalityKey` give the answer of `=`. */
export function comparisonType(left: Expression, right: Expression, session: Session, operator = '='): SqlType {
  const args = [left, right];
  return pairTypes({ name: operator, args, session }, args)(left, right);
}
