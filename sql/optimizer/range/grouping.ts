/** Answering MIN, MAX, GROUP BY and DISTINCT from a few entries of an index instead of all of them. */

import type { Index } from '../../../engine/handler.ts';
import type { Aggregate, ColumnReference, Expression } from '../../resolver/expression.ts';
import type { QueryBlock } from '../../resolver/query.ts';
import { forEachNode, slotsRead } from '../../resolver/walk.ts';
import { isWithin, type JoinGraph, type JoinTable, overlaps, VOLATILE, WAITS } from '../graph/join-graph.ts';
import { isNullable } from '../graph/key-uses.ts';
import type { GroupProbe } from '../join-plan.ts';
import type { Estimated } from '../plan.ts';
import type { Planning } from '../planning.ts';
import type { ExtremesAccess, GroupSkipAccess } from '../search/step.ts';
import type { IndexProfile, TableProfile } from '../statistics/table-profile.ts';
import { priceRanges, rangesFor, WHOLE_INDEX } from './range-scan.ts';
import { allOf, type Restriction } from './restriction.ts';

/** The column of a MIN or MAX that an index orders as the function does. */
function extremeColumn({ name, args }: Aggregate, table: JoinTable): ColumnReference | null {
  const [column] = args;
  if ((name !== 'min' && name !== 'max') || column.kind !== 'column' || column.source !== table.source) return null;
  return column.type.kind === 'enum' || column.type.kind === 'set' ? null : column;
}

function columnsInConditions({ top }: JoinGraph, table: JoinTable): Set<number> {
  const columns = new Set<number>();
  const note = (node: Expression): void => {
    if (node.kind === 'column' && node.source === table.source) columns.add(node.column);
  };
  for (const { expression } of top.conditions) forEachNode(expression, note);
  for (const equal of top.classes) equal.columns.forEach(note);
  return columns;
}

/** Whether a condition gives the column one constant value. */
const isBound = ({ keyUses }: JoinTable, column: number, graph: JoinGraph): boolean =>
  keyUses.some((use) => use.column === column && use.nulls !== 'always' && isWithin(use.needs, graph.constants));

/** For a block of one table whose aggregates are all MIN or MAX, each of a column that follows constants in an index. */
export function findExtremes(
  graph: JoinGraph,
  table: JoinTable,
  profile: TableProfile,
  restriction: Restriction | null,
  planning: Planning,
): ExtremesAccess | null {
  const { block, top } = graph;
  if (
    block.aggregates.length === 0 ||
    block.groupBy.length > 0 ||
    block.windows.length > 0 ||
    block.precomputed.length > 0
  )
    return null;
  if (!top.conditions.every(({ tables }) => isWithin(tables, table.bit))) return null;
  const shown = slotsRead([...block.select, ...(block.having ? [block.having] : [])]);
  if ([...table.source.used].some((column) => shown.has(table.source.firstSlot + column))) return null;

  const tested = columnsInConditions(graph, table);
  const probes: ExtremesAccess['probes'][number][] = [];
  for (const aggregate of block.aggregates) {
    const column = extremeColumn(aggregate, table);
    if (column === null) return null;
    const leading = ({ parts }: IndexProfile): IndexProfile['parts'] =>
      parts.slice(0, parts.findIndex((part) => part.column === column.column) + 1);
    const index = profile.indexes.find((each) => {
      const parts = leading(each);
      return (
        parts.length > 0 &&
        parts.every(
          (part) => part.prefixLength === 0 && (part.column === column.column || isBound(table, part.column, graph)),
        ) &&
        [...tested].every((other) => parts.some((part) => part.column === other))
      );
    });
    if (index === undefined) return null;
    const parts = leading(index);
    const ranges = rangesFor(allOf([restriction, { kind: 'null', column, negated: true }]), profile, parts, planning);
    const backward = (aggregate.name === 'max') !== parts[parts.length - 1].descending;
    probes.push({ index, column, backward, ranges: ranges ?? WHOLE_INDEX });
  }
  return { kind: 'extremes', probes };
}

/** The plain columns of one table by which the block groups, or whose distinct values are all that it reads. */
export function groupedColumns({ block }: JoinGraph, table: JoinTable): number[] {
  const keys = distinguishingKeys(block);
  const columns = keys.flatMap((key) => (key.kind === 'column' && key.source === table.source ? key.column : []));
  return columns.length === keys.length ? [...new Set(columns)] : [];
}

