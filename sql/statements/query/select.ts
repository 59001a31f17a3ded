/** A query as a statement: its rows go to the client, or into variables. */

import { differentColumnCounts, moreThanOneRow, noData, undeclaredVariable } from '../../../core/errors/queries.ts';
import { END, type Task, WAIT } from '../../../core/fiber.ts';
import { decoded } from '../../../core/text/encoded-text.ts';
import type { ResolvedStatement, Runner } from '../../executor/executable.ts';
import type { Builder, RowIterator } from '../../executor/iterator.ts';
import { assignUserVariable } from '../../functions/variables.ts';
import type * as ast from '../../parser/ast/query.ts';
import type { Expression } from '../../resolver/expression.ts';
import type { Query } from '../../resolver/query.ts';
import type { Environment } from '../../resolver/scope.ts';
import { NOTHING_CHANGED, type Outcome, type ResultSink } from '../../session/result.ts';
import { writingFile } from '../load/outfile.ts';

const countsFoundRows = (query: Query): boolean =>
  query.kind === 'block' ? query.countsFoundRows : countsFoundRows(query.operands[0].query);

function* sendRows(
  query: Query,
  firstSlot: number,
  rows: RowIterator,
  { session, row, fiber }: Builder,
  sink: ResultSink,
): Task<null> {
  const limit = query.limit === null ? session.variables.sql_select_limit : Number.POSITIVE_INFINITY;
  const decodes = sink.takesEncodedText !== true;
  let sent = 0;
  rows.open();
  // An error in the first row then reaches the client with no result set before it.
  let step = limit === 0 ? END : rows.next();
  for (; step === WAIT; step = rows.next()) yield fiber.takeParked();
  sink.columns(query.resultColumns);
  for (; step !== END; step = sent < limit ? rows.next() : END) {
    if (decodes && step !== WAIT) for (const { slot } of query.outputs) row[slot] = decoded(row[slot]);
    const wait = step === WAIT ? fiber.takeParked() : sink.row(row, firstSlot);
    if (step !== WAIT) sent++;
    if (wait !== null) yield wait;
  }
  if (query.limit === null || !countsFoundRows(query)) session.foundRows = sent;
  return null;
}

function assignRow(assignments: readonly Expression[], rows: RowIterator, builder: Builder): Runner {
  const evaluators = assignments.map((assignment) => builder.value(assignment));
  return function* (): Task<Outcome> {
    let affectedRows = 0;
    rows.open();
    for (let step = rows.next(); step !== END; step = rows.next()) {
      if (step === WAIT) {
        yield builder.fiber.takeParked();
        continue;
      }
      if (++affectedRows > 1) throw moreThanOneRow();
      for (const assign of evaluators) assign();
    }
    if (affectedRows === 0) builder.session.warnOnly(noData());
    return { ...NOTHING_CHANGED, affectedRows };
  };
}

function resolveInto(
  into: Extract<ast.Into, { kind: 'variables' }>,
  query: Query,
  { resolution: { session }, variables }: Environment,
): Expression[] {
  if (into.targets.length !== query.outputs.length) throw differentColumnCounts();
  return into.targets.map((target, at) => {
    if (target.kind === 'user-variable') return assignUserVariable(target.name, query.outputs[at], session);
    const variable = variables?.findWritable(target);
    if (variable === undefined) throw undeclaredVariable(target.name);
    return variable.assignment(query.outputs[at]);
  });
}

export function resolveQueryStatement(
  { query: node, into }: ast.QueryStatement,
  environment: Environment,
): ResolvedStatement {
  const { resolution } = environment;
  const { query } = resolution.resolveQuery(node, environment, null);
  const assignments = into?.kind === 'variables' ? resolveInto(into, query, environment) : null;
  return {
    kind: 'query',
    resolution,
    query,
    expressions: [],
    targets: [],
    isStrict: false,
    build(plan, builder): Runner {
      if (assignments !== null) return assignRow(assignments, builder.build(plan.root), builder);
      const rows = builder.buildWithEncodedText(plan.root);
      const firstSlot = query.outputs[0].slot;
      const send: Runner = (sink) => sendRows(query, firstSlot, rows, builder, sink);
      return into === null || into.kind === 'variables'
        ? send
        : writingFile(into, query.resultColumns, send, builder.session);
    },
  };
}
