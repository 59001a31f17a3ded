/**
 * Abbreviated keys: one number for a sort's first key, so that most comparisons need not look at the values. If two
 * abbreviations differ, the values are in that order. Equal ones say nothing, and nor does NaN.
 */
import type { Decimal } from '../../../core/decimal/decimal.ts';
import type { DateTime } from '../../../core/temporal/date-time.ts';
import type { Collation } from '../../../core/text/collation.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { hasDate } from '../../../core/types/types.ts';
import type { Value } from '../../../core/value.ts';
import type { Values } from './row-store.ts';

export type Abbreviator = (values: Values) => number;

const SPACE = 0x20;
const TILDE = 0x7e;
const RANKS = 128;
/** As many ranks as a double holds exactly. */
const CHARACTERS = 7;

const ranksByCollation = new WeakMap<Collation, Uint8Array>();

/** Each printable ASCII character's place in the collation, from 1. */
function ranksOf(collation: Collation): Uint8Array {
  let ranks = ranksByCollation.get(collation);
  if (ranks !== undefined) return ranks;
  ranks = new Uint8Array(RANKS);
  const characters = Array.from({ length: TILDE - SPACE + 1 }, (_, at) => String.fromCharCode(SPACE + at));
  characters.sort((left, right) => collation.compare(left, right));
  let rank = 0;
  for (const [at, character] of characters.entries()) {
    if (at === 0 || collation.compare(characters[at - 1], character) !== 0) rank++;
    ranks[character.charCodeAt(0)] = rank;
  }
  ranksByCollation.set(collation, ranks);
  return ranks;
}

function abbreviateText(collation: Collation): (text: string) => number {
  // Such a collation looks at all the letters before it looks at the case of any.
  if (collation.caseSensitive && !collation.isBinary) return () => Number.NaN;
  const ranks = ranksOf(collation);
  const padding = collation.padsSpace ? ranks[SPACE] : 0;
  return (text) => {
    let key = 0;
    for (let at = 0; at < CHARACTERS; at++) {
      const code = at < text.length ? text.charCodeAt(at) : -1;
      if (code > TILDE || (code >= 0 && code < SPACE)) return Number.NaN;
      key = key * RANKS + (code < 0 ? padding : ranks[code]);
    }
    return key;
  };
}

function abbreviateValue(type: SqlType): (value: NonNullable<Value>) => number {
  if (type.kind === 'string') return abbreviateText(type.collation) as (value: Value) => number;
  if (type.kind === 'decimal') return (value) => (value as Decimal).toNumber();
  if (hasDate(type)) return (value) => (value as DateTime).dateTimeNumber;
  return type.kind === 'json' ? () => Number.NaN : Number;
}

/** For rows whose first value is the first key. */
export function abbreviator(type: SqlType, descending: boolean): Abbreviator {
  const abbreviate = abbreviateValue(type);
  const sign = descending ? -1 : 1;
  return (values) => {
    const value = values[0];
    return sign * (value === null ? Number.NEGATIVE_INFINITY : abbreviate(value));
  };
}

export const NO_ABBREVIATION: Abbreviator = () => Number.NaN;
