/** What a stored program's body may not hold. It is checked when the program is created. */
import * as errors from '../../core/errors/programs.ts';
import { undeclaredVariable } from '../../core/errors/queries.ts';
import type { SetAssignment } from '../parser/ast/session.ts';
import type { Statement } from '../parser/ast/statement.ts';
import type { Session } from '../session/session.ts';
import type { CompiledStatement } from '../statements/dispatcher.ts';
import type { BlockScope } from './block-scope.ts';

export type ProgramKind = 'procedure' | 'function' | 'trigger' | 'event';

const ENDS_TRANSACTION = /^(begin|commit|rollback|xa-.*)$/;
const IS_DYNAMIC = /^(prepare|execute|deallocate)$/;

const NEVER_ALLOWED = new Map<Statement['kind'], string>([
  ['use', 'USE'],
  ['lock-tables', 'LOCK'],
  ['unlock-tables', 'UNLOCK'],
  ['load-data', 'LOAD DATA'],
]);

const givesRows = (statement: Statement): boolean =>
  statement.kind === 'query'
    ? statement.into === null
    : /^(show|explain$|(analyze|check|checksum|optimize|repair)-table$)/.test(statement.kind);

const setsAutocommit = (assignment: SetAssignment): boolean =>
  assignment.kind === 'system-variable' && assignment.name === 'autocommit';

export function checkStatement(statement: Statement, program: ProgramKind, scope: BlockScope, session: Session): void {
  const { kind } = statement;
  const forbidden = NEVER_ALLOWED.get(kind);
  if (forbidden !== undefined) throw errors.notAllowedInPrograms(forbidden);
  if (kind === 'create-routine') throw errors.createInsideProgram(statement.type.toUpperCase());
  if (kind === 'create-trigger' || kind === 'create-event')
    throw errors.createInsideProgram(kind.slice('create-'.length).toUpperCase());
  if (
    kind === 'alter-routine' ||
    (kind === 'drop-program' && (statement.type === 'procedure' || statement.type === 'function'))
  ) {
    throw errors.changeInsideProgram(statement.type.toUpperCase());
  }
  if (kind === 'signal' && statement.condition !== null && scope.condition(statement.condition).kind !== 'sqlstate')
    throw errors.signalNeedsSqlState();
  for (const target of kind === 'query' && statement.into?.kind === 'variables' ? statement.into.targets : []) {
    if (target.kind === 'column' && scope.findWritable(target) === undefined) throw undeclaredVariable(target.name);
  }
  if (program !== 'function' && program !== 'trigger') return;
  if (givesRows(statement)) throw errors.resultSetFromFunction(program);
  checkPartOfStatement(session.dispatcher.compile(statement));
}

/** What a function or a trigger may not do, even through a procedure, since it runs inside another statement. */
export function checkPartOfStatement({ statement, commitsImplicitly }: CompiledStatement): void {
  const { kind } = statement;
  if (IS_DYNAMIC.test(kind)) throw errors.notAllowedInFunctions('Dynamic SQL');
  if (kind.startsWith('flush')) throw errors.notAllowedInFunctions('FLUSH');
  if (kind.startsWith('reset')) throw errors.notAllowedInFunctions('RESET');
  if (kind === 'set' && statement.assignments.some(setsAutocommit)) throw errors.autocommitInFunction();
  if (commitsImplicitly || ENDS_TRANSACTION.test(kind)) throw errors.commitInFunction();
}
