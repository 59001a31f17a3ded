/**
 * "Range checked for each record": a table that would be scanned for every row before it, though a condition compares an
 * indexed column with that row, as in `a.x < b.y`. Its ranges are worked out and priced anew for each such row.
 */
import { isWithin, type JoinGraph, NO_TABLES, operatorOf, overlaps, WAITS } from '../graph/join-graph.ts';
import type { RangeChoice } from '../join-plan.ts';
import type { Planning } from '../planning.ts';
import type { RecheckedAccess, Step } from '../search/step.ts';
import { priceRanges, rangesFor } from './range-scan.ts';
import { RestrictionFinder, restrictedColumns } from './restriction.ts';

export function recheckedAccess(
  { table, access, previous }: Step,
  graph: JoinGraph,
  planning: Planning,
): RecheckedAccess | null {
  const { profile, nest, bit } = table;
  if (access.kind !== 'scan' || profile === null || table.changed || (previous === null && nest !== graph.top))
    return null;
  const before = (previous?.placed ?? graph.known) & ~WAITS;
  const joining = nest.conditions.filter(
    ({ tables }) => overlaps(tables, bit) && overlaps(tables, before & ~graph.constants),
  );
  if (joining.length === 0) return null;
  // An equality makes a hash join, which reads the table only once.
  const hasEquality =
    joining.some(({ expression, tables }) => operatorOf(expression) === '=' && isWithin(tables, before | bit)) ||
    nest.classes.some(
      ({ columns, constant }) =>
        constant === null &&
        [bit, before].every((side) => columns.some((column) => overlaps(graph.tablesOf(column), side))),
    );
  if (hasEquality && previous !== null) return null;

  const finder = new RestrictionFinder(table, graph, planning.switches.row_ranges, before);
  const varying = new Set(joining.flatMap(({ expression }) => [...restrictedColumns(finder.of(expression, false))]));
  const indexes = profile.indexes.filter(
    ({ index, parts }) =>
      parts.slice(0, index.declaredPartCount).some(({ column }) => varying.has(column)) &&
      table.compared.has(parts[0].column),
  );
  if (indexes.length === 0) return null;
  const restriction = finder.ofTable();
  return {
    kind: 'rechecked',
    indexes,
    needs: nest.conditions.reduce((all, { tables }) => all | tables, NO_TABLES) & before,
    choose(): RangeChoice | null {
      let best: RangeChoice | null = null;
      let lowest = profile.isForced('join')
        ? Infinity
        : profile.scanCost + profile.rows * planning.costs.row_evaluate_cost;
      for (const [position, index] of indexes.entries()) {
        const ranges = rangesFor(restriction, profile, index.parts, planning);
        const cost = ranges === null ? Infinity : priceRanges(ranges, profile, index, planning).cost;
        if (ranges !== null && cost < lowest) [best, lowest] = [{ position, ranges }, cost];
      }
      return best;
    },
  };
}
