/** ANALYZE TABLE … UPDATE HISTOGRAM and DROP HISTOGRAM. A column's troubles are rows of the result, not errors. */

import { present } from '../../../core/assert.ts';
import { valueOutOfRange } from '../../../core/errors/functions.ts';
import { duplicateColumn } from '../../../core/errors/queries.ts';
import type { Task } from '../../../core/fiber.ts';
import type { Table } from '../../../engine/handler.ts';
import { buildHistogram, type Histogram } from '../../optimizer/statistics/histogram.ts';
import { HistogramStore } from '../../optimizer/statistics/histogram-store.ts';
import { sampleTable } from '../../optimizer/statistics/sample.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import type { ResultSink } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { PHRASE, WORD } from '../../system/views/define.ts';
import { qualify, repeatedName, sameName } from '../ddl/names.ts';
import { changeSchema, loggedStatement, requireOnTable, tableKey } from '../ddl/schema-change.ts';
import { sendRows } from '../show/rows.ts';

const DEFAULT_BUCKETS = 100;
const MOST_BUCKETS = 1024;

type Message = readonly [type: string, text: string];

export function* changeHistograms(statement: StatementOf<'histogram'>, session: Session, sink: ResultSink): Task<null> {
  const name = qualify(statement.table, session);
  const buckets = statement.buckets ?? DEFAULT_BUCKETS;
  if (buckets < 1 || buckets > MOST_BUCKETS) throw valueOutOfRange('Number of buckets', 'ANALYZE TABLE');
  const repeated = repeatedName(statement.columns);
  if (repeated !== undefined) throw duplicateColumn(repeated);
  requireOnTable(session, name, 'SELECT', 'INSERT');
  session.control.enter(true);
  yield* session.control.lockTables([{ key: tableKey(session, name), alias: name.name, mode: 'read', named: true }]);

  const table = session.findTable(name.database, name.name);
  const path = `${name.database}.${name.name}`;
  let messages: Message[];
  if (table === undefined) messages = [['Error', `Table '${path}' doesn't exist`]];
  else if (table.definition.temporary)
    messages = [['Error', 'Cannot create histogram statistics for a temporary table.']];
  else messages = yield* change(statement, table, buckets, session);
  const rows = messages.map((message) => [path, 'histogram', ...message]);
  return yield* sendRows(sink, { Table: PHRASE, Op: WORD, Msg_type: WORD, Msg_text: PHRASE }, rows);
}

function* change(
  { action, columns, local }: StatementOf<'histogram'>,
  table: Table,
  buckets: number,
  session: Session,
): Task<Message[]> {
  const { definition } = table;
  const store = session.instance.components.get(HistogramStore);
  const positions = columns.map((name) =>
    definition.columns.findIndex((each) => each.visibility !== 'hidden' && sameName(each.name, name)),
  );
  const reasons = positions.map((position, at) => whyNot(table, position, columns[at]));
  const wanted = positions.filter((_, at) => reasons[at] === null).sort((left, right) => left - right);
  const sample = action === 'update' && wanted.length > 0 ? yield* sampleTable(table, wanted, session) : null;

  const histograms = new Map<number, Histogram>(store.of(table));
  const messages = positions.map((position, at): Message => {
    const name = columns[at];
    if (action === 'drop') {
      return histograms.delete(position)
        ? ['status', `Histogram statistics removed for column '${name}'.`]
        : ['Error', `No histogram statistics found for column '${name}'.`];
    }
    const reason = reasons[at];
    if (reason !== null) return ['Error', reason];
    const { type } = definition.columns[position];
    const now = session.instance.clock.now();
    histograms.set(position, buildHistogram(present(sample, 'the sample'), position, type, buckets, now));
    return ['status', `Histogram statistics created for column '${name}'.`];
  });
  if (messages.some(([type]) => type === 'status')) {
    yield* changeSchema(
      session,
      (schema) => store.replace(table, histograms, schema),
      local ? null : loggedStatement(session),
    );
  }
  return messages;
}

function whyNot({ definition, indexes }: Table, position: number, name: string): string | null {
  if (position < 0) return `The column '${name}' does not exist.`;
  if (definition.columns[position].type.kind === 'json') return `The column '${name}' has an unsupported data type.`;
  const isKey = indexes.some(
    ({ unique, declaredPartCount, parts }) => unique && declaredPartCount === 1 && parts[0].column === position,
  );
  return isKey ? `The column '${name}' is covered by a single-part unique index.` : null;
}
