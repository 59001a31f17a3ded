import { MysqlError, notSupported } from '../../../core/errors/mysql-error.ts';
import { explainLacksPrivileges, rewrittenQuery } from '../../../core/errors/optimizer.ts';
import type { Task } from '../../../core/fiber.ts';
import type { Table } from '../../../engine/handler.ts';
import { type Executable, openStatement } from '../../executor/executable.ts';
import { optimize } from '../../optimizer/optimize.ts';
import type { Plan } from '../../optimizer/plan.ts';
import { QueryPrinter } from '../../optimizer/print/query.ts';
import { HypotheticalIndexes } from '../../optimizer/statistics/hypothetical.ts';
import { type SampledIndex, supposing } from '../../optimizer/statistics/sampled-index.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import { findView } from '../../resolver/view.ts';
import type { ResultSink } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { LONG_TEXT } from '../../system/views/define.ts';
import { resolveStatement } from '../resolve.ts';
import { sendRows } from '../show/rows.ts';
import { ADVICE_COLUMNS, advise, type Supposed } from './advice.ts';
import type { Explanation } from './explanation.ts';
import { explainAsJson } from './json.ts';
import { explainLocks } from './locks.ts';
import { measure } from './measure.ts';
import { TABULAR_COLUMNS, tabularRows } from './tabular.ts';
import { explainAsTree } from './tree.ts';

export function* explain(written: StatementOf<'explain'>, session: Session, sink: ResultSink): Task<null> {
  const { statement, format, analyze } = written;
  if (analyze && (format ?? 'tree') !== 'tree')
    throw notSupported(`EXPLAIN ANALYZE with ${format?.toUpperCase()} format`);
  if (analyze && (statement.kind !== 'query' || statement.into !== null))
    throw notSupported('EXPLAIN ANALYZE of a statement that has effects');
  if (format === 'locks') return yield* explainLocks(written, session, sink);
  const executable = yield* openStatement(() => resolveStatement(statement, session), session);
  const sendText = (text: string): Task<null> => sendRows(sink, { EXPLAIN: LONG_TEXT }, [[text]]);
  try {
    requireSightOfViews(executable, session);
    const supposed: Supposed = analyze ? new Map() : yield* hypotheticalIndexes(executable, session);
    const plan = yield* planWith(supposed, executable);
    const isReplace = statement.kind === 'insert' && statement.replace;
    const verb = isReplace ? 'REPLACE' : statement.kind === 'query' ? 'SELECT' : statement.kind.toUpperCase();
    const explanation: Explanation = { executable, plan, verb };
    if (analyze) return yield* sendText(explainAsTree(explanation, yield* measure(explanation)));
    if (format === 'tree') return yield* sendText(explainAsTree(explanation, null));
    if (format === 'advice') {
      const advice = yield* advise(plan, supposed, (indexes) => planWith(indexes, executable), session);
      return yield* sendRows(sink, ADVICE_COLUMNS, advice);
    }
    if (statement.kind === 'query' && plan.report !== null) {
      session.note(rewrittenQuery(new QueryPrinter(plan, executable.context).report(plan.report)));
    }
    return yield* format === 'json'
      ? sendText(explainAsJson(explanation))
      : sendRows(sink, TABULAR_COLUMNS, tabularRows(explanation));
  } finally {
    executable.context.endExecution();
  }
}

function planWith(indexes: Supposed, { statement, context }: Executable): Task<Plan> {
  const supposed = new Map([...indexes].map(([table, sampled]) => [table, supposing(table, sampled)]));
  return optimize(statement.query, statement.expressions, context, {
    statement: statement.kind,
    explains: true,
    supposed,
  });
}

function* hypotheticalIndexes({ statement }: Executable, session: Session): Task<Supposed> {
  const found = new Map<Table, SampledIndex[]>();
  const indexes = session.components.get(HypotheticalIndexes);
  for (const { source } of statement.resolution.tableReads) {
    const sampled = yield* indexes.of(source.table);
    if (sampled.length > 0) found.set(source.table, sampled);
  }
  return found;
}

/** A plan shows a view's definition and its tables, so it takes SHOW VIEW, and one's own right to those tables. */
function requireSightOfViews({ statement: { resolution } }: Executable, session: Session): void {
  const { dictionary } = session.instance.engine;
  const views = resolution.guardedTables.filter(
    ({ database, name }) => findView(dictionary, database, name) !== undefined,
  );
  if (views.length === 0) return;
  try {
    session.access.require([
      ...views.map(({ database, name }) => ({
        privilege: 'SHOW VIEW',
        database,
        table: name,
        columns: null,
        definer: null,
      })),
      ...resolution.privilegeNeeds().map((need) => ({ ...need, definer: null })),
    ]);
  } catch (error) {
    throw error instanceof MysqlError ? explainLacksPrivileges() : error;
  }
}
