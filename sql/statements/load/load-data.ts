/** LOAD DATA: resolves its columns, variables and SET clause, as for an INSERT. */

import { present } from '../../../core/assert.ts';
import { changesSeveralTablesOfView } from '../../../core/errors/changes.ts';
import type { Task } from '../../../core/fiber.ts';
import { charsetNamed } from '../../../core/text/charsets.ts';
import { defaultCollation } from '../../../core/text/collations.ts';
import { blobType } from '../../../core/types/types.ts';
import type { ResolvedStatement, Runner } from '../../executor/executable.ts';
import { openStatement } from '../../executor/executable.ts';
import { markAssigned, storeUserVariable } from '../../functions/variables.ts';
import type { LoadData } from '../../parser/ast/dml.ts';
import { resolveFrom } from '../../resolver/from.ts';
import { type Environment, Scope } from '../../resolver/scope.ts';
import {
  claimTarget,
  qualifiedName,
  refuseTargetInSubquery,
  resolveTargetColumn,
  targetOfTable,
  viewChecks,
} from '../../resolver/targets.ts';
import type { Outcome } from '../../session/result.ts';
import type { Assignment } from '../change/assignments.ts';
import { resolveAssignedValue, ViewCheck, valuesOf } from '../change/assignments.ts';
import { useRelatedTables } from '../change/foreign-keys.ts';
import { Faults } from '../change/ignore.ts';
import { resolveInsertColumns } from '../change/insert.ts';
import { Inserter } from '../change/inserter.ts';
import { RowWriter } from '../change/row-writer.ts';
import type { StatementHandlers } from '../handler.ts';
import { resolveWith } from '../resolve.ts';
import { isVariable, loadRows } from './load-rows.ts';

function resolveLoad(node: LoadData, environment: Environment): ResolvedStatement {
  const { resolution } = environment;
  const { session } = resolution;
  const scope = new Scope(environment, null, false);
  resolveFrom({ kind: 'table', table: node.table, alias: null, indexHints: [] }, scope);
  const named = node.targets?.filter((each) => each.kind === 'column') ?? [];
  const { target, columns } = resolveInsertColumns(
    named.length > 0 ? named : null,
    node.targets && named.length,
    scope,
  );
  const unplaced = [...columns];
  const destinations =
    node.targets?.map((each) => (each.kind === 'column' ? present(unplaced.shift(), 'a column') : each)) ?? columns;
  if (node.onDuplicate === 'replace')
    for (const table of targetOfTable(target.path[0], 'DELETE').path) table.usePrivilege('DELETE', null);

  const charset =
    node.format.charset === null ? session.variables.character_set_database : charsetNamed(node.format.charset);
  const type = blobType('longtext', defaultCollation(charset));
  // An expression takes a variable's type when it is resolved, and the variable's value anew for each row.
  for (const { name } of destinations.filter(isVariable)) {
    storeUserVariable(name, { type, value: null }, session);
    markAssigned(name, session);
  }
  scope.clause = 'field list';
  const assignments = node.assignments.map(({ column, value }): Assignment => {
    const assigned = resolveTargetColumn(column, scope, 'INSERT');
    if (assigned.source !== target.source) throw changesSeveralTablesOfView(qualifiedName(target.path[0]));
    return { ...assigned, value: resolveAssignedValue(assigned, value, scope) };
  });
  refuseTargetInSubquery(target, resolution);
  const checks = viewChecks(target.path[0]);
  claimTarget(target);
  useRelatedTables(target.source.table, resolution);

  // The client cannot be stopped halfway through its file, so LOCAL skips bad rows as IGNORE does.
  const faults = new Faults(node.onDuplicate === 'ignore' || node.local, session);
  const writer = new RowWriter(target.source.table, session);
  return {
    kind: 'insert',
    resolution,
    query: null,
    targets: [target.source],
    isStrict: !faults.ignores,
    expressions: [...valuesOf(assignments), ...checks],
    build(_plan, builder): Runner {
      builder.afterExecution(() => writer.endExecution());
      const given = [...columns, ...assignments].map(({ column }) => column);
      const onDuplicate = node.onDuplicate === 'replace' ? 'replace' : 'refuse';
      const inserter = new Inserter(
        { writer, given, rowCount: null, faults, onDuplicate, viewCheck: ViewCheck.of(target, checks, builder) },
        session,
      );
      return loadRows({ node, destinations, assignments, type }, target.source, inserter, writer.rules, builder);
    },
  };
}

export const loadStatements: StatementHandlers = {
  'load-data': {
    *run(node, session, sink): Task<Outcome | null> {
      const resolve = (): ResolvedStatement =>
        resolveWith(session, false, 'INSERT', (environment) => resolveLoad(node, environment));
      return yield* (yield* openStatement(resolve, session)).execute(sink);
    },
  },
};
