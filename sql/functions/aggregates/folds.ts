/** COUNT, and the aggregates that keep one value: the least, the greatest, or the bits so far. */

import { bitwiseAggregateTooLong } from '../../../core/errors/functions.ts';
import { asUnsigned } from '../../../core/integer.ts';
import { TextAbbreviator } from '../../../core/text/abbreviation.ts';
import { decoded } from '../../../core/text/encoded-text.ts';
import { comparator } from '../../../core/types/compare.ts';
import { stringType } from '../../../core/types/types.ts';
import type { ByteString, Integer, Row, Value } from '../../../core/value.ts';
import { asBytes, asInteger, asType, type Present } from '../arguments.ts';
import type { CallSite } from '../define.ts';
import type { Accumulator, AggregateBinding, Compiler, Evaluator } from '../definition.ts';
import { BITS_TYPE, type BitOperation, bitForm, combineBytes, combineIntegers } from '../numeric/bits.ts';
import { bigintOfWidth, binaryText, computedType, firstByteLength } from '../results.ts';

const LONGEST_BIT_STRING = 511;

class RowCount implements Accumulator {
  private count = 0;

  add(): void {
    this.count++;
  }

  remove(): void {
    this.count--;
  }

  result(): Value {
    return this.count;
  }
}

class ValueCount implements Accumulator {
  private readonly readers: readonly Evaluator[];
  private count = 0;

  constructor(readers: readonly Evaluator[]) {
    this.readers = readers;
  }

  add(): void {
    for (const read of this.readers) if (read() === null) return;
    this.count++;
  }

  remove(): void {
    for (const read of this.readers) if (read() === null) return;
    this.count--;
  }

  result(): Value {
    return this.count;
  }
}

interface Folding<T extends Present> {
  readonly read: Evaluator<T>;
  readonly combine: (kept: T, next: T) => T;
  /** The result for no values. */
  readonly empty: Value;
}

class Fold<T extends Present> implements Accumulator {
  private readonly folding: Folding<T>;
  private kept: T | null = null;

  constructor(folding: Folding<T>) {
    this.folding = folding;
  }

  add(): void {
    const value = this.folding.read();
    if (value !== null) this.kept = this.kept === null ? value : this.folding.combine(this.kept, value);
  }

  result(): Value {
    return this.kept ?? this.folding.empty;
  }
}

interface TextRanking {
  readonly row: Row;
  readonly slot: number;
  readonly direction: number;
  readonly abbreviator: TextAbbreviator;
  readonly combine: (kept: Present, next: Present) => Present;
}

/** MIN or MAX of text that may be encoded. Most values lose by their first characters, and are never decoded. */
class TextExtreme implements Accumulator {
  private readonly ranking: TextRanking;
  private kept: Value = null;
  private keptRank = Number.NaN;

  constructor(ranking: TextRanking) {
    this.ranking = ranking;
  }

  add(): void {
    const { row, slot, direction, abbreviator, combine } = this.ranking;
    const value = row[slot];
    if (value === null) return;
    const rank = direction * abbreviator.abbreviate(value as string);
    if (rank < this.keptRank) return;
    const text = decoded(value) as string;
    this.kept = this.kept === null ? text : combine(this.kept, text);
    if (this.kept === text) this.keptRank = rank;
  }

  result(): Value {
    return this.kept;
  }
}

function folds<T extends Present>(compile: (compiler: Compiler) => Folding<T>): AggregateBinding['compile'] {
  return (compiler) => {
    const folding = compile(compiler);
    return () => new Fold(folding);
  };
}

export function bindCount({ args }: CallSite): AggregateBinding {
  const compile = (compiler: Compiler): (() => Accumulator) => {
    const readers = args.map((argument) => compiler.value(argument));
    return () => (readers.length === 0 ? new RowCount() : new ValueCount(readers));
  };
  return { type: bigintOfWidth(21), nullable: false, compile };
}

/** MAX, with a `direction` of 1, and MIN. Unlike ORDER BY, they rank an ENUM or a SET by its text. */
export const extreme =
  (direction: number) =>
  ({ args: [argument] }: CallSite): AggregateBinding => {
    const { kind, length, collation } = argument.type;
    const type =
      kind === 'enum' || kind === 'set' ? stringType('char', length, collation) : computedType(argument.type);
    const compare = comparator(type);
    const combine = (kept: Present, next: Present): Present => (compare(next, kept) * direction > 0 ? next : kept);
    const compileFold = folds((compiler) => ({ read: asType(argument, compiler, type), combine, empty: null }));
    const compile: AggregateBinding['compile'] = (compiler) => {
      const slot = compiler.encodedSlotOf(argument);
      if (slot === undefined) return compileFold(compiler);
      const ranking = { row: compiler.row, slot, direction, abbreviator: TextAbbreviator.of(collation), combine };
      return () => new TextExtreme(ranking);
    };
    return { type, nullable: true, coercibility: argument.coercibility, compile };
  };

/** `neutral` is 0, or -1 for all bits set. */
export const bitwise =
  (operation: BitOperation, neutral: number) =>
  (site: CallSite): AggregateBinding => {
    const [argument] = site.args;
    if (bitForm(site.args) === 'integer') {
      const combine = (kept: Integer, next: Integer): Integer => combineIntegers(operation, kept, next);
      const compile = folds((compiler) => {
        const read = asInteger(argument, compiler);
        return { read: (): Integer => asUnsigned(read() ?? neutral), combine, empty: asUnsigned(neutral) };
      });
      return { type: BITS_TYPE, nullable: false, compile };
    }
    const type = binaryText(firstByteLength)(site);
    if (type.length > LONGEST_BIT_STRING) throw bitwiseAggregateTooLong();
    const combine = (kept: ByteString, next: ByteString): ByteString => combineBytes(operation, kept, next);
    const empty = String.fromCharCode(neutral & 0xff).repeat(type.length);
    return {
      type,
      nullable: false,
      compile: folds((compiler) => ({ read: asBytes(argument, compiler), combine, empty })),
    };
  };