/** Those of GROUP BY, of SELECT DISTINCT, or of aggregates that are all like COUNT(DISTINCT a). */
function distinguishingKeys({ groupBy, aggregates, distinct, select }: QueryBlock): readonly Expression[] {
  if (groupBy.length > 0) return groupBy;
  if (aggregates.length === 0) return distinct ? select : [];
  const ignoresRepeats = (aggregate: Aggregate): boolean =>
    aggregate.distinct && ['count', 'sum', 'avg'].includes(aggregate.name);
  return aggregates.every(ignoresRepeats) ? aggregates.flatMap(({ args }) => args) : [];
}

/** Loose index scans, for a block of one table. The index has the group's columns, any that are fixed, then MIN's or MAX's. */
export function findGroupSkips(
  graph: JoinGraph,
  table: JoinTable,
  profile: TableProfile,
  restriction: Restriction | null,
  planning: Planning,
): GroupSkipAccess[] {
  const { block, top } = graph;
  const grouped = groupedColumns(graph, table);
  if (grouped.length === 0 || block.rollup !== null || block.precomputed.length > 0) return [];
  if (block.groupBy.length === 0 && (block.windows.length > 0 || block.having !== null)) return [];
  if (top.conditions.some(({ tables }) => overlaps(tables, VOLATILE | WAITS))) return [];
  const extremes =
    block.groupBy.length === 0 ? [] : block.aggregates.map((aggregate) => extremeColumn(aggregate, table));
  const [extreme] = extremes;
  if (extremes.some((each) => each === null || each.column !== extreme?.column)) return [];
  const tested = [...columnsInConditions(graph, table)].filter((column) => !grouped.includes(column));

  return profile.usableFor('group').flatMap((indexProfile): GroupSkipAccess[] => {
    const { index, covering, parts } = indexProfile;
    let fixedEnd = grouped.length;
    while (
      fixedEnd < parts.length &&
      parts[fixedEnd].column !== extreme?.column &&
      isBound(table, parts[fixedEnd].column, graph)
    )
      fixedEnd++;
    const leading = parts.slice(0, grouped.length);
    const following = parts.slice(grouped.length, fixedEnd + Number(extremes.length > 0));
    const isUsable =
      covering &&
      grouped.every((column) => leading.some((part) => part.column === column)) &&
      [...leading, ...following].every(({ prefixLength, descending }) => prefixLength === 0 && !descending) &&
      (extremes.length === 0 || parts[fixedEnd]?.column === extreme?.column) &&
      tested.every((column) => following.some((part) => part.column === column));
    if (!isUsable) return [];

    const probe = (within: Restriction | null, backward: boolean): GroupProbe => ({
      ranges: rangesFor(within, profile, following, planning) ?? WHOLE_INDEX,
      backward,
    });
    const wants = (name: string): boolean => block.aggregates.some((aggregate) => aggregate.name === name);
    const probes = tested.length > 0 ? [probe(restriction, false)] : [];
    // The first entry is the minimum, unless it is NULL.
    if (extreme && wants('min') && isNullable(extreme))
      probes.push(probe(allOf([restriction, { kind: 'null', column: extreme, negated: true }]), false));
    if (wants('max')) probes.push(probe(restriction, true));

    const ranges = rangesFor(restriction, profile, leading, planning);
    const share =
      ranges === null ? 1 : Math.min(1, priceRanges(ranges, profile, indexProfile, planning).rows / profile.rows);
    const { rows, cost } = priceGroupSkip(profile, index, leading.length, share, planning);
    const laterParts = tested.length > 0 ? following.length : 0;
    return [
      {
        kind: 'group-skip',
        index: indexProfile,
        partCount: leading.length,
        laterParts,
        probes,
        ranges: ranges ?? WHOLE_INDEX,
        rows,
        cost,
      },
    ];
  });
}

/** A descent for each group, and a page for each too, unless several groups share one. */
function priceGroupSkip(
  profile: TableProfile,
  index: Index,
  partCount: number,
  share: number,
  { costs }: Planning,
): Estimated {
  const perGroup = profile.rowsPerKey(index, partCount);
  const rows = Math.max(1, Math.round((Math.floor(profile.rows / perGroup) + 1) * share));
  const perPage = profile.entriesPerPage(index);
  const pages = perGroup > perPage ? rows : Math.floor(profile.rows / perPage) + 1;
  const height = Math.ceil(Math.log(profile.rows) / Math.log(Math.max(2, perPage)));
  return { rows, cost: pages * profile.pageCost + rows * (height * costs.key_compare_cost + costs.row_evaluate_cost) };
}
