/** CHECK, ANALYZE, OPTIMIZE, REPAIR and CHECKSUM TABLE. A table's troubles are rows of the result, not errors. */

import { createHash } from 'node:crypto';
import { present } from '../../../core/assert.ts';
import { MysqlError } from '../../../core/errors/mysql-error.ts';
import { noSuchTable } from '../../../core/errors/queries.ts';
import { wrongObject } from '../../../core/errors/schema.ts';
import type { Task } from '../../../core/fiber.ts';
import { END, WAIT } from '../../../core/fiber.ts';
import type { Row } from '../../../core/value.ts';
import type { Table } from '../../../engine/handler.ts';
import { EVERY_KEY } from '../../../engine/handler.ts';
import type { TableName } from '../../parser/ast/query.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import type { ResultSink } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { COUNT, PHRASE, WORD } from '../../system/views/define.ts';
import type { Relation } from '../../system/views/relations.ts';
import { findRelation, inspectView } from '../../system/views/relations.ts';
import { rebuildTable } from '../ddl/alter-table.ts';
import type { QualifiedName } from '../ddl/names.ts';
import { qualify } from '../ddl/names.ts';
import { requireOnTable, tableKey } from '../ddl/schema-change.ts';
import { sendRows } from '../show/rows.ts';

type Message = readonly [type: string, text: string];

const OK: Message = ['status', 'OK'];
const FAILED: Message = ['status', 'Operation failed'];
const CORRUPT: Message = ['error', 'Corrupt'];

interface Operation {
  readonly name: string;
  readonly privileges: readonly string[];
  onTable(table: Table, session: Session): Task<Message[]> | Message[];
  onView?(view: QualifiedName, session: Session): Message[];
}

function* openForMaintenance(name: QualifiedName, session: Session): Task<Relation | undefined> {
  session.control.enter(false);
  if (session.temporaryTables.find(name.database, name.name) === undefined) {
    yield* session.control.lockTables([{ key: tableKey(session, name), alias: name.name, mode: 'read', named: true }]);
  }
  return findRelation(session, name);
}

function* maintainOne(operation: Operation, name: QualifiedName, session: Session): Task<Message[]> {
  const relation = yield* openForMaintenance(name, session);
  if (relation === undefined) return [['Error', noSuchTable(name.database, name.name).message], FAILED];
  if (relation.kind === 'view' && operation.onView) return operation.onView(name, session);
  if (relation.kind !== 'table')
    return [['Error', wrongObject(name.database, name.name, 'BASE TABLE').message], FAILED];
  const result = operation.onTable(relation.table, session);
  return Array.isArray(result) ? result : yield* result;
}

function allowedNames(tables: readonly TableName[], privileges: readonly string[], session: Session): QualifiedName[] {
  const names = tables.map((table) => qualify(table, session));
  for (const name of names) {
    if (session.temporaryTables.find(name.database, name.name) === undefined)
      requireOnTable(session, name, ...privileges);
  }
  return names;
}

const maintain = (operation: Operation) =>
  function* ({ tables }: { readonly tables: readonly TableName[] }, session: Session, sink: ResultSink): Task<null> {
    const rows: Row[] = [];
    for (const name of allowedNames(tables, operation.privileges, session)) {
      const messages = yield* maintainOne(operation, name, session);
      rows.push(...messages.map((message) => [`${name.database}.${name.name}`, operation.name, ...message]));
      yield* session.control.commit();
    }
    return yield* sendRows(sink, { Table: PHRASE, Op: WORD, Msg_type: WORD, Msg_text: PHRASE }, rows);
  };

export const checkTables = maintain({
  name: 'check',
  privileges: ['SELECT'],
  *onTable(table: Table, session: Session): Task<Message[]> {
    const faults = yield* session.instance.engine.checkTable(session.transaction, table);
    return [...faults.map((fault): Message => ['Warning', fault]), faults.length === 0 ? OK : CORRUPT];
  },
  onView(view: QualifiedName, session: Session): Message[] {
    const found = inspectView(view, session);
    return found instanceof MysqlError ? [['Error', found.message], CORRUPT] : [OK];
  },
});

export const analyzeTables = maintain({
  name: 'analyze',
  privileges: ['SELECT', 'INSERT'],
  *onTable(table: Table, session: Session): Task<Message[]> {
    yield* session.instance.engine.analyzeTable(session, table);
    return [OK];
  },
});

export const optimizeTables = maintain({
  name: 'optimize',
  privileges: ['SELECT', 'INSERT'],
  *onTable({ definition }: Table, session: Session): Task<Message[]> {
    yield* rebuildTable(definition, session);
    const rebuilt = present(session.findTable(definition.database, definition.name), 'the rebuilt table');
    yield* session.instance.engine.analyzeTable(session, rebuilt);
    return [['note', 'Table does not support optimize, doing recreate + analyze instead'], OK];
  },
});

export const repairTables = maintain({
  name: 'repair',
  privileges: ['SELECT', 'INSERT'],
  onTable: (): Message[] => [['note', "The storage engine for the table doesn't support repair"]],
});

/** The sum of the rows' hashes, so that their order does not matter. */
function* checksumOf(table: Table, session: Session): Task<number> {
  const columns = table.definition.columns.flatMap(({ visibility }, position) =>
    visibility === 'hidden' ? [] : [position],
  );
  const row: Row = [];
  const cursor = table.openCursor(session.transaction, {
    index: table.indexes[0],
    row,
    firstSlot: 0,
    columns,
    lock: null,
    backward: false,
  });
  cursor.seekRange(EVERY_KEY);
  let sum = 0;
  for (let step = cursor.next(); step !== END; step = cursor.next()) {
    if (step === WAIT) yield session.fiber.takeParked();
    else {
      const text = JSON.stringify(columns.map((column) => row[column]?.toString()));
      sum = (sum + createHash('sha1').update(text).digest().readUInt32LE()) >>> 0;
    }
  }
  return sum;
}

export function* checksumTables(
  { tables, quick }: StatementOf<'checksum-table'>,
  session: Session,
  sink: ResultSink,
): Task<null> {
  const rows: Row[] = [];
  for (const name of allowedNames(tables, ['SELECT'], session)) {
    const relation = yield* openForMaintenance(name, session);
    if (relation === undefined) session.warnOnly(noSuchTable(name.database, name.name));
    rows.push([
      `${name.database}.${name.name}`,
      relation?.kind === 'table' && !quick ? yield* checksumOf(relation.table, session) : null,
    ]);
  }
  return yield* sendRows(sink, { Table: PHRASE, Checksum: COUNT }, rows);
}
