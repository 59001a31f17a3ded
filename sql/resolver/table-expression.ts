/** Expressions that belong to a table's definition: generated columns, defaults and CHECK constraints. */
import { notSupported } from '../../core/errors/mysql-error.ts';
import { UTF8MB4 } from '../../core/text/charsets.ts';
import { collationNamed, defaultCollation } from '../../core/text/collations.ts';
import type { TableDefinition } from '../../engine/schema.ts';
import type * as ast from '../parser/ast/expression.ts';
import type { Session } from '../session/session.ts';
import type { Expression } from './expression.ts';
import { resolveValue } from './expressions.ts';
import { Resolution } from './resolution.ts';
import { namespaceOf, Scope, ScopeTable, statementEnvironment } from './scope.ts';
import { sourceColumns } from './stored-table.ts';
import { slotsRead } from './walk.ts';

/** A scope in which column `c` is in slot `c`. Its literals do not depend on the session, since every session must agree. */
export function definitionScope(definition: TableDefinition, session: Session): Scope {
  const resolution = new Resolution(session, () => {
    throw notSupported("a subquery in a table's definition");
  });
  const own = collationNamed(definition.collation);
  const literalCollation = own.charset === UTF8MB4 ? own : defaultCollation(UTF8MB4);
  const scope = new Scope(
    { ...statementEnvironment(resolution, false), variables: null, literalCharset: UTF8MB4, literalCollation },
    null,
    false,
  );
  // A row is tested before NOT NULL is.
  const columns = sourceColumns(definition.columns, true);
  const table = new ScopeTable(definition.name, definition.database, definition.name);
  table.expose({
    kind: 'values',
    alias: definition.name,
    columns,
    firstSlot: resolution.newSlots(columns.length),
    used: new Set(),
    rows: [],
  });
  scope.names = namespaceOf(table);
  return scope;
}

/** Resolves one that is being defined, and lists the columns that it reads. `clause` names the place in errors. */
export function checkTableExpression(
  node: ast.Expression,
  definition: TableDefinition,
  session: Session,
  clause: string,
): { expression: Expression; columns: number[] } {
  const scope = definitionScope(definition, session);
  scope.placeName = clause;
  const expression = resolveValue(node, scope);
  return { expression, columns: [...slotsRead([expression])] };
}
