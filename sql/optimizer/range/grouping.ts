/** Answering MIN, MAX, GROUP BY and DISTINCT from a few entries of an index instead of all of them. */
import type { Aggregate, ColumnReference, Expression } from '../../resolver/expression.ts';
import { forEachNode, slotsRead } from '../../resolver/walk.ts';
import { isWithin, type JoinGraph, type JoinTable, overlaps, VOLATILE } from '../graph/join-graph.ts';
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
  const isBound = (column: number): boolean =>
    table.keyUses.some(
      (use) => use.column === column && use.nulls !== 'always' && isWithin(use.needs, graph.constants),
    );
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
        parts.every((part) => part.prefixLength === 0 && (part.column === column.column || isBound(part.column))) &&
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

/** The plain columns of one table by which the block groups, or whose distinct values it selects. */
export function groupedColumns({ block }: JoinGraph, table: JoinTable): number[] {
  const keys =
    block.groupBy.length > 0 ? block.groupBy : block.distinct && block.aggregates.length === 0 ? block.select : [];
  const columns = keys.flatMap((key) => (key.kind === 'column' && key.source === table.source ? key.column : []));
  return columns.length === keys.length ? [...new Set(columns)] : [];
}

/** Loose index scans, for a block of one table. */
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
  if (top.conditions.some(({ tables }) => overlaps(tables, VOLATILE))) return [];
  if (![...columnsInConditions(graph, table)].every((column) => grouped.includes(column))) return [];

  return profile.usableFor('group').flatMap((indexProfile): GroupSkipAccess[] => {
    const { index, covering } = indexProfile;
    const parts = indexProfile.parts.slice(0, grouped.length);
    const next = indexProfile.parts[grouped.length];
    const isPlain = (part: typeof next): boolean => part.prefixLength === 0 && !part.descending;
    if (
      !covering ||
      parts.length < grouped.length ||
      !parts.every((part) => isPlain(part) && grouped.includes(part.column))
    )
      return [];
    const isAtEnds = (aggregate: Aggregate): boolean =>
      next !== undefined && isPlain(next) && extremeColumn(aggregate, table)?.column === next.column;
    if (!block.aggregates.every(isAtEnds)) return [];

    const ranges = rangesFor(restriction, profile, parts, planning);
    const share =
      ranges === null ? 1 : Math.min(1, priceRanges(ranges, profile, indexProfile, planning).rows / profile.rows);
    const perGroup = profile.rowsPerKey(index, parts.length);
    const rows = Math.max(1, Math.round((Math.floor(profile.rows / perGroup) + 1) * share));
    const perPage = profile.entriesPerPage(index);
    const pages = perGroup > perPage ? rows : Math.floor(profile.rows / perPage) + 1;
    const height = Math.ceil(Math.log(profile.rows) / Math.log(Math.max(2, perPage)));
    const { key_compare_cost, row_evaluate_cost } = planning.costs;
    const cost = pages * profile.pageCost + rows * (height * key_compare_cost + row_evaluate_cost);
    return [
      { kind: 'group-skip', index: indexProfile, partCount: parts.length, ranges: ranges ?? WHOLE_INDEX, rows, cost },
    ];
  });
}
