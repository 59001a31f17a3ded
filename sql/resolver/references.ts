/** What a whole query reads: from the queries around it, and from its tables. */

import type { Expression } from './expression.ts';
import type { Query, QueryBlock, Relation, Source } from './query.ts';
import { forEachNode, sourcesOf } from './walk.ts';

type OuterReference = Query['outerReferences'][number];

/** What a source's own definition reads. */
export function sourceExpressions(source: Source): readonly Expression[] {
  if (source.kind === 'derived') return source.query.outerReferences;
  if (source.kind === 'json-table') return [source.document];
  return source.kind === 'values' ? source.rows.flat() : [];
}

function relationExpressions(relation: Relation | null): readonly Expression[] {
  if (relation === null) return [];
  if (relation.kind === 'filtered') return [...relationExpressions(relation.input), relation.condition];
  if (relation.kind !== 'join') return sourceExpressions(relation);
  const { left, right, condition } = relation;
  return [...relationExpressions(left), ...relationExpressions(right), ...(condition === null ? [] : [condition])];
}

function blockExpressions(block: QueryBlock): Expression[] {
  return [
    ...relationExpressions(block.from),
    ...[block.where, block.having].filter((condition) => condition !== null),
    ...block.groupBy,
    ...block.select,
    ...block.precomputed.map(({ expression }) => expression),
    ...block.aggregates.flatMap(({ args, orderBy }) => [...args, ...orderBy.map((key) => key.expression)]),
    ...block.windows.flatMap(({ partitionBy, orderBy, calls }) => [
      ...partitionBy,
      ...orderBy.map((key) => key.expression),
      ...calls.flatMap((call) => call.args),
    ]),
  ];
}

/** Every expression that the query itself evaluates. A nested query stands for its outer references. */
export function expressionsOf(query: Query): Expression[] {
  const own =
    query.kind === 'block'
      ? blockExpressions(query)
      : query.operands.flatMap((operand) => operand.query.outerReferences);
  return [...own, ...query.orderBy.map((key) => key.expression)];
}

/** `firstSlot` is the first that was given out while the query was resolved. */
export function outerReferencesOf(query: Query, firstSlot: number): OuterReference[] {
  const references = new Map<number, OuterReference>();
  const ownAggregates = new Set(query.kind === 'block' ? query.aggregates.map(({ slot }) => slot) : []);
  for (const expression of expressionsOf(query)) {
    forEachNode(expression, (node) => {
      if (node.kind === 'aggregate' && !ownAggregates.has(node.slot)) references.set(node.slot, node);
      if ((node.kind === 'column' || node.kind === 'slot') && node.slot < firstSlot) references.set(node.slot, node);
    });
  }
  return [...references.values()];
}

/** Fills in each source's `used`, once merging has settled which expressions remain. */
export function markUsedColumns(query: Query | null, otherExpressions: readonly Expression[]): void {
  const queries = new Set(query === null ? [] : [query]);
  const mark = (node: Expression): void => {
    if (node.kind === 'column') node.source.used.add(node.column);
    if (node.kind === 'subquery') queries.add(node.query);
  };
  for (const expression of otherExpressions) forEachNode(expression, mark);
  for (const current of queries) {
    for (const expression of expressionsOf(current)) forEachNode(expression, mark);
    if (current.kind === 'set') for (const operand of current.operands) queries.add(operand.query);
    else for (const source of sourcesOf(current.from)) if (source.kind === 'derived') queries.add(source.query);
  }
}
