/** Resolved expressions as text, for EXPLAIN and the trace. It is for reading, and need not parse. */

import { BINARY } from '../../../core/text/charsets.ts';
import { quietly } from '../../../core/types/conversion-context.ts';
import { textConverter } from '../../../core/types/convert.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { typeText } from '../../../core/types/type-text.ts';
import { isNumeric } from '../../../core/types/types.ts';
import type { Value } from '../../../core/value.ts';
import { formatMatch, MatchFunction } from '../../fulltext/match.ts';
import { isKeyword, keywordOf } from '../../functions/constants.ts';
import { formatCall } from '../../parser/print/call.ts';
import { quoteIdentifier, quoteString } from '../../parser/print/quote.ts';
import type { Call, ColumnReference, Expression, Subquery } from '../../resolver/expression.ts';
import type { Query, QueryBlock, SortKey } from '../../resolver/query.ts';
import { isIn } from '../../resolver/walk.ts';
import type { PlanningContext } from '../plan.ts';

export const firstBlockOf = (query: Query): QueryBlock =>
  query.kind === 'block' ? query : firstBlockOf(query.operands[0].query);

export class ExpressionPrinter {
  private readonly context: PlanningContext;
  /** Whether names are quoted and carry their database, as in the rewritten query. */
  private readonly qualifies: boolean;
  /** What the slots that hold IN's operands stand for. */
  private readonly operands = new Map<number, Expression>();

  constructor(context: PlanningContext, qualifies: boolean) {
    this.context = context;
    this.qualifies = qualifies;
  }

  print(expression: Expression): string {
    switch (expression.kind) {
      case 'constant':
        return isKeyword(expression) ? keywordOf(expression) : this.literal(expression.value, expression.type);
      case 'parameter':
        return this.literal(this.context.row[expression.slot], expression.type);
      case 'column':
        return this.column(expression);
      case 'slot': {
        const operand = this.operands.get(expression.slot);
        return operand === undefined ? this.name(expression.name) : `<cache>(${this.print(operand)})`;
      }
      case 'row':
        return `(${this.list(expression.items, ',')})`;
      case 'call':
        return this.call(expression);
      case 'aggregate':
        return `${expression.name}(${expression.distinct ? 'distinct ' : ''}${this.list(expression.args, ',') || 0})`;
      case 'window': {
        const { partitionBy, orderBy } = expression.window;
        const partition = partitionBy.length > 0 ? `PARTITION BY ${this.list(partitionBy, ',')} ` : '';
        const order = orderBy.length > 0 ? `ORDER BY ${this.keys(orderBy, ',')} ` : '';
        return `${expression.name}(${this.list(expression.args, ',')}) OVER (${partition}${order})`;
      }
      case 'subquery':
        return this.subquery(expression);
    }
  }

  list(expressions: readonly Expression[], separator = ', '): string {
    return expressions.map((expression) => this.print(expression)).join(separator);
  }

  keys(keys: readonly SortKey[], separator = ', '): string {
    const suffix = this.qualifies ? ' desc' : ' DESC';
    return keys
      .map(({ expression, descending }) => this.print(expression) + (descending ? suffix : ''))
      .join(separator);
  }

  /** Null for no conditions. */
  conjunction(conditions: readonly Expression[]): string | null {
    return conditions.length > 1 ? `(${this.list(conditions, ' and ')})` : this.list(conditions) || null;
  }

  literal(value: Value, type: SqlType): string {
    if (value === null) return 'NULL';
    const text = textConverter(type, quietly(this.context.session))(value);
    if (isNumeric(type) && type.kind !== 'bit') return text;
    const isBytes = type.collation.charset === BINARY && /[^ -~]/.test(text);
    return isBytes ? `0x${Buffer.from(text, 'latin1').toString('hex')}` : quoteString(text);
  }

  protected name(name: string): string {
    return this.qualifies ? quoteIdentifier(name) : name;
  }

  protected query(query: Query): string {
    return `select #${firstBlockOf(query).id}`;
  }

  private column({ source, column }: ColumnReference): string {
    const database = this.qualifies && source.kind === 'table' ? [source.table.definition.database] : [];
    return [...database, source.alias, source.columns[column].name].map((name) => this.name(name)).join('.');
  }

  private call({ definition, args, type }: Call): string {
    const { name } = definition;
    const printed = args.map((argument) => this.print(argument));
    if (definition instanceof MatchFunction) return formatMatch(definition, printed);
    if (name === 'coerce') return printed[0];
    if (name === 'cast') return `cast(${printed[0]} as ${typeText(type)})`;
    if (name.startsWith('@')) return `(${name}${printed.join('')})`;
    return formatCall({ kind: 'call', name, args: [], spelling: null, database: null }, printed, false);
  }

  private subquery({ form, query, quantified }: Subquery): string {
    if (quantified === null) return `${form === 'exists' ? 'exists' : ''}(${this.query(query)})`;
    const { operands, operandSlots, operator, quantifier } = quantified;
    const comparison = isIn(quantified) ? 'in' : `${operator} ${quantifier}`;
    for (const [at, { slot }] of operandSlots.entries()) this.operands.set(slot, operands[at]);
    const left = operands.length > 1 ? `(${this.list(operands, ',')})` : this.list(operands);
    return `(${left} ${comparison} (${this.query(query)}))`;
  }
}
