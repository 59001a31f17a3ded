/**
 * Condition filtering: the share of a table's fetched rows that its other conditions let through. A range estimate is
 * used where an index has one, then a histogram, and otherwise a fixed guess for the kind of condition.
 */
import type { Expression } from '../../resolver/expression.ts';
import { forEachNode } from '../../resolver/walk.ts';
import {
  argumentsOf,
  columnOf,
  isWithin,
  type JoinGraph,
  type JoinTable,
  type Nest,
  NO_TABLES,
  operatorOf,
  overlaps,
  type TableSet,
  VOLATILE,
} from '../graph/join-graph.ts';
import type { Planning } from '../planning.ts';
import { KeyTreeBuilder } from '../range/key-tree.ts';
import { type Restriction, RestrictionFinder, restrictedColumns } from '../range/restriction.ts';
import type { TableEstimate } from '../range/table-estimate.ts';
import { shareWithin } from '../statistics/histogram.ts';
import { HistogramStore, type Histograms } from '../statistics/histogram-store.ts';
import { columnsSearched } from './step.ts';

const EQUALITY = 0.1;
const INEQUALITY = 0.3333;
const BETWEEN = 0.1111;
const MOST_OF_A_LIST = 0.5;

interface Term {
  readonly columns: readonly number[];
  readonly share: number;
  /** It can be tested once all of these, and one of those if there are any, have been read. */
  readonly needsAll: TableSet;
  readonly needsOne: TableSet;
}

export class TableFilter {
  private readonly table: JoinTable;
  private readonly rows: number;
  private readonly graph: JoinGraph;
  private readonly planning: Planning;
  private readonly histograms: Histograms | null;
  private readonly measured: Term[] = [];
  private readonly guessed: Term[] = [];

  constructor(estimate: TableEstimate, graph: JoinGraph, planning: Planning) {
    this.table = estimate.table;
    this.rows = estimate.tableRows;
    this.graph = graph;
    this.planning = planning;
    const stored = this.table.profile?.table;
    this.histograms = stored === undefined ? null : planning.session.instance.components.get(HistogramStore).of(stored);
    if (!planning.switches.condition_fanout_filter) return;
    for (const scan of estimate.ranges) {
      const share = Math.min(1, scan.rows / this.rows);
      this.measured.push({ columns: columnsSearched(scan), share, needsAll: NO_TABLES, needsOne: NO_TABLES });
    }
    for (let nest: Nest | null = this.table.nest; nest !== null; nest = nest.parent) this.addNest(nest, graph);
    for (const member of this.table.nest.members) if (member.kind === 'semi') this.addNest(member, graph);
  }

  /** Leaves out the conditions on `searched`, which the access has counted. */
  share(placed: TableSet, searched: readonly number[]): number {
    let counted = searched;
    let share = 1;
    const isCounted = (column: number): boolean => counted.includes(column);
    for (const term of this.measured) {
      if (term.columns.some(isCounted)) continue;
      share *= term.share;
      counted = [...counted, ...term.columns];
    }
    for (const { columns, needsAll, needsOne, share: own } of this.guessed) {
      const isReady = isWithin(needsAll, placed) && (needsOne === NO_TABLES || overlaps(needsOne, placed));
      if (isReady && !columns.some(isCounted)) share *= own;
    }
    return Math.max(share, 1 / this.rows);
  }

  private addNest(nest: Nest, graph: JoinGraph): void {
    const { bit, source } = this.table;
    for (const { expression, tables } of nest.conditions) {
      if (!overlaps(tables, bit)) continue;
      const columns = new Set<number>();
      forEachNode(expression, (node) => {
        if (node.kind === 'column' && node.source === source) columns.add(node.column);
      });
      const share = this.shareOf(expression);
      if (share < 1)
        this.guessed.push({ columns: [...columns], share, needsAll: tables & ~(bit | VOLATILE), needsOne: NO_TABLES });
    }
    for (const { columns, constant } of nest.classes) {
      const others = columns.reduce((tables, column) => tables | graph.tablesOf(column), NO_TABLES) & ~bit;
      for (const { source: owner, column } of columns) {
        if (owner !== source) continue;
        const needsOne = constant === null ? others : NO_TABLES;
        const known =
          constant &&
          this.shareByHistogram({ kind: 'compare', column: columnOf(source, column), operator: '=', value: constant });
        this.guessed.push({
          columns: [column],
          share: known ?? this.shareOfKey(column),
          needsAll: NO_TABLES,
          needsOne,
        });
      }
    }
  }

  /** Null unless the restriction is on one column, which has a histogram. */
  private shareByHistogram(restriction: Restriction | null): number | null {
    const [column, other] = restrictedColumns(restriction);
    const histogram = this.histograms?.get(column);
    if (restriction === null || other !== undefined || histogram === undefined) return null;
    const { source } = this.table;
    const tree = new KeyTreeBuilder(source, [{ column, prefixLength: 0, descending: false }], this.planning).build(
      restriction,
    );
    return tree && this.atLeastOneRow(shareWithin(histogram, tree.branches, source.columns[column].type));
  }

  private shareOfKey(column: number): number {
    const { profile } = this.table;
    const leading = profile?.indexes.find(({ parts }) => parts[0].column === column);
    return profile && leading
      ? Math.min(1, profile.rowsPerKey(leading.index, 1) / this.rows)
      : this.atLeastOneRow(EQUALITY);
  }

  private atLeastOneRow(share: number): number {
    return Math.max(share, 1 / this.rows);
  }

  private shareOf(condition: Expression): number {
    const known = this.histograms?.size
      ? this.shareByHistogram(new RestrictionFinder(this.table, this.graph, false).of(condition, false))
      : null;
    if (known !== null) return known;
    const operator = operatorOf(condition);
    const args = argumentsOf(condition);
    if (operator === 'and') return args.reduce((share, term) => share * this.shareOf(term), 1);
    if (operator === 'or') return 1 - args.reduce((missed, term) => missed * (1 - this.shareOf(term)), 1);
    if (operator === 'not') {
      const share = this.shareOf(args[0]);
      return share === 1 ? 1 : 1 - share;
    }
    const isOwn = (argument: Expression): boolean =>
      argument.kind === 'column' && argument.source === this.table.source;
    if (isOwn(condition)) return 1 - this.atLeastOneRow(EQUALITY);
    if (!args.some(isOwn)) return 1;
    switch (operator) {
      case '=':
      case '<=>':
      case 'isnull':
        return this.atLeastOneRow(EQUALITY);
      case '<>':
      case 'isnotnull':
        return 1 - this.atLeastOneRow(EQUALITY) || 1;
      case '<':
      case '<=':
      case '>':
      case '>=':
        return this.atLeastOneRow(INEQUALITY);
      case 'between':
      case 'like':
        return this.atLeastOneRow(BETWEEN);
      case 'in':
        return Math.min(MOST_OF_A_LIST, (args.length - 1) * this.atLeastOneRow(EQUALITY));
      default:
        return 1;
    }
  }
}
