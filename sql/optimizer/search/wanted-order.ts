/** The order that GROUP BY, DISTINCT or ORDER BY would like of the joined rows. */
import type { Expression } from '../../resolver/expression.ts';
import type { SortKey } from '../../resolver/query.ts';
import { sameExpression } from '../../resolver/walk.ts';
import { isWithin, type JoinGraph, type JoinTable, NO_TABLES } from '../graph/join-graph.ts';
import { isNullable } from '../graph/key-uses.ts';

/** The order in which the joined rows would be most useful. */
export interface WantedOrder {
  readonly purpose: 'order' | 'group' | 'distinct';
  /** Without those that cannot differ between rows. For grouping, any order of them will do. */
  readonly keys: readonly SortKey[];
  /** ORDER BY, shortened in the same way. */
  readonly orderBy: readonly SortKey[];
}

/** Whether the column has one value in all the joined rows. */
export function isFixedColumn({ keyUses, nest }: JoinTable, column: number, graph: JoinGraph): boolean {
  return (
    nest === graph.top &&
    keyUses.some((use) => use.column === column && use.nulls !== 'always' && isWithin(use.needs, graph.known))
  );
}

function varyingKeys(keys: readonly SortKey[], graph: JoinGraph): SortKey[] {
  return keys.filter(({ expression }, at) => {
    if (keys.findIndex((other) => sameExpression(other.expression, expression)) < at) return false;
    const table = graph.tableOf(expression);
    if (table === undefined || expression.kind !== 'column') return graph.tablesOf(expression) !== NO_TABLES;
    return !isWithin(table.bit, graph.constants) && !isFixedColumn(table, expression.column, graph);
  });
}

const ascending = (expression: Expression): SortKey => ({ expression, descending: false });

/** Whether the select list holds a key of the only table, so that its rows differ anyway. */
export function selectsKey({ block, tables }: JoinGraph): boolean {
  if (tables.length !== 1 || block.groupBy.length > 0) return false;
  const [{ source, profile }] = tables;
  if (profile === null) return false;
  const isSelected = (column: number): boolean =>
    !isNullable({ source, column }) &&
    block.select.some((item) => item.kind === 'column' && item.slot === source.firstSlot + column);
  return profile.table.indexes.some(
    (index) => index.unique && index.definition?.parts.every(({ column }) => isSelected(column)),
  );
}

export function wantedOrder(graph: JoinGraph): WantedOrder | null {
  const { block } = graph;
  // ROLLUP's rows and a window's order differ from those of the join, so nothing is known about their keys.
  if (block.rollup !== null) return { purpose: 'order', keys: block.groupBy.map(ascending), orderBy: block.orderBy };
  const orderBy = varyingKeys(block.orderBy, graph);
  if (block.groupBy.length > 0)
    return { purpose: 'group', keys: varyingKeys(block.groupBy.map(ascending), graph), orderBy };
  if (block.aggregates.length > 0 || block.windows.length > 0 || graph.tables.length === 0) return null;
  const isColumn = (expression: Expression): boolean => graph.tableOf(expression) !== undefined;
  const isSelected = ({ expression }: SortKey): boolean =>
    block.select.some((item) => sameExpression(item, expression));
  if (
    block.distinct &&
    !selectsKey(graph) &&
    block.select.every(isColumn) &&
    block.having === null &&
    orderBy.every(isSelected)
  ) {
    return { purpose: 'distinct', keys: varyingKeys(block.select.map(ascending), graph), orderBy };
  }
  return block.orderBy.length > 0 ? { purpose: 'order', keys: orderBy, orderBy } : null;
}

/** The one table that the keys read, if there is one. */
export function tableOfKeys(keys: readonly SortKey[], graph: JoinGraph): JoinTable | null {
  const tables = keys.reduce((all, { expression }) => all | graph.tablesOf(expression), NO_TABLES) & ~graph.constants;
  return graph.tables.find(({ bit }) => bit === tables) ?? null;
}
