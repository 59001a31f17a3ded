/** Fills a table that DDL has just made: from the table that it replaces, or from a query. */

import { invalidUseOfNull } from '../../../core/errors/changes.ts';
import { END, type Task, WAIT } from '../../../core/fiber.ts';
import { assigner } from '../../../core/types/assign.ts';
import { sameType } from '../../../core/types/types.ts';
import type { Row, Value } from '../../../core/value.ts';
import type { Table } from '../../../engine/handler.ts';
import { EVERY_KEY } from '../../../engine/handler.ts';
import { openStatement, type ResolvedStatement, type Runner } from '../../executor/executable.ts';
import type * as ast from '../../parser/ast/query.ts';
import { defaultValue } from '../../resolver/defaults.ts';
import { DISCARD_ROWS, NOTHING_CHANGED, type Outcome } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { resolveWith } from '../resolve.ts';
import { Faults } from './ignore.ts';
import { insertRows } from './insert-rows.ts';
import { Inserter } from './inserter.ts';
import { allColumns, blankRow } from './key-lookup.ts';
import { ROW_WRITE_COST, RowWriter } from './row-writer.ts';

/** Gives one column of the copy from a row of the original, or null if the inserter will. */
function copier(
  from: Table,
  to: Table,
  position: number,
  origin: number | null,
  session: Session,
): ((row: Row) => Value) | null {
  const column = to.definition.columns[position];
  if (column.generated !== null) return null;
  if (origin === null) return column.default === null && !column.autoIncrement ? () => defaultValue(column) : null;
  const { type } = from.definition.columns[origin];
  const convert = sameType(type, column.type) ? (value: Value): Value => value : assigner(type, column, session);
  return (row) => {
    const value = row[origin];
    if (value === null && !column.nullable && !column.autoIncrement && session.abortsOnWarning)
      throw invalidUseOfNull();
    return value === null ? null : convert(value);
  };
}

/** `origins` gives, for each column of `to`, its position in `from`. Returns the number of rows. */
export function* copyRows(
  from: Table,
  to: Table,
  origins: readonly (number | null)[],
  session: Session,
  options: { readonly checkForeignKeys: boolean },
): Task<number> {
  const { fiber, transaction, variables } = session;
  const copiers = origins.flatMap((origin, column) => {
    const copy = copier(from, to, column, origin, session);
    return copy === null ? [] : { column, copy };
  });
  const writer = new RowWriter(to, session, true);
  const inserter = new Inserter(
    {
      writer,
      given: copiers.map(({ column }) => column),
      rowCount: null,
      faults: new Faults(false, session),
      onDuplicate: 'refuse',
      viewCheck: null,
    },
    session,
  );
  // A zero in a column that was already AUTO_INCREMENT is a value, not a request for one.
  inserter.keepsZeroIds = origins.some(
    (origin, column) =>
      origin !== null && to.definition.columns[column].autoIncrement && from.definition.columns[origin].autoIncrement,
  );
  function* scan(table: Table, visit: (row: Row) => Task<void> | null): Task<number> {
    const row = blankRow(table);
    const cursor = table.openCursor(transaction, {
      index: table.indexes[0],
      row,
      firstSlot: 0,
      columns: allColumns(table),
      lock: null,
      backward: false,
    });
    let count = 0;
    cursor.seekRange(EVERY_KEY);
    for (let step = cursor.next(); step !== END; step = cursor.next()) {
      if (step === WAIT) {
        yield fiber.takeParked();
        continue;
      }
      count++;
      const rest = visit(row);
      if (rest !== null) yield* rest;
      fiber.spend(ROW_WRITE_COST);
    }
    return count;
  }
  // A prepared transaction, or one that recovery is still undoing, has changed rows but holds no metadata lock.
  yield* transaction.lockWholeTable(from, 'shared');
  session.abortsOnWarning = session.sqlMode.strict;
  inserter.begin();
  const count = yield* scan(from, (row) => {
    inserter.beginRow();
    for (const { column, copy } of copiers) inserter.row[column] = copy(row);
    return inserter.store();
  });
  // Only now, since a row's parent may come after it in the same table.
  if (options.checkForeignKeys && variables.foreign_key_checks) {
    const checker = new RowWriter(to, session);
    yield* scan(to, (row) => checker.checkParents(null, row));
  }
  session.abortsOnWarning = false;
  return count;
}

/** CREATE TABLE ... SELECT. */
export function* insertFromQuery(
  table: Table,
  columnNames: readonly string[],
  node: ast.Query,
  session: Session,
  onDuplicate: 'error' | 'ignore' | 'replace',
): Task<Outcome> {
  const given = columnNames.map((name) =>
    table.definition.columns.findIndex((column) => column.name.toLowerCase() === name.toLowerCase()),
  );
  const faults = new Faults(onDuplicate === 'ignore', session);
  const resolve = (): ResolvedStatement =>
    resolveWith(session, false, 'SELECT', (environment) => {
      const { resolution } = environment;
      const { query } = resolution.resolveQuery(node, environment, null);
      return {
        kind: 'insert',
        resolution,
        query,
        expressions: [],
        targets: [],
        isStrict: !faults.ignores,
        build(plan, builder): Runner {
          const writer = new RowWriter(table, session);
          const inserter = new Inserter(
            {
              writer,
              given,
              rowCount: null,
              faults,
              onDuplicate: onDuplicate === 'replace' ? 'replace' : 'refuse',
              viewCheck: null,
            },
            session,
          );
          return insertRows(builder.build(plan.root), query.outputs, given, inserter, builder);
        },
      };
    });
  const executable = yield* openStatement(resolve, session);
  return (yield* executable.execute(DISCARD_ROWS)) ?? NOTHING_CHANGED;
}
