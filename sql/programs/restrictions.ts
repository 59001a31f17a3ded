/** What a stored program's body may not hold. It is checked when the program is created. */
import * as errors from '../../core/errors/programs.ts';
import { undeclaredVariable } from '../../core/errors/queries.ts';
import type { Statement } from '../parser/ast/statement.ts';
import type { Session } from '../session/session.ts';
import { ENDS_TRANSACTION, IS_DYNAMIC } from './activation.ts';
import type { BlockScope } from './block-scope.ts';

export type ProgramKind = 'procedure' | 'function' | 'trigger' | 'event';

const NEVER_ALLOWED = new Map<Statement['kind'], string>([
  ['use', 'USE'],
  ['lock-tables', 'LOCK'],
  ['unlock-tables', 'UNLOCK'],
  ['load-data', 'LOAD DATA'],
]);

const givesRows = (statement: Statement): boolean =>
  statement.kind === 'query' ? statement.into === null : /^(show|explain$)/.test(statement.kind);

export function checkStatement(statement: Statement, program: ProgramKind, scope: BlockScope, session: Session): void {
  const { kind } = statement;
  const forbidden = NEVER_ALLOWED.get(kind);
  if (forbidden !== undefined) throw errors.notAllowedInPrograms(forbidden);
  if (kind === 'create-routine') throw errors.createInsideProgram(statement.type.toUpperCase());
  if (kind === 'create-trigger' || kind === 'create-event') throw errors.createInsideProgram(kind.slice('create-'.length).toUpperCase());
  if (kind === 'alter-routine' || (kind === 'drop-program' && (statement.type === 'procedure' || statement.type === 'function'))) {
    throw errors.changeInsideProgram(statement.type.toUpperCase());
  }
  if (kind === 'signal' && statement.condition !== null && scope.condition(statement.condition).kind !== 'sqlstate') throw errors.signalNeedsSqlState();
  for (const target of kind === 'query' && statement.into?.kind === 'variables' ? statement.into.targets : []) {
    if (target.kind === 'column' && scope.findWritable(target) === undefined) throw undeclaredVariable(target.name);
  }
  if (program !== 'function' && program !== 'trigger') return;
  if (givesRows(statement)) throw errors.resultSetFromFunction(program);
  if (IS_DYNAMIC.test(kind)) throw errors.notAllowedInFunctions('Dynamic SQL');
  if (ENDS_TRANSACTION.test(kind) || session.dispatcher.compile(statement).commitsImplicitly) throw errors.commitInFunction();
}
