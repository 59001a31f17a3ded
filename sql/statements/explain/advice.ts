/**
 * EXPLAIN FORMAT=ADVICE. It makes candidate indexes from the columns that the statement searches, joins and sorts by,
 * plans the statement with each as a hypothetical index, keeps the one that saves most, and goes on while another helps.
 */

import type { Task } from '../../../core/fiber.ts';
import { doubleType, isBlob } from '../../../core/types/types.ts';
import type { Row } from '../../../core/value.ts';
import type { Table } from '../../../engine/handler.ts';
import type { IndexDefinition, KeyPart } from '../../../engine/schema.ts';
import { isWithin, type JoinGraph, type JoinTable } from '../../optimizer/graph/join-graph.ts';
import type { Plan } from '../../optimizer/plan.ts';
import { type QueryReport, reportsWithin, runsRepeatedly, type SubqueryReport } from '../../optimizer/report.ts';
import { SampledIndex, sampleForIndexes } from '../../optimizer/statistics/sampled-index.ts';
import { partLength } from '../../optimizer/statistics/table-profile.ts';
import { quoteIdentifier, quoteName } from '../../parser/print/quote.ts';
import type { Session } from '../../session/session.ts';
import { PHRASE } from '../../system/views/define.ts';

export const ADVICE_COLUMNS = { statement: PHRASE, cost_before: doubleType(2), cost_after: doubleType(2) };

export type Supposed = ReadonlyMap<Table, readonly SampledIndex[]>;

/** An index must save this share of the cost to be worth its upkeep. */
const LEAST_SAVING = 0.1;
const MOST_ADVISED = 5;
const MOST_CANDIDATES = 64;
const MOST_PARTS = 4;
const LONGEST_KEY = 3072;
const LONGEST_NAME = 60;

interface Candidate {
  readonly table: Table;
  readonly sampled: SampledIndex;
}

export function* advise(
  plan: Plan,
  supposed: Supposed,
  replan: (supposed: Supposed) => Task<Plan>,
  session: Session,
): Task<Row[]> {
  let candidates = yield* candidatesFor(plan, session);
  let chosen = supposed;
  let cost = workOf(plan);
  const rows: Row[] = [];
  while (rows.length < MOST_ADVISED) {
    let best: { candidate: Candidate; indexes: Supposed; cost: number } | null = null;
    for (const candidate of candidates) {
      const indexes = new Map(chosen).set(candidate.table, [...(chosen.get(candidate.table) ?? []), candidate.sampled]);
      const after = workOf(yield* replan(indexes));
      // Candidates come narrowest first, so a wider one has to be clearly better.
      if (after < (best?.cost ?? cost) * (1 - LEAST_SAVING)) best = { candidate, indexes, cost: after };
      yield session.fiber.pause;
    }
    if (best === null) break;
    const { candidate } = best;
    rows.push([createStatement(candidate), cost, best.cost]);
    candidates = candidates.filter((each) => each !== candidate);
    [chosen, cost] = [best.indexes, best.cost];
  }
  return rows;
}

/** The cost of the whole statement. Unlike `query_cost`, it counts subqueries, every sort, and what LIMIT saves. */
function workOf({ report, otherSubqueries }: Plan): number {
  const ofSubquery = (subquery: SubqueryReport): number =>
    ofQuery(subquery.report) * (runsRepeatedly(subquery) ? Math.max(1, subquery.executions) : 1);
  const sum = <T>(items: readonly T[], of: (item: T) => number): number =>
    items.reduce((total, item) => total + of(item), 0);
  function ofQuery({ block, operands, subqueries, root }: QueryReport): number {
    const inner = sum(operands, ofQuery) + sum(subqueries, ofSubquery);
    if (block === null) return inner;
    const { decision, usesSort, usesTemporary, graph } = block;
    const derived = sum(graph.tables, (table) => (table.derived === null ? 0 : ofQuery(table.derived)));
    if (usesSort || usesTemporary) return inner + derived + decision.cost + decision.rows;
    const stopsEarly = graph.block.limit !== null && graph.block.aggregates.length === 0 && decision.rows > 0;
    return inner + derived + Math.max(1, decision.cost * (stopsEarly ? Math.min(1, root.rows / decision.rows) : 1));
  }
  return (report === null ? 0 : ofQuery(report)) + sum(otherSubqueries, ofSubquery);
}

