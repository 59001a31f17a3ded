/** Works out which tables must come before which: for outer joins, for STRAIGHT_JOIN, and for the join order hints. */
import type { Planning } from '../planning.ts';
import {
  ALL_TABLES,
  isWithin,
  type JoinGraph,
  type JoinTable,
  type Nest,
  NO_TABLES,
  overlaps,
  type TableSet,
} from './join-graph.ts';

export function settleDependencies(graph: JoinGraph, planning: Planning): void {
  settleNest(graph.top, graph);
  const { block, tables } = graph;
  for (const table of tables) table.requiresAnyway = table.requires;
  if (tables.length < 2) return;
  const { hints } = planning;
  const named = (name: string): JoinTable[] =>
    (hints.ofBlock(name, block)?.tables ?? []).flatMap(
      (each) => tables.find(({ source }) => source.alias === each.name) ?? [],
    );
  const others = (listed: JoinTable[]): JoinTable[] => tables.filter((table) => !listed.includes(table));
  const alone = (listed: readonly JoinTable[]): JoinTable[][] => listed.map((table) => [table]);

  if (block.straightJoin || hints.ofBlock('join_fixed_order', block)) impose(alone(tables), graph);
  const [prefix, order, suffix] = [named('join_prefix'), named('join_order'), named('join_suffix')];
  if (prefix.length > 0) impose([...alone(prefix), others(prefix)], graph);
  if (order.length > 0) impose(alone(order), graph);
  if (suffix.length > 0) impose([others(suffix), ...alone(suffix)], graph);
}

/** For when the hints ask for an order in which a semi-join has no strategy. */
export function dropOrderHints({ tables }: JoinGraph): void {
  for (const table of tables) table.requires = table.requiresAnyway;
}

/** A nest's tables are joined without a break, so each of them waits for all that any of them needs from outside. */
function settleNest(nest: Nest, graph: JoinGraph): TableSet {
  let read = NO_TABLES;
  for (const { tables } of nest.conditions) read |= tables;
  for (const { columns } of nest.classes) for (const column of columns) read |= graph.tablesOf(column);
  let required = NO_TABLES;
  for (const member of nest.members) required |= member.kind === 'table' ? member.requires : settleNest(member, graph);
  if (nest.kind === 'top') return NO_TABLES;

  const outside = ALL_TABLES & ~nest.tables;
  nest.joinsWith = read & outside;
  if (!mayComeFirst(nest, graph)) required |= nest.joinsWith === NO_TABLES ? nest.follows : nest.joinsWith;
  required &= outside;
  for (const table of graph.tables) if (overlaps(table.bit, nest.tables)) table.requires |= required;
  return required;
}

/** Whether a semi-join could be read before the tables that it filters. The search decides whether it is. */
function mayComeFirst(nest: Nest, graph: JoinGraph): boolean {
  return (
    nest.kind === 'semi' &&
    nest.parent === graph.top &&
    graph.tables.every((table) => !overlaps(table.bit, nest.joinsWith) || table.nest === graph.top)
  );
}

/** Puts each group after those before it, unless no order could then satisfy the query. */
function impose(groups: readonly (readonly JoinTable[])[], graph: JoinGraph): void {
  const before = graph.tables.map(({ requires }) => requires);
  let earlier = NO_TABLES;
  for (const group of groups) {
    for (const table of group) table.requires |= earlier & ~table.bit;
    for (const table of group) earlier |= table.bit;
  }
  settleNest(graph.top, graph);
  if (hasOrder(graph)) return;
  for (const [at, table] of graph.tables.entries()) table.requires = before[at];
}

function hasOrder({ tables, top }: JoinGraph): boolean {
  let placed = NO_TABLES;
  for (let round = 0; round < tables.length; round++) {
    for (const table of tables) if (isWithin(table.requires, placed)) placed |= table.bit;
  }
  return placed === top.tables;
}
