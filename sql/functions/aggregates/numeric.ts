/** The aggregates that do arithmetic. */
import { Decimal } from '../../../core/decimal/decimal.ts';
import { DOUBLE } from '../../../core/types/types.ts';
import type { Integer, Value } from '../../../core/value.ts';
import type { Expression } from '../../resolver/expression.ts';
import { asDecimal, asDouble, asInteger } from '../arguments.ts';
import type { BoundCall, CallSite } from '../define.ts';
import type { Accumulator, AggregateBinding, Compiler, Evaluator } from '../definition.ts';
import { quotient } from '../numeric/arithmetic.ts';
import { checkedDouble } from '../numeric/ranges.ts';
import { decimalOfDigits, doubleOfScale, integerDigitsOf, numericKindOf, numericTypesOf, scaleOf } from '../results.ts';

/** The digits that a sum has beyond its terms'. */
const SUM_DIGITS = 22;

/** Makes the result from the total of one or more values. */
type Finish<T> = (total: T, count: number) => Value;

/** Adds in a double while that is exact, and carries into a bigint before it no longer is. */
class IntegerSum implements Accumulator {
  private readonly read: Evaluator<Integer>;
  private readonly finish: Finish<Decimal>;
  private count = 0;
  private recent = 0;
  private carried = 0n;

  constructor(read: Evaluator<Integer>, finish: Finish<Decimal>) {
    this.read = read;
    this.finish = finish;
  }

  add(): void {
    const value = this.read();
    if (value === null) return;
    this.count++;
    this.increase(value);
  }

  remove(): void {
    const value = this.read();
    if (value === null) return;
    this.count--;
    this.increase(typeof value === 'number' ? 0 - value : -value);
  }

  private increase(value: Integer): void {
    if (typeof value === 'number' && Math.abs(this.recent + value) <= Number.MAX_SAFE_INTEGER) this.recent += value;
    else this.carried += BigInt(value);
  }

  result(): Value {
    return this.count === 0 ? null : this.finish(new Decimal(this.carried + BigInt(this.recent), 0), this.count);
  }
}

class DecimalSum implements Accumulator {
  private readonly read: Evaluator<Decimal>;
  private readonly finish: Finish<Decimal>;
  private count = 0;
  private total = Decimal.ZERO;

  constructor(read: Evaluator<Decimal>, finish: Finish<Decimal>) {
    this.read = read;
    this.finish = finish;
  }

  add(): void {
    const value = this.read();
    if (value === null) return;
    this.count++;
    this.total = this.total.add(value);
  }

  remove(): void {
    const value = this.read();
    if (value === null) return;
    this.count--;
    this.total = this.total.subtract(value);
  }

  result(): Value {
    return this.count === 0 ? null : this.finish(this.total, this.count);
  }
}

class DoubleSum implements Accumulator {
  private readonly read: Evaluator<number>;
  private readonly finish: Finish<number>;
  private count = 0;
  private total = 0;

  constructor(read: Evaluator<number>, finish: Finish<number>) {
    this.read = read;
    this.finish = finish;
  }

  add(): void {
    const value = this.read();
    if (value === null) return;
    this.count++;
    this.total += value;
  }

  result(): Value {
    return this.count === 0 ? null : this.finish(this.total, this.count);
  }
}

/** Welford's method, which does not lose the variance when the mean is large. Its total is of squared deviations. */
class Deviations implements Accumulator {
  private readonly read: Evaluator<number>;
  private readonly finish: Finish<number>;
  private count = 0;
  private mean = 0;
  private total = 0;

  constructor(read: Evaluator<number>, finish: Finish<number>) {
    this.read = read;
    this.finish = finish;
  }

  add(): void {
    const value = this.read();
    if (value === null) return;
    const deviation = value - this.mean;
    this.mean += deviation / ++this.count;
    this.total += deviation * (value - this.mean);
  }

  result(): Value {
    return this.count === 0 ? null : this.finish(this.total, this.count);
  }
}

function exactSums(argument: Expression, finish: Finish<Decimal>): AggregateBinding['compile'] {
  return (compiler) => {
    if (numericKindOf(numericTypesOf([argument])[0]) === 'integer') {
      const readInteger = asInteger(argument, compiler);
      return () => new IntegerSum(readInteger, finish);
    }
    const read = asDecimal(argument, compiler);
    return () => new DecimalSum(read, finish);
  };
}

function doubleAggregate(
  site: CallSite,
  scale: number,
  State: typeof DoubleSum | typeof Deviations,
  compute: (total: number, count: number) => number | null,
): AggregateBinding {
  const type = doubleOfScale(scale);
  const compile = (compiler: Compiler): (() => Accumulator) => {
    const call: BoundCall = { ...site, type, collation: type.collation, row: compiler.row };
    const read = asDouble(site.args[0], compiler);
    const finish: Finish<number> = (total, count) => compute(checkedDouble(total, call), count);
    return () => new State(read, finish);
  };
  return { type, nullable: true, compile };
}

export function bindSum(site: CallSite): AggregateBinding {
  const [type] = numericTypesOf(site.args);
  if (numericKindOf(type) === 'double') return doubleAggregate(site, scaleOf(type), DoubleSum, (total) => total);
  return {
    type: decimalOfDigits(integerDigitsOf(type) + SUM_DIGITS, type.scale),
    nullable: true,
    compile: exactSums(site.args[0], (total) => total),
  };
}

export function bindAverage(site: CallSite): AggregateBinding {
  const [type] = numericTypesOf(site.args);
  const increment = site.session.variables.div_precision_increment;
  const scale = scaleOf(type) + increment;
  if (numericKindOf(type) === 'double') return doubleAggregate(site, scale, DoubleSum, (total, count) => total / count);
  return {
    type: decimalOfDigits(integerDigitsOf(type), scale),
    nullable: true,
    compile: exactSums(site.args[0], (total, count) => quotient(total, Decimal.fromInteger(count), increment)),
  };
}

/** A sample has one degree of freedom fewer than a population. */
export const dispersion =
  (of: 'population' | 'sample', measure: (variance: number) => number) =>
  (site: CallSite): AggregateBinding =>
    doubleAggregate(site, DOUBLE.scale, Deviations, (total, count) => {
      const freedom = of === 'sample' ? count - 1 : count;
      return freedom === 0 ? null : measure(total / freedom);
    });
