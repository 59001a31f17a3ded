/** What hash joins and keyed temporary tables share: computing keys, and finding the rows that have one. */
import { DateTime } from '../../../core/temporal/date-time.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { hasDate, isTemporal } from '../../../core/types/types.ts';
import type { Value } from '../../../core/value.ts';
import { coerceTo } from '../../functions/cast.ts';
import { comparisonType } from '../../functions/comparison/rules.ts';
import type { HashKey as KeyEquality } from '../../optimizer/join-plan.ts';
import type { Expression } from '../../resolver/expression.ts';
import type { Builder } from '../iterator.ts';
import { type HashKey, hashKeyMaker } from '../keys.ts';

/** Gives null if a part is NULL, which equals nothing. With no parts, every row has the same key. */
export type KeyReader = () => HashKey;

/** As `=` reads it: a string that is no date counts as the zero date. */
function comparedAs(side: Expression, type: SqlType, builder: Builder): () => Value {
  const coerced = builder.value(coerceTo(side, type, builder.session));
  if (!hasDate(type) || isTemporal(side.type)) return coerced;
  const given = builder.value(side);
  return () => coerced() ?? (given() === null ? null : DateTime.ZERO);
}

export function keyReader(keys: readonly KeyEquality[], side: keyof KeyEquality, builder: Builder): KeyReader {
  const { session } = builder;
  const types = keys.map(({ stored, sought }) => comparisonType(stored, sought, session));
  const parts = keys.map((key, at) => comparedAs(key[side], types[at], builder));
  const keyOf = hashKeyMaker(types);
  const values: Value[] = parts.map(() => null);
  return () => {
    for (let at = 0; at < parts.length; at++) {
      values[at] = parts[at]();
      if (values[at] === null) return null;
    }
    return keyOf(values);
  };
}

export const NO_ROW = -1;

/** For each key, a chain of row positions in the order in which they were added. Positions count from 0. */
export class KeyChains {
  /** Each key's last row. Its successor is the first, so a chain is a ring. */
  private readonly lastOf = new Map<HashKey, number>();
  private successors: number[] = [];
  private last = NO_ROW;
  private current = NO_ROW;

  /** Adds the next position. One with a null key is never found. */
  add(key: HashKey): void {
    const { successors } = this;
    const position = successors.length;
    const last = key === null ? undefined : this.lastOf.get(key);
    successors.push(last === undefined ? position : successors[last]);
    if (last !== undefined) successors[last] = position;
    if (key !== null) this.lastOf.set(key, position);
  }

  seek(key: HashKey): void {
    this.last = this.lastOf.get(key) ?? NO_ROW;
    this.current = this.last === NO_ROW ? NO_ROW : this.successors[this.last];
  }

  next(): number {
    const position = this.current;
    if (position !== NO_ROW) this.current = position === this.last ? NO_ROW : this.successors[position];
    return position;
  }

  clear(): void {
    if (this.successors.length === 0) return;
    this.lastOf.clear();
    this.successors = [];
    this.current = NO_ROW;
  }
}
