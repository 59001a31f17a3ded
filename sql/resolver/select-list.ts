import { leadingSpacesRemoved, nameBecameEmpty, noTablesUsed } from '../../core/errors/queries.ts';
import { tooManyColumns, noTableToDrop as unknownTable } from '../../core/errors/schema.ts';
import type { Expression as Node } from '../parser/ast/expression.ts';
import type * as ast from '../parser/ast/query.ts';
import { childExpressions } from '../parser/walk.ts';
import { computedColumn, type ResultColumn } from '../session/result.ts';
import type { Expression } from './expression.ts';
import { resolveValue } from './expressions.ts';
import { isNamed, readColumn, resolveName } from './names.ts';
import type { Scope, ScopeColumn, SelectItem } from './scope.ts';

const LONGEST_NAME = 256;
/** Of a select list, and of GROUP BY and ORDER BY. */
export const MAX_COLUMNS = 4096;

export const hasAggregate = (node: Node): boolean =>
  node.kind === 'aggregate' || childExpressions(node).some(hasAggregate);

function starColumns({ table: name }: ast.Star, scope: Scope): readonly ScopeColumn[] {
  const { tables, columns } = scope.names;
  if (name === null) {
    if (tables.length === 0) throw noTablesUsed();
    return columns;
  }
  const named = tables.filter((table) => isNamed(table, name.database, name.name));
  if (named.length === 0) throw unknownTable(name.database === null ? name.name : `${name.database}.${name.name}`);
  return named.flatMap((table) => table.columns);
}

function expandStar(star: ast.Star, scope: Scope): SelectItem[] {
  const columns = starColumns(star, scope).filter((column) => column.visible);
  scope.resolution.stars.set(star, columns);
  return columns.map((column) => ({
    name: column.name,
    expression: readColumn(column, scope),
    column,
    aliased: false,
  }));
}

function withoutLeadingSpaces(alias: string, { session }: Scope): string {
  const name = alias.trimStart();
  if (name !== alias) session.warnOnly(name === '' ? nameBecameEmpty(alias) : leadingSpacesRemoved(alias));
  return name;
}

function resolveItem({ expression: node, alias: written, text }: ast.SelectExpression, scope: Scope): SelectItem {
  const alias = written && withoutLeadingSpaces(written, scope);
  const aliased = alias !== null;
  if (node.kind === 'column') {
    const { expression, column } = resolveName(node, scope);
    // A view's column keeps its own spelling, which is how information_schema answers in capitals.
    const isOfView = column !== null && column.table.database !== '' && column.table.source?.kind !== 'table';
    return { name: alias ?? (isOfView ? column.name : node.name), expression, column, aliased };
  }
  const expression = resolveValue(node, scope);
  return {
    name: alias ?? impliedName(node, expression, text).slice(0, LONGEST_NAME),
    expression,
    column: null,
    aliased,
  };
}

function impliedName(node: Node, expression: Expression, text: string): string {
  if (node.kind === 'string' && expression.kind === 'constant') return String(expression.value).trimStart();
  return node.kind === 'null' ? 'NULL' : text;
}

export function resolveSelectList(items: readonly ast.SelectItem[], scope: Scope): void {
  const { environment } = scope;
  scope.clause = 'field list';
  // An item's text is its name, so even the literals of its subqueries must stay as they are.
  if (environment.liftsLiterals) scope.environment = { ...environment, liftsLiterals: false };
  scope.laterAliases = items.flatMap((item) => (item.kind === 'expression' && item.alias?.toLowerCase()) || []);
  for (const item of items) {
    if (item.kind === 'star') scope.items.push(...expandStar(item, scope));
    else scope.items.push(resolveItem(item, scope));
    if (scope.items.length > MAX_COLUMNS) throw tooManyColumns();
  }
  scope.laterAliases = [];
  scope.environment = environment;
}

export function resultColumn({ name, column }: SelectItem, { type, nullable }: Expression): ResultColumn {
  if (column === null) return computedColumn(name, type, nullable);
  const { table, origin } = column;
  return {
    name,
    type,
    nullable,
    database: table.database,
    tableAlias: table.alias,
    originalTable: table.name,
    originalName: origin.originalName,
    stored: origin.stored,
  };
}