function* candidatesFor(plan: Plan, session: Session): Task<Candidate[]> {
  const keysByTable = new Map<Table, Map<string, KeyPart[]>>();
  for (const { block } of reportsWithin(plan)) {
    if (block === null) continue;
    for (const joined of block.graph.tables) {
      if (joined.source.kind !== 'table') continue;
      const { table } = joined.source;
      const keys = keysByTable.get(table) ?? new Map<string, KeyPart[]>();
      for (const parts of keysFor(joined, block.graph)) if (isNew(parts, table)) keys.set(JSON.stringify(parts), parts);
      keysByTable.set(table, keys);
    }
  }
  const candidates: Candidate[] = [];
  for (const [table, keys] of keysByTable) {
    const kept = [...keys.values()].slice(0, MOST_CANDIDATES - candidates.length);
    if (kept.length === 0) continue;
    const sample = yield* sampleForIndexes(
      table,
      kept.flat().map(({ column }) => column),
      session,
    );
    for (const parts of kept) {
      candidates.push({ table, sampled: new SampledIndex(table, defineIndex(table, parts), sample) });
      yield session.fiber.pause;
    }
  }
  return candidates.sort((left, right) => left.sampled.index.declaredPartCount - right.sampled.index.declaredPartCount);
}

/** Equalities first, then one range or the sort keys: the order in which an index can use them. */
function keysFor({ keyUses, compared, source }: JoinTable, graph: JoinGraph): KeyPart[][] {
  const part = (column: number, descending = false): KeyPart => ({ column, prefixLength: 0, descending });
  const bound = keyUses.filter(({ needs }) => isWithin(needs, graph.known)).map(({ column }) => part(column));
  const searched = [...compared].map((column) => part(column));
  const { groupBy, orderBy } = graph.block;
  const sortKeys = groupBy.length > 0 ? groupBy.map((expression) => ({ expression, descending: false })) : orderBy;
  const sorted = sortKeys.flatMap(({ expression, descending }) =>
    expression.kind === 'column' && expression.source === source
      ? part(expression.column, descending !== sortKeys[0].descending)
      : [],
  );
  const keys = [
    ...searched.map((each) => [each]),
    bound,
    keyUses.map(({ column }) => part(column)),
    ...searched.map((each) => [...bound, each]),
    ...(sorted.length === sortKeys.length ? [[...bound, ...sorted]] : []),
  ];
  return keys.map((parts) =>
    parts.filter(({ column }, at) => parts.findIndex((other) => other.column === column) === at).slice(0, MOST_PARTS),
  );
}

/** Whether it can be built, and no index begins with it already. */
function isNew(parts: readonly KeyPart[], { definition, indexes }: Table): boolean {
  const columns = parts.map(({ column }) => definition.columns[column]);
  if (parts.length === 0 || columns.some(({ type }) => isBlob(type) || type.kind === 'json')) return false;
  if (columns.reduce((length, column) => length + partLength(column, 0), 0) > LONGEST_KEY) return false;
  return !indexes.some((index) =>
    parts.every(
      ({ column, descending }, at) => index.parts[at]?.column === column && index.parts[at].descending === descending,
    ),
  );
}

function defineIndex({ definition }: Table, parts: readonly KeyPart[]): IndexDefinition {
  const base = ['idx', ...parts.map(({ column }) => definition.columns[column].name)].join('_').slice(0, LONGEST_NAME);
  let name = base;
  for (let count = 2; definition.indexes.some((index) => index.name.toLowerCase() === name.toLowerCase()); count++)
    name = `${base}_${count}`;
  return { name, kind: 'plain', parts, visible: true, implicit: false, comment: '' };
}

function createStatement({ table: { definition }, sampled: { index } }: Candidate): string {
  const parts = index.parts
    .slice(0, index.declaredPartCount)
    .map(({ column, descending }) => quoteIdentifier(definition.columns[column].name) + (descending ? ' DESC' : ''));
  return `CREATE INDEX ${quoteIdentifier(index.name)} ON ${quoteName(definition.database, definition.name)} (${parts.join(', ')})`;
}
