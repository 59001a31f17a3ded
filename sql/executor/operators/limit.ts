import { wrongArguments } from '../../../core/errors/mysql-error.ts';
import { END, ROW, type Step } from '../../../core/fiber.ts';
import { asInteger } from '../../functions/arguments.ts';
import type { LimitNode } from '../../optimizer/plan.ts';
import type { Expression } from '../../resolver/expression.ts';
import type { Session } from '../../session/session.ts';
import type { Builder, RowIterator } from '../iterator.ts';

/** A count of rows. Only a parameter can be a bad one. */
export function compileCount(expression: Expression | null, builder: Builder): () => number {
  if (expression === null) return () => 0;
  const evaluate = asInteger(expression, builder);
  return () => {
    const count = evaluate();
    if (count === null || count < 0) throw wrongArguments('EXECUTE');
    return Number(count);
  };
}

export class LimitIterator implements RowIterator {
  private readonly input: RowIterator;
  private readonly count: () => number;
  private readonly offset: () => number;
  /** Set under SQL_CALC_FOUND_ROWS, which reads on past the limit. */
  private readonly countsFor: Session | null;
  private start = 0;
  private end = 0;
  private read = 0;

  constructor(node: LimitNode, builder: Builder) {
    this.input = builder.build(node.input);
    this.count = compileCount(node.limit.count, builder);
    this.offset = compileCount(node.limit.offset, builder);
    this.countsFor = node.countsFoundRows ? builder.session : null;
  }

  open(): void {
    const count = this.count();
    this.start = this.offset();
    this.end = count === 0 ? 0 : this.start + count;
    this.read = 0;
    this.input.open();
  }

  next(): Step {
    while (this.read < this.end || this.countsFor !== null) {
      const step = this.input.next();
      if (step === END && this.countsFor !== null) this.countsFor.foundRows = this.read;
      if (step !== ROW) return step;
      this.read++;
      if (this.read > this.start && this.read <= this.end) return ROW;
    }
    return END;
  }
}
