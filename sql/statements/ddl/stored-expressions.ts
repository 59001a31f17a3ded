/** The expressions that a table keeps as text: generated columns, defaults, checks and functional key parts. */

import {
  defaultFunctionNotAllowed,
  defaultHasVariable,
  defaultRefersForward,
  defaultRefersToAutoIncrement,
  generatedFunctionNotAllowed,
  generatedNamedFunctionNotAllowed,
  generatedRefersForward,
  generatedRefersToAutoIncrement,
} from '../../../core/errors/columns.ts';
import {
  checkFunctionNotAllowed,
  checkHasVariable,
  checkNamedFunctionNotAllowed,
  checkNotBoolean,
  checkRefersToAutoIncrement,
  checkRefersToUnknownColumn,
  functionalIndexFunctionNotAllowed,
  functionalIndexOnAutoIncrement,
  functionalIndexOnBlob,
  functionalIndexOnColumn,
  functionalIndexOnJson,
} from '../../../core/errors/constraints.ts';
import type { MysqlError } from '../../../core/errors/mysql-error.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { isBlob, varcharType } from '../../../core/types/types.ts';
import type { CheckDefinition, ColumnDefinition, TableDefinition } from '../../../engine/schema.ts';
import type { Expression } from '../../parser/ast/expression.ts';
import { parseExpressionText } from '../../parser/parser.ts';
import { printExpression } from '../../parser/print/printer.ts';
import { childExpressions } from '../../parser/walk.ts';
import { checkTableExpression } from '../../resolver/table-expression.ts';
import { forEachNode } from '../../resolver/walk.ts';
import type { Session } from '../../session/session.ts';
import { storableType } from './column-type.ts';
import { findNamed, sameName } from './names.ts';

function unqualified(node: unknown): unknown {
  if (Array.isArray(node)) return node.map(unqualified);
  if (typeof node !== 'object' || node === null) return node;
  if ('kind' in node && node.kind === 'column') return { ...node, database: null, table: null };
  return Object.fromEntries(Object.entries(node).map(([field, value]) => [field, unqualified(value)]));
}

/** Text that means the same in any session, and after the table is renamed. */
export function storedText(expression: Expression, session: Session): string {
  const charset = session.variables.character_set_client;
  return printExpression(unqualified(expression) as Expression, { charset, introducers: true });
}

function* nodesOf(expression: Expression): Generator<Expression> {
  yield expression;
  for (const child of childExpressions(expression)) yield* nodesOf(child);
}

export function columnsIn(sql: string): string[] {
  return [...nodesOf(parseExpressionText(sql))].flatMap((node) => {
    if (node.kind === 'column') return [node.name];
    return node.kind === 'default' && node.column !== null ? [node.column.name] : [];
  });
}

export const mentions = (sql: string, column: string): boolean => columnsIn(sql).some((name) => sameName(name, column));

/** What one kind of stored expression may not hold, in the words of its errors. */
interface Rules {
  readonly clause: string;
  /** Null allows functions that are not deterministic. */
  readonly volatileFunction: ((owner: string, call: string) => MysqlError) | null;
  readonly disallowed: (owner: string) => MysqlError;
  readonly variable: (owner: string) => MysqlError;
  readonly autoIncrement: (owner: string) => MysqlError;
}

const GENERATED: Rules = {
  clause: 'generated column function',
  volatileFunction: generatedNamedFunctionNotAllowed,
  disallowed: generatedFunctionNotAllowed,
  variable: defaultHasVariable,
  autoIncrement: generatedRefersToAutoIncrement,
};

const DEFAULT: Rules = {
  clause: 'default value expression',
  volatileFunction: null,
  disallowed: defaultFunctionNotAllowed,
  variable: defaultHasVariable,
  autoIncrement: defaultRefersToAutoIncrement,
};

const CHECK: Rules = {
  clause: 'check constraint',
  volatileFunction: checkNamedFunctionNotAllowed,
  disallowed: checkFunctionNotAllowed,
  variable: checkHasVariable,
  autoIncrement: checkRefersToAutoIncrement,
};

const KEY_PART: Rules = {
  clause: 'functional index',
  volatileFunction: functionalIndexFunctionNotAllowed,
  disallowed: functionalIndexFunctionNotAllowed,
  variable: defaultHasVariable,
  autoIncrement: functionalIndexOnAutoIncrement,
};

const VARIABLE_KINDS = new Set<Expression['kind']>(['user-variable', 'system-variable', 'assign']);
const DISALLOWED_KINDS = new Set<Expression['kind']>([
  'parameter',
  'subquery',
  'exists',
  'in-subquery',
  'quantified',
  'match',
]);

function verify(
  sql: string,
  owner: string,
  rules: Rules,
  table: TableDefinition,
  session: Session,
): { type: SqlType; columns: readonly number[] } {
  const parsed = parseExpressionText(sql);
  for (const { kind } of nodesOf(parsed)) {
    if (VARIABLE_KINDS.has(kind)) throw rules.variable(owner);
    if (DISALLOWED_KINDS.has(kind)) throw rules.disallowed(owner);
  }
  const { expression, columns } = checkTableExpression(parsed, table, session, rules.clause);
  forEachNode(expression, (node) => {
    if (node.kind !== 'call') return;
    const { name, volatility, waits } = node.definition;
    if (waits) throw rules.disallowed(owner);
    if (volatility !== undefined && rules.volatileFunction !== null) throw rules.volatileFunction(owner, name);
  });
  if (columns.some((column) => table.columns[column].autoIncrement)) throw rules.autoIncrement(owner);
  return { type: expression.type, columns };
}

/** Generated columns and expression defaults are computed from left to right, so none may read a later one. */
export function verifyColumnExpressions(table: TableDefinition, session: Session): void {
  table.columns.forEach(({ name, generated, default: initial, visibility }, position) => {
    const readsAhead = (columns: readonly number[], isComputed: (column: ColumnDefinition) => boolean): boolean =>
      columns.some((column) => column >= position && isComputed(table.columns[column]));
    if (generated !== null && visibility !== 'hidden') {
      const { columns } = verify(generated.sql, name, GENERATED, table, session);
      if (readsAhead(columns, (column) => column.generated !== null)) throw generatedRefersForward();
    } else if (initial?.kind === 'expression') {
      const { columns } = verify(initial.sql, name, DEFAULT, table, session);
      if (readsAhead(columns, (column) => column.generated !== null || column.default?.kind === 'expression')) {
        throw defaultRefersForward(name);
      }
    }
  });
}

export function verifyCheck({ name, sql }: CheckDefinition, table: TableDefinition, session: Session): void {
  const missing = columnsIn(sql).find((column) => findNamed(table.columns, column) === undefined);
  if (missing !== undefined) throw checkRefersToUnknownColumn(name, missing);
  const { type } = verify(sql, name, CHECK, table, session);
  const { kind } = parseExpressionText(sql);
  if (type.kind !== 'integer' || (kind !== 'boolean' && (kind !== 'call' || type.length > 1)))
    throw checkNotBoolean(name);
}

/** The type of the hidden column behind a functional key part. */
export function keyPartType(sql: string, index: string, table: TableDefinition, session: Session): SqlType {
  if (parseExpressionText(sql).kind === 'column') throw functionalIndexOnColumn();
  const { type } = verify(sql, index, KEY_PART, table, session);
  if (type.kind === 'json') throw functionalIndexOnJson();
  if (isBlob(type)) throw functionalIndexOnBlob();
  return type.kind === 'string' ? varcharType(type.length, type.collation) : storableType(type);
}
