/** CREATE and DROP TRIGGER. */
import * as errors from '../../../core/errors/programs.ts';
import type { Task } from '../../../core/fiber.ts';
import { EXCLUSIVE } from '../../../engine/metadata-locks.ts';
import type { ColumnReference } from '../../parser/ast/expression.ts';
import type { CreateTrigger } from '../../parser/ast/program.ts';
import { findTrigger, TRIGGER, type TriggerDefinition, triggersIn } from '../../programs/definitions.ts';
import { Program } from '../../programs/program.ts';
import { TriggerRows } from '../../programs/triggers.ts';
import { NOTHING_CHANGED, type Outcome } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { nodesIn } from '../../system/definitions/view-query.ts';
import type { QualifiedName } from '../ddl/names.ts';
import { changeSchema, lockNames, requireBaseTable, requireOnDatabase, requireOnTable } from '../ddl/schema-change.ts';
import { excuse, lockProgram, newProgram, programName, requireTrustedCreator } from './create.ts';

/** Where among its siblings a new trigger goes. */
function positionOf({ order }: CreateTrigger, siblings: readonly TriggerDefinition[]): number {
  if (order === null) return siblings.length;
  const at = siblings.findIndex(({ name }) => name === order.trigger);
  if (at < 0) throw errors.noTriggerToFollow(order.trigger);
  return order.position === 'follows' ? at + 1 : at;
}

export function* createTrigger(statement: CreateTrigger, session: Session): Task<Outcome> {
  const { dictionary } = session.instance.engine;
  const { timing, event } = statement;
  const name = programName(statement.name, session);
  const tableName = { database: statement.table.database ?? name.database, name: statement.table.name };
  if (tableName.database !== name.database) throw errors.triggerInWrongDatabase();
  requireOnTable(session, tableName, 'TRIGGER');
  requireTrustedCreator(session);
  if (session.temporaryTables.find(tableName.database, tableName.name))
    throw errors.triggerOnTemporaryTable(tableName.name);
  yield* lockProgram(session, 'trigger', name);
  yield* lockNames(session, [tableName], EXCLUSIVE);
  const table = requireBaseTable(session, tableName).definition;
  if (findTrigger(dictionary, name.database, name.name) !== undefined)
    return excuse(errors.triggerExists(), statement.ifNotExists, session);

  const trigger: TriggerDefinition = {
    ...newProgram(name, statement.body, statement.definer, session),
    timing,
    event,
    table: table.name,
    order: 0,
  };
  const rows = new TriggerRows(trigger, table, session);
  // Compiling the body finds its faults, except for the columns of NEW and OLD, which are resolved at the first run.
  new Program('trigger', trigger, { rows }, session);
  for (const node of nodesIn(statement.body.statement))
    if (node.kind === 'column') rows.find(node as unknown as ColumnReference);
  const siblings = triggersIn(dictionary, name.database, table.name).filter(
    (other) => other.timing === timing && other.event === event,
  );
  const chain = siblings.toSpliced(positionOf(statement, siblings), 0, trigger);
  yield* changeSchema(session, (change) => {
    for (const [order, each] of chain.entries())
      change.putObject({ kind: TRIGGER, database: each.database, name: each.name, body: { ...each, order } });
  });
  return NOTHING_CHANGED;
}

export function* dropTrigger(name: QualifiedName, ifExists: boolean, session: Session): Task<Outcome> {
  const { dictionary } = session.instance.engine;
  const { database } = name;
  if (!session.access.canSee(database, null)) requireOnDatabase(session, database, 'TRIGGER');
  yield* lockProgram(session, 'trigger', name);
  const trigger = findTrigger(dictionary, database, name.name);
  if (trigger === undefined) return excuse(errors.noSuchTrigger(), ifExists, session);
  requireOnTable(session, { database, name: trigger.table }, 'TRIGGER');
  yield* lockNames(session, [{ database, name: trigger.table }], EXCLUSIVE);
  yield* changeSchema(session, (change) => change.removeObject(TRIGGER, database, name.name));
  return NOTHING_CHANGED;
}
