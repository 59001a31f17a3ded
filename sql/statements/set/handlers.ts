/** SET in all its forms, and USE. */

import { transactionInProgress } from '../../../core/errors/administration.ts';
import type { Task } from '../../../core/fiber.ts';
import type { IsolationLevel } from '../../../engine/handler.ts';
import { storeUserVariable } from '../../functions/variables.ts';
import type { SetAssignment, SystemVariableAssignment, VariableScope } from '../../parser/ast/session.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import type { SetTransaction } from '../../parser/ast/transaction.ts';
import type { Outcome } from '../../session/result.ts';
import { NOTHING_CHANGED } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import type { Setting } from '../../system/variables/domains.ts';
import { parseSetting, requireVariable } from '../../system/variables/variables.ts';
import { chooseCollation } from '../ddl/column-type.ts';
import type { StatementHandlers } from '../handler.ts';
import { evaluate } from '../query/run.ts';
import type { PendingChange } from './system-variable.ts';
import { checkChange, evaluateSetting, resetPersisted } from './system-variable.ts';
import { selectDatabase } from './use.ts';

const NEXT_TRANSACTION_VARIABLES = new Set(['transaction_isolation', 'transaction_read_only']);

function changeAll(
  session: Session,
  scope: VariableScope,
  settings: Readonly<Record<string, Setting>>,
): PendingChange[] {
  return Object.entries(settings).map(([name, setting]) => checkChange(session, name, scope, setting));
}

function changeNextTransaction(
  { control }: Session,
  isolation: IsolationLevel | null,
  readOnly: boolean | null,
): PendingChange {
  if (control.open) throw transactionInProgress();
  return (): void => {
    control.nextIsolation = isolation ?? control.nextIsolation;
    control.nextReadOnly = readOnly ?? control.nextReadOnly;
  };
}

function* checkSystemVariable(
  { name, scope, bare, value }: SystemVariableAssignment,
  session: Session,
): Task<PendingChange> {
  const variable = requireVariable(name);
  const setting = yield* evaluateSetting(value, session);
  if (scope !== null || bare || setting === undefined || !NEXT_TRANSACTION_VARIABLES.has(variable.name)) {
    return checkChange(session, name, scope ?? 'session', setting);
  }
  // `SET @@transaction_isolation`, with no scope, is SET TRANSACTION.
  const parsed = parseSetting(variable, setting, undefined, () => {});
  return typeof parsed === 'boolean'
    ? changeNextTransaction(session, null, parsed)
    : changeNextTransaction(session, parsed as IsolationLevel, null);
}

function* checkAssignment(assignment: SetAssignment, session: Session): Task<PendingChange[]> {
  if (assignment.kind === 'system-variable') return [yield* checkSystemVariable(assignment, session)];
  if (assignment.kind === 'user-variable') {
    const value = yield* evaluate(assignment.value, session);
    return [(): void => storeUserVariable(assignment.name, value, session)];
  }
  const charset = assignment.charset ?? session.instance.globals.character_set_client.name;
  const { variables } = session;
  const collation =
    assignment.kind === 'names'
      ? chooseCollation(charset, assignment.collation, variables.collation_server, session)
      : variables.collation_database;
  return changeAll(session, 'session', {
    character_set_client: charset,
    character_set_results: charset,
    collation_connection: collation.name,
  });
}

function* applyChanges(changes: readonly PendingChange[]): Task<Outcome> {
  for (const change of changes) {
    const task = change();
    if (task) yield* task;
  }
  return NOTHING_CHANGED;
}

function* set({ assignments }: StatementOf<'set'>, session: Session): Task<Outcome> {
  const changes: PendingChange[] = [];
  for (const assignment of assignments) changes.push(...(yield* checkAssignment(assignment, session)));
  return yield* applyChanges(changes);
}

function setTransaction({ scope, isolation, readOnly }: SetTransaction, session: Session): Task<Outcome> {
  if (scope === null) return applyChanges([changeNextTransaction(session, isolation, readOnly)]);
  return applyChanges(
    changeAll(session, scope, {
      ...(isolation !== null && { transaction_isolation: isolation }),
      ...(readOnly !== null && { transaction_read_only: BigInt(readOnly) }),
    }),
  );
}

function use({ database }: StatementOf<'use'>, session: Session): Outcome {
  selectDatabase(session, database);
  return NOTHING_CHANGED;
}

export const setStatements: StatementHandlers = {
  set: { run: set },
  'set-transaction': { run: setTransaction },
  'reset-persist': { run: resetPersisted },
  use: { run: use },
};
