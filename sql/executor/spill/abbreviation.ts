/**
 * Abbreviated keys: one number for a sort's first key, so that most comparisons need not look at the values. If two
 * abbreviations differ, the values are in that order. Equal ones say nothing, and nor does NaN.
 */
import type { Decimal } from '../../../core/decimal/decimal.ts';
import type { DateTime } from '../../../core/temporal/date-time.ts';
import { TextAbbreviator } from '../../../core/text/abbreviation.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { hasDate } from '../../../core/types/types.ts';
import type { Value } from '../../../core/value.ts';
import type { Values } from './row-store.ts';

/** A class and not a closure, so that V8 inlines it, and need not box its result. */
export class Abbreviator {
  private readonly type: SqlType;
  private readonly sign: number;
  private readonly text: TextAbbreviator | null;

  constructor(type: SqlType, descending: boolean) {
    this.type = type;
    this.sign = descending ? -1 : 1;
    this.text = type.kind === 'string' ? TextAbbreviator.of(type.collation) : null;
  }

  /** For a row whose first value is the first key. */
  of(values: Values): number {
    return this.sign * this.ofValue(values[0]);
  }

  private ofValue(value: Value): number {
    if (value === null) return Number.NEGATIVE_INFINITY;
    if (this.text !== null) return this.text.abbreviate(value as string);
    if (this.type.kind === 'decimal') return (value as Decimal).toNumber();
    if (this.type.kind === 'json') return Number.NaN;
    return typeof value === 'object' && hasDate(this.type) ? (value as DateTime).dateTimeNumber : Number(value);
  }
}
