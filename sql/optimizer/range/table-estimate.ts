/** What the constants of one execution say about a table, before any join order: its rows, and its best range access. */
import { findFulltextAccess } from '../../fulltext/access.ts';
import type { JoinGraph, JoinTable } from '../graph/join-graph.ts';
import type { Planning } from '../planning.ts';
import type { GroupSkipAccess, MergeAccess, QuickAccess, RangeAccess } from '../search/step.ts';
import type { TableProfile } from '../statistics/table-profile.ts';
import { findGroupSkips } from './grouping.ts';
import { IndexMerger } from './index-merge.ts';
import { priceRanges, rangesFor } from './range-scan.ts';
import { type Restriction, restrictedColumns } from './restriction.ts';

/** What MySQL adds to a scan's cost, so that a range over as many rows wins. */
const SCAN_PENALTY = 2.1;
/** For a table whose rows are not known until they are made. */
const UNKNOWN_ROWS = 100;
const FEWEST_DERIVED_ROWS = 2;

export interface TableEstimate {
  readonly table: JoinTable;
  readonly tableRows: number;
  /** The pages of a scan. */
  readonly scanCost: number;
  /** What a range has to beat: a scan of the table, and of its shortest covering index. */
  readonly tableScanCost: number;
  readonly coveringScanCost: number | null;
  /** One for each index that the restriction narrows. */
  readonly ranges: readonly RangeAccess[];
  readonly merges: readonly MergeAccess[];
  readonly skips: readonly GroupSkipAccess[];
  /** The cheapest of those, if it beats a scan. */
  readonly quick: QuickAccess | null;
  /** Whether a hint leaves no other access. */
  readonly forced: boolean;
}

export const foundRows = ({ quick, tableRows }: TableEstimate): number => quick?.rows ?? tableRows;

/** Whether some index shows that no row can qualify. */
export const isImpossible = ({ ranges }: TableEstimate): boolean => ranges.some((scan) => scan.ranges.length === 0);

/** `limit` is that of an UPDATE or DELETE, which makes a range more attractive. */
export function estimateTable(
  table: JoinTable,
  graph: JoinGraph,
  restriction: Restriction | null,
  limit: number,
  planning: Planning,
): TableEstimate {
  const { profile } = table;
  if (profile === null) return estimateComputed(table, planning);
  const { rows: tableRows, scanCost } = profile;
  const evaluation = tableRows * planning.costs.row_evaluate_cost;
  const tableScanCost = scanCost + evaluation + SCAN_PENALTY;
  const covering = profile.shortestCovering;
  const coveringScanCost =
    covering === undefined ? null : profile.indexOnlyCost(covering.index, tableRows) + evaluation;

  const ranges = rangeScans(profile, restriction, planning);
  const skips = graph.tables.length === 1 ? findGroupSkips(graph, table, profile, restriction, planning) : [];
  const merges: MergeAccess[] = [];
  let forced = false;
  if (restriction !== null && profile.indexes.length > 1) {
    const merger = new IndexMerger(profile, planning);
    const intersection =
      table.changed && planning.purpose.statement === 'delete'
        ? null
        : merger.intersection(ranges, !table.changed && graph.block.orderBy.length === 0);
    if (intersection !== null) merges.push(intersection);
    merges.push(...merger.unions(restriction));
    forced = merger.forced && merges.length > 0;
  }

  let quick: QuickAccess | null = null;
  let lowest = limit < tableRows ? tableRows * profile.pageCost + evaluation + SCAN_PENALTY : tableScanCost;
  if (profile.isForced('join')) lowest = Infinity;
  lowest = forced ? Infinity : Math.min(lowest, coveringScanCost ?? Infinity);
  for (const candidate of forced ? merges : [...skips, ...ranges, ...merges]) {
    if (candidate.cost >= lowest) continue;
    quick = candidate;
    lowest = candidate.cost;
  }
  quick = findFulltextAccess(table, profile, graph, planning) ?? quick;
  return { table, tableRows, scanCost, tableScanCost, coveringScanCost, ranges, merges, skips, quick, forced };
}

function rangeScans(profile: TableProfile, restriction: Restriction | null, planning: Planning): RangeAccess[] {
  const columns = restrictedColumns(restriction);
  const scans: RangeAccess[] = [];
  for (const each of profile.indexes) {
    if (!columns.has(each.parts[0].column) || profile.isHinted('no_range_optimization', each.index)) continue;
    const ranges = rangesFor(restriction, profile, each.parts, planning);
    if (ranges !== null) scans.push(priceRanges(ranges, profile, each, planning));
  }
  return scans;
}

function estimateComputed(table: JoinTable, planning: Planning): TableEstimate {
  const { source, derived } = table;
  const known = source.kind === 'values' ? source.rows.length : source.kind === 'virtual' ? UNKNOWN_ROWS : 0;
  const tableRows = Math.max(FEWEST_DERIVED_ROWS, Math.floor(derived?.root.rows ?? known));
  // MySQL's price for scanning a table in memory.
  const scanCost = (tableRows / 20 + 10) * planning.costs.memory_block_read_cost;
  const tableScanCost = scanCost + tableRows * planning.costs.row_evaluate_cost + SCAN_PENALTY;
  return {
    table,
    tableRows,
    scanCost,
    tableScanCost,
    coveringScanCost: null,
    ranges: [],
    merges: [],
    skips: [],
    quick: null,
    forced: false,
  };
}
