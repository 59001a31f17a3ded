/** Recognises an expression that an indexed generated column stores, which is how functional indexes come to be used. */
import { sameType } from '../../../core/types/types.ts';
import { parseExpressionText } from '../../parser/parser.ts';
import type { ColumnReference, Expression } from '../../resolver/expression.ts';
import type { TableSource } from '../../resolver/query.ts';
import { checkTableExpression } from '../../resolver/table-expression.ts';
import type { Planning } from '../planning.ts';
import { columnOf } from './join-graph.ts';

export class GeneratedColumns {
  private readonly source: TableSource;
  private readonly planning: Planning;
  private readonly definitions = new Map<number, Expression>();

  constructor(source: TableSource, planning: Planning) {
    this.source = source;
    this.planning = planning;
  }

  /** The column that always has the expression's value. */
  columnFor(expression: Expression): ColumnReference | undefined {
    const { definition } = this.source.table;
    for (const [position, { generated, type }] of definition.columns.entries()) {
      const isLossless =
        type.kind === expression.type.kind &&
        type.collation === expression.type.collation &&
        type.scale >= expression.type.scale &&
        type.name !== 'float';
      if (generated === null || !isLossless) continue;
      if (!definition.indexes.some(({ parts }) => parts.some(({ column }) => column === position))) continue;
      const stored =
        this.definitions.get(position) ??
        checkTableExpression(
          parseExpressionText(generated.sql),
          definition,
          this.planning.session,
          'generated column function',
        ).expression;
      this.definitions.set(position, stored);
      if (this.matches(expression, stored)) return columnOf(this.source, position);
    }
    return undefined;
  }

  private matches(written: Expression, stored: Expression): boolean {
    if (written.kind === 'column')
      return written.source === this.source && stored.kind === 'column' && stored.column === written.column;
    if (written.kind === 'call') {
      return (
        stored.kind === 'call' &&
        stored.definition.name === written.definition.name &&
        stored.type.kind === written.type.kind &&
        stored.type.collation === written.type.collation &&
        (written.definition.name !== 'cast' || sameType(stored.type, written.type)) &&
        stored.args.length === written.args.length &&
        written.args.every((argument, at) => this.matches(argument, stored.args[at]))
      );
    }
    if (stored.kind !== 'constant' || (written.kind !== 'constant' && written.kind !== 'parameter')) return false;
    if (written.kind === 'parameter') this.planning.reusable = false;
    return written.type.kind === stored.type.kind && String(this.planning.evaluate(written)) === String(stored.value);
  }
}
