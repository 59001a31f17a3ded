/** COUNT, and the aggregates that keep one value: the least, the greatest, or the bits so far. */
import { bitwiseAggregateTooLong } from '../../../core/errors/functions.ts';
import { asUnsigned } from '../../../core/integer.ts';
import { comparator } from '../../../core/types/compare.ts';
import { stringType } from '../../../core/types/types.ts';
import type { ByteString, Integer, Value } from '../../../core/value.ts';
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
    return {
      type,
      nullable: true,
      coercibility: argument.coercibility,
      compile: folds((compiler) => ({ read: asType(argument, compiler, type), combine, empty: null })),
    };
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
