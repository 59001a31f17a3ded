import { operandColumns } from '../../core/errors/functions.ts';
import { notSupported } from '../../core/errors/mysql-error.ts';
import { BIGINT, BOOLEAN, NULL_TYPE } from '../../core/types/types.ts';
import { formFor } from '../functions/arguments.ts';
import { call, constant } from '../functions/build.ts';
import { defaultCoercibility } from '../functions/call.ts';
import type * as ast from '../parser/ast/query.ts';
import { computedColumn } from '../session/result.ts';
import type { Session } from '../session/session.ts';
import type { Expression, Quantified, RowConstructor, SlotReference, Subquery, Typed } from './expression.ts';
import type { Query } from './query.ts';
import { expressionsOf } from './references.ts';
import type { Scope } from './scope.ts';
import { isIn, someNode } from './walk.ts';

const truthValue = (nullable: boolean): Typed => ({
  type: BOOLEAN,
  nullable,
  coercibility: defaultCoercibility(BOOLEAN),
});

export function rowOf(items: readonly Expression[]): RowConstructor {
  const nullable = items.some((item) => item.nullable);
  return { kind: 'row', type: NULL_TYPE, nullable, coercibility: defaultCoercibility(NULL_TYPE), items };
}

const valueOrRow = (items: readonly Expression[]): Expression => (items.length === 1 ? items[0] : rowOf(items));

function resolveInner(node: ast.Query, scope: Scope): Query {
  const { environment } = scope;
  const place = environment.place === 'derived' ? 'derived' : 'subquery';
  return scope.resolution.resolveQuery(
    node,
    { ...environment, depth: environment.depth + 1, place, outerJoined: false },
    scope,
  ).query;
}

/** As in MySQL, a stored function or SLEEP counts only with no FROM clause, and a materialised table not at all. */
function isVolatileQuery(query: Query): boolean {
  if (query.kind === 'set') return query.operands.some((operand) => isVolatileQuery(operand.query));
  const counts = (node: Expression): boolean =>
    node.kind === 'call'
      ? node.definition.volatility === 'row' && (query.from === null || !node.definition.waits)
      : node.kind === 'subquery' && node.volatile;
  return expressionsOf(query).some((expression) => someNode(expression, counts));
}

function subquery(
  form: Subquery['form'],
  typed: Typed,
  query: Query,
  output: number,
  quantified: Quantified | null,
): Subquery {
  const { type, nullable, coercibility } = typed;
  const volatile = isVolatileQuery(query);
  return { kind: 'subquery', type, nullable, coercibility, form, query, output, quantified, volatile };
}

export function resolveScalarSubquery(node: ast.Query, scope: Scope): Expression {
  const query = resolveInner(node, scope);
  return valueOrRow(
    query.outputs.map((output, at) => subquery('scalar', { ...output, nullable: true }, query, at, null)),
  );
}

/** EXISTS ignores the select list, which would otherwise keep an index from covering the query. */
function withoutColumns(query: Query): Query {
  if (query.kind !== 'block' || query.distinct || query.aggregates.length + query.windows.length > 0) return query;
  const one = constant(1, BIGINT);
  const output: SlotReference = { ...query.outputs[0], type: BIGINT, nullable: false, name: '1' };
  return {
    ...query,
    select: [one],
    outputs: [output],
    resultColumns: [computedColumn('1', BIGINT, false)],
    orderBy: [],
  };
}

export function resolveExists(node: ast.Query, scope: Scope): Expression {
  return subquery('exists', truthValue(false), withoutColumns(resolveInner(node, scope)), 0, null);
}

export function resolveQuantified(
  value: Expression,
  operator: string,
  quantifier: Quantified['quantifier'],
  node: ast.Query,
  scope: Scope,
): Expression {
  const written = value.kind === 'row' ? value.items : [value];
  if (node.limit !== null && node.kind === 'select' && node.from !== null)
    throw notSupported('LIMIT & IN/ALL/ANY/SOME subquery');
  const query = resolveInner(node, scope);
  const mostColumns = isIn({ operator, quantifier }) ? Infinity : 1;
  if (written.length > mostColumns || written.some((operand) => operand.kind === 'row')) throw operandColumns(1);
  if (query.outputs.length !== written.length) throw operandColumns(written.length);
  const operands = written.map((operand, at) => formFor(operand, query.outputs[at].type));
  const operandSlots = operands.map((operand) => scope.resolution.newSlotReference('<operand>', operand));
  return quantifiedSubquery({ quantifier, operator, operands, operandSlots }, query, scope.session);
}

export function quantifiedSubquery(parts: Omit<Quantified, 'comparison'>, query: Query, session: Session): Subquery {
  const comparison = call(parts.operator, [valueOrRow(parts.operandSlots), valueOrRow(query.outputs)], session);
  return subquery('quantified', truthValue(comparison.nullable), query, 0, { ...parts, comparison });
}
