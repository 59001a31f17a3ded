/** Which collation wins when strings meet. The lower an operand's coercibility, the stronger its claim. */
import { illegalMixOfCollations } from '../errors/values.ts';
import type { SqlType } from '../types/sql-type.ts';
import { isTextual } from '../types/types.ts';
import type { Value } from '../value.ts';
import { ASCII, BINARY, isUnicode, UTF8MB4 } from './charsets.ts';
import type { Charset, Collation } from './collation.ts';
import { binaryCollation } from './collations.ts';

/** What COERCIBILITY() returns. `none` is the result of mixing two collations with equal claims. */
export const COERCIBILITY = {
  explicit: 0,
  none: 1,
  implicit: 2,
  system: 3,
  literal: 4,
  numeric: 5,
  ignorable: 6,
} as const;

const COERCIBILITY_NAMES = ['EXPLICIT', 'NONE', 'IMPLICIT', 'SYSCONST', 'COERCIBLE', 'NUMERIC', 'IGNORABLE'];

export interface Collated {
  readonly collation: Collation;
  readonly coercibility: number;
}

export interface CollatedOperand {
  readonly type: SqlType;
  readonly coercibility: number;
  /** Of a constant. */
  readonly value?: Value;
}

/** Whether it is constant text with a character that `charset` lacks. */
function isLostIn(charset: Charset, { type, value }: CollatedOperand): boolean {
  const own = type.collation.charset;
  return typeof value === 'string' && own !== charset && own !== BINARY && charset.firstInvalid(value) >= 0;
}

/** Whether `loser`'s text can be converted to `winner`'s other character set. */
function absorbs(winner: Collated, loser: Collated): boolean {
  const { charset } = winner.collation;
  const other = loser.collation.charset;
  if (winner.coercibility > loser.coercibility) return false;
  if (charset === BINARY) return true;
  if (winner.coercibility < loser.coercibility) {
    return isUnicode(charset) || other === BINARY || other === ASCII || loser.coercibility >= COERCIBILITY.system;
  }
  return other !== BINARY && (other === ASCII || charset === UTF8MB4 || (isUnicode(charset) && !isUnicode(other)));
}

function merge(left: Collated, right: Collated): Collated | null {
  if (left.collation.charset !== right.collation.charset) {
    if (absorbs(left, right)) return left;
    return absorbs(right, left) ? right : null;
  }
  if (left.coercibility !== right.coercibility) return left.coercibility < right.coercibility ? left : right;
  if (left.collation === right.collation) return left;
  if (left.coercibility === COERCIBILITY.explicit) return null;
  if (left.collation.isBinary !== right.collation.isBinary) return left.collation.isBinary ? left : right;
  return { collation: binaryCollation(left.collation.charset), coercibility: COERCIBILITY.none };
}

/**
 * The collation of an operation's result, or the one it compares by, which is stricter. Numbers and dates take the
 * connection's collation. A mix with no winner is an error that names the `operation`.
 */
export function commonCollation(
  operands: readonly CollatedOperand[],
  operation: string,
  connection: Collation,
  purpose: 'result' | 'comparison' = 'result',
): Collated {
  const claims = operands.map(({ type, coercibility }): Collated => {
    if (isTextual(type) || type.kind === 'json' || type.kind === 'bit')
      return { collation: type.collation, coercibility };
    if (type.kind === 'null') return { collation: type.collation, coercibility: COERCIBILITY.ignorable };
    return { collation: connection, coercibility: COERCIBILITY.numeric };
  });
  const winner = claims.reduce<Collated | null>((best, claim) => best && merge(best, claim), claims[0] ?? null);
  if (
    winner === null ||
    (purpose === 'comparison' && winner.coercibility === COERCIBILITY.none) ||
    operands.some((operand) => isLostIn(winner.collation.charset, operand))
  ) {
    const described = claims.map(
      ({ collation, coercibility }) => `(${collation.name},${COERCIBILITY_NAMES[coercibility]})`,
    );
    throw illegalMixOfCollations(described, operation);
  }
  return winner.coercibility === COERCIBILITY.numeric ? { ...winner, coercibility: COERCIBILITY.literal } : winner;
}
