import { MysqlError } from '../../core/errors/mysql-error.ts';
import type { ResolvedStatement } from '../executor/executable.ts';
import type { Statement, StatementOf } from '../parser/ast/statement.ts';
import { resolveQuery } from '../resolver/queries.ts';
import { markUsedColumns } from '../resolver/references.ts';
import { Resolution } from '../resolver/resolution.ts';
import { type Environment, statementEnvironment } from '../resolver/scope.ts';
import type { Session } from '../session/session.ts';
import { resolveDelete } from './change/delete.ts';
import { resolveInsert } from './change/insert.ts';
import { resolveUpdate } from './change/update.ts';
import { resolveQueryStatement } from './query/select.ts';

/** The statements that go through the optimizer, and whose plans are cached. */
export type PlannedStatement = StatementOf<'query' | 'insert' | 'update' | 'delete'>;

export const isPlanned = (statement: Statement): statement is PlannedStatement =>
  statement.kind === 'query' ||
  statement.kind === 'insert' ||
  statement.kind === 'update' ||
  statement.kind === 'delete';

/** An error must not tell what is in a table, or whether it exists, to someone with no right to it. */
function refuseUnseenTables({ session, guardedTables }: Resolution, privilege: string): void {
  for (const [at, { database, name, definer, view }] of guardedTables.entries()) {
    if (view !== null || session.access.canSee(database, name)) continue;
    session.access.require([
      { privilege: at === 0 ? privilege : 'SELECT', database, table: name, columns: [], definer },
    ]);
  }
}

export function resolveWith(
  session: Session,
  liftsLiterals: boolean,
  privilege: string,
  resolve: (environment: Environment) => ResolvedStatement,
): ResolvedStatement {
  const resolution = new Resolution(session, resolveQuery);
  try {
    const resolved = resolve(statementEnvironment(resolution, liftsLiterals));
    markUsedColumns(resolved.query, resolved.expressions);
    return resolved;
  } catch (error) {
    if (error instanceof MysqlError) refuseUnseenTables(resolution, privilege);
    throw error;
  }
}

export function resolveStatement(
  statement: PlannedStatement,
  session: Session,
  liftsLiterals = false,
): ResolvedStatement {
  const privilege = statement.kind === 'query' ? 'SELECT' : statement.kind.toUpperCase();
  return resolveWith(session, liftsLiterals, privilege, (environment) => {
    switch (statement.kind) {
      case 'query':
        return resolveQueryStatement(statement, environment);
      case 'insert':
        return resolveInsert(statement, environment);
      case 'update':
        return resolveUpdate(statement, environment);
      case 'delete':
        return resolveDelete(statement, environment);
    }
  });
}
