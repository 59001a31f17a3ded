/** Resolves expressions. Functions and operators bind themselves; this finds their arguments. */

import { defaultOfExpression, noDefaultValue } from '../../core/errors/changes.ts';
import { operandColumns } from '../../core/errors/functions.ts';
import { noDatabaseSelected } from '../../core/errors/statements.ts';
import { NULL_TYPE } from '../../core/types/types.ts';
import { bindMatch } from '../fulltext/resolve.ts';
import { bindCall } from '../functions/call.ts';
import { castTo } from '../functions/cast.ts';
import { constant, keyword } from '../functions/constants.ts';
import { findFunction, findNamedFunction } from '../functions/registry.ts';
import { assignUserVariable, systemVariable, userVariable } from '../functions/variables.ts';
import type * as ast from '../parser/ast/expression.ts';
import { resolveAggregate } from './aggregates.ts';
import { UNITS } from './budget.ts';
import { constantDefault } from './defaults.ts';
import type { Expression } from './expression.ts';
import { liftLiteral, parameterOf, resolveLiteral } from './literals.ts';
import { resolveName } from './names.ts';
import { groupingPlaceholder } from './rollup.ts';
import type { Scope } from './scope.ts';
import { resolveExists, resolveQuantified, resolveScalarSubquery, rowOf } from './subqueries.ts';
import { resolveWindowCall } from './windows.ts';

/** Which literals may become parameters: none, the operands of comparisons, or this one and those in its arithmetic. */
export type Lifting = 'none' | 'compared' | 'value';

const CONNECTIVES = new Set(['and', 'or', 'not']);
const COMPARISONS = new Set(['=', '<=>', '<>', '<', '<=', '>', '>=', 'between', 'in', 'like']);
const ARITHMETIC = new Set(['+', '-', '*', 'negate']);

/** An expression that gives one value, not a row. */
export function resolveValue(node: ast.Expression, scope: Scope, lifting: Lifting = 'none'): Expression {
  const expression = resolveExpression(node, scope, lifting);
  if (expression.kind === 'row') throw operandColumns(1);
  return expression;
}

function resolveExpression(node: ast.Expression, scope: Scope, lifting: Lifting = 'none'): Expression {
  const { session, environment } = scope;
  // What a statement stores is resolved once and never planned, so the length of the text bounds it.
  const isStored = !scope.isSelect && environment.depth === 0 && scope.clause === 'field list';
  if (!isStored) scope.resolution.budget.spend(node.kind === 'call' ? UNITS.call : UNITS.value);
  switch (node.kind) {
    case 'number':
    case 'string':
      return (
        (lifting === 'value' ? liftLiteral(node, environment) : null) ?? resolveLiteral(node, session, environment)
      );
    case 'null':
    case 'boolean':
    case 'binary':
    case 'temporal':
      return resolveLiteral(node, session, environment);
    case 'keyword':
      return keyword(node.word);
    case 'parameter':
      return resolveParameter(node, scope);
    case 'column':
      return resolveName(node, scope).expression;
    case 'user-variable':
      return userVariable(node.name, session);
    case 'system-variable':
      return systemVariable(node, session);
    case 'assign':
      return assignUserVariable(node.name, resolveValue(node.value, scope), session);
    case 'default':
      return resolveDefault(node, scope);
    case 'row':
      return rowOf(node.items.map((item) => resolveExpression(item, scope)));
    case 'call':
      return resolveCall(node, scope, lifting);
    case 'cast':
      return castTo(resolveValue(node.value, scope), node.type, session);
    case 'aggregate':
      return resolveAggregate(node, scope, resolveValue);
    case 'window':
      return resolveWindowCall(node, scope, resolveValue);
    case 'match': {
      const columns = node.columns.map((column) => resolveValue(column, scope));
      return bindMatch(columns, resolveValue(node.against, scope), node.mode, scope.resolution);
    }
    case 'subquery':
      return resolveScalarSubquery(node.query, scope);
    case 'exists':
      return resolveExists(node.query, scope);
    case 'in-subquery':
      return resolveQuantified(resolveExpression(node.value, scope), '=', 'any', node.query, scope);
    case 'quantified':
      return resolveQuantified(resolveExpression(node.value, scope), node.operator, node.quantifier, node.query, scope);
  }
}

/** While a statement is only being prepared, its parameters have no values, and count as NULL. */
function resolveParameter({ index }: ast.Parameter, { resolution, session }: Scope): Expression {
  const slot = resolution.parameterSlots.get(index) ?? resolution.newSlots(1);
  resolution.parameterSlots.set(index, slot);
  resolution.row[slot] = session.parameters.values[index] ?? null;
  return parameterOf(slot, session.parameters.types[index] ?? NULL_TYPE);
}

function resolveDefault({ column: reference }: ast.DefaultValue, scope: Scope): Expression {
  const stored = reference && resolveName(reference, scope).column?.origin.stored;
  if (!stored) throw noDefaultValue(reference?.name ?? 'DEFAULT');
  const column = stored.table.columns[stored.column];
  if (column.default?.kind === 'expression') throw defaultOfExpression();
  if (column.default === null && !column.autoIncrement) throw noDefaultValue(column.name);
  return constantDefault(column);
}

function resolveInsertedValue(argument: ast.Expression, scope: Scope): Expression {
  const { inserted } = scope;
  const column = scope.within(inserted?.names ?? scope.names, scope.clause, () => resolveValue(argument, scope));
  return (column.kind === 'column' && inserted?.values.get(column.slot)) || constant(null, NULL_TYPE);
}

function liftingOfArgument(call: ast.Call, at: number, lifting: Lifting): Lifting {
  if (lifting === 'none') return 'none';
  if (lifting === 'value') return ARITHMETIC.has(call.name) ? 'value' : 'none';
  if (CONNECTIVES.has(call.name)) return 'compared';
  const argument = call.args[at];
  const isLiteral = argument.kind === 'string' || argument.kind === 'number';
  // Arithmetic keeps its constants here, so that it can match a functional index. So does LIKE's escape.
  const isEscape = call.name === 'like' && at === 2;
  const isNegated = argument.kind === 'call' && argument.name === 'negate' && argument.args[0].kind === 'number';
  return COMPARISONS.has(call.name) && !isEscape && (isLiteral || isNegated) ? 'value' : 'none';
}

function resolveStoredFunction(node: ast.Call, scope: Scope): Expression {
  const { environment, session } = scope;
  const database = node.database ?? environment.database;
  if (database === null) throw noDatabaseSelected();
  const args = node.args.map((arg) => resolveValue(arg, scope));
  return session.dispatcher.routines.bind(database, node.spelling ?? node.name, args, environment.definer);
}

function resolveCall(node: ast.Call, scope: Scope, lifting: Lifting): Expression {
  if (node.database !== null) return resolveStoredFunction(node, scope);
  if (node.name === 'values') return resolveInsertedValue(node.args[0], scope);
  if (node.name === 'grouping') {
    const keys = node.args.map((arg) => resolveValue(arg, scope));
    return groupingPlaceholder(keys, scope);
  }
  const definition = node.spelling === null ? findFunction(node.name) : findNamedFunction(node.name);
  if (definition === undefined) return resolveStoredFunction(node, scope);
  const args = node.args.map((arg, at) => resolveExpression(arg, scope, liftingOfArgument(node, at, lifting)));
  return bindCall(definition, args, scope.session);
}
