/** Finds what a column's name means: a column of a FROM clause or an item of a select list, here or further out. */
import { ambiguousColumn, illegalReference, misplacedWindowAlias, unknownColumn } from '../../core/errors/queries.ts';
import type * as ast from '../parser/ast/expression.ts';
import type { Expression } from './expression.ts';
import type { Scope, ScopeColumn, ScopeTable, SelectItem } from './scope.ts';
import { sameExpression, someNode } from './walk.ts';

export const writtenName = ({ database, table, name }: ast.ColumnReference): string =>
  [database, table, name].filter((part) => part !== null).join('.');

export function isNamed(table: ScopeTable, database: string | null, alias: string): boolean {
  // The catalog's own names ignore case.
  const fold = (name: string): string => (table.source?.kind === 'virtual' ? name.toLowerCase() : name);
  return (
    fold(table.alias) === fold(alias) &&
    (database === null || table.database === '' || fold(table.database) === fold(database))
  );
}

function matches(column: ScopeColumn, reference: ast.ColumnReference, key: string): boolean {
  return column.key === key && (reference.table === null || isNamed(column.table, reference.database, reference.table));
}

/** What `_rowid` stands for. */
function integerPrimaryKey({ source, columns }: ScopeTable): ScopeColumn | null {
  const parts = source?.kind === 'table' && !source.table.hasRowId ? source.table.indexes[0].parts : [];
  const column =
    parts.length === 1 ? columns.find(({ origin }) => origin.stored?.column === parts[0].column) : undefined;
  return column?.expression.type.kind === 'integer' ? column : null;
}

/** Looks in the FROM clause of one scope. */
export function findColumn(
  reference: ast.ColumnReference,
  scope: Scope,
  clause: string = scope.clause,
): ScopeColumn | null {
  const key = reference.name.toLowerCase();
  const { table: alias, database } = reference;
  const { tables, columns } = scope.names;
  const candidates =
    alias === null ? columns : tables.flatMap((table) => (isNamed(table, database, alias) ? table.columns : []));
  let found: ScopeColumn | null = null;
  for (const column of candidates) {
    if (column.key !== key) continue;
    if (found !== null) throw ambiguousColumn(writtenName(reference), clause);
    found = column;
  }
  return found ?? (key === '_rowid' && tables.length === 1 ? integerPrimaryKey(tables[0]) : null);
}

/** Looks in the select list. An item's own name counts before the name of the column behind its alias. */
export function findItem(reference: ast.ColumnReference, scope: Scope): SelectItem | null {
  const key = reference.name.toLowerCase();
  const named = reference.table === null ? scope.items.filter((item) => item.name.toLowerCase() === key) : [];
  const computed = named.find((item) => item.column === null);
  if (computed !== undefined) return computed;
  const found =
    named.length > 0 ? named : scope.items.filter(({ column }) => column !== null && matches(column, reference, key));
  if (found.some((item) => !sameExpression(item.expression, found[0].expression))) {
    throw ambiguousColumn(writtenName(reference), scope.clause);
  }
  return found[0] ?? null;
}

/** The column's value as `scope`, which owns it, sees it in its current clause. */
export function readColumn(column: ScopeColumn, scope: Scope): Expression {
  column.table.usePrivilege('SELECT', column.name);
  const { expression } = column;
  scope.resolution.budget.spendOnCopy(expression);
  const mayBeAbsent = scope.mayLackColumns && scope.allowsAggregates && !scope.insideAggregate;
  return mayBeAbsent && !expression.nullable ? { ...expression, nullable: true } : expression;
}

export interface NameTarget {
  readonly expression: Expression;
  readonly column: ScopeColumn | null;
}

function readItem(item: SelectItem, owner: Scope, scope: Scope): NameTarget {
  scope.resolution.budget.spendOnCopy(item.expression);
  const holds = (kind: Expression['kind']): boolean => someNode(item.expression, (node) => node.kind === kind);
  if (holds('window') && (owner !== scope || owner.clause !== 'order clause')) throw misplacedWindowAlias(item.name);
  const isBeforeGrouping = owner.insideAggregate || owner.clause === 'group statement';
  if (holds('aggregate') && (isBeforeGrouping || (owner !== scope && owner.clause === 'field list'))) {
    throw illegalReference(item.name, 'reference to group function');
  }
  return item;
}

/** `owner` is `scope` itself, or a scope around it. */
function findIn(owner: Scope, reference: ast.ColumnReference, scope: Scope): NameTarget | null {
  const read = (column: ScopeColumn): NameTarget => ({ expression: readColumn(column, owner), column });
  if (owner.clause === 'having clause' && !owner.insideAggregate && !scope.insideAggregate) {
    const key = reference.name.toLowerCase();
    const keys = new Set(owner.groupColumns.filter((column) => matches(column, reference, key)));
    if (keys.size > 1) throw ambiguousColumn(writtenName(reference), owner.clause);
    const item = findItem(reference, owner);
    const [grouped] = keys;
    if (grouped !== undefined) return read(grouped);
    if (item !== null) return readItem(item, owner, scope);
    // A subquery in HAVING may still read the FROM clause, unless it does so in a HAVING of its own.
    if (scope.clause === 'having clause') return null;
  }
  const column = findColumn(reference, owner, scope.clause);
  if (column !== null) {
    if (reference.table === null) scope.resolution.bareNames.set(reference, column);
    return read(column);
  }
  const seesItems =
    owner.clause === 'field list' ? owner !== scope : owner.allowsAggregates || owner.clause === 'group statement';
  if (!seesItems) return null;
  const item = findItem(reference, owner);
  if (item !== null) return readItem(item, owner, scope);
  if (reference.table === null && owner.laterAliases.includes(reference.name.toLowerCase())) {
    throw illegalReference(reference.name, 'forward reference in item list');
  }
  return null;
}

export function resolveName(reference: ast.ColumnReference, scope: Scope): NameTarget {
  const variable = reference.database === null ? scope.environment.variables?.find(reference) : undefined;
  if (variable !== undefined) return { expression: variable.read(), column: null };
  for (let owner: Scope | null = scope; owner !== null; owner = owner.outer) {
    const target = findIn(owner, reference, scope);
    if (target !== null) return target;
  }
  throw unknownColumn(writtenName(reference), scope.placeName ?? scope.clause);
}
