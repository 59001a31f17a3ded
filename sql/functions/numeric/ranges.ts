/** Checks that a result fits its type. One that does not is error 1690, whatever the sql_mode. */
import type { Decimal } from '../../../core/decimal/decimal.ts';
import { divisionByZero } from '../../../core/errors/functions.ts';
import { INT64_MAX, INT64_MIN, toInteger, UINT64_MAX } from '../../../core/integer.ts';
import type { Integer } from '../../../core/value.ts';
import type { Session } from '../../session/session.ts';
import type { BoundCall } from '../define.ts';
import { overflow } from '../describe.ts';

/** A computed DECIMAL may have more digits than a column can store. */
const MOST_COMPUTED_DIGITS = 81;

export function checkedInteger(value: bigint, call: BoundCall): Integer {
  const fits = call.type.unsigned ? value >= 0n && value <= UINT64_MAX : value >= INT64_MIN && value <= INT64_MAX;
  if (!fits) throw overflow(call);
  return toInteger(value);
}

export function checkedDecimal(value: Decimal, call: BoundCall): Decimal {
  if (!value.fits(MOST_COMPUTED_DIGITS)) throw overflow(call);
  return value;
}

export function checkedDouble(value: number, call: BoundCall): number {
  if (!Number.isFinite(value)) throw overflow(call);
  return value;
}

/** The result of a division by zero. */
export function dividedByZero(session: Session): null {
  if (session.sqlMode.errorForDivisionByZero) session.warn(divisionByZero());
  return null;
}
