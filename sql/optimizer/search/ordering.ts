/** Whether an index can give the wanted order, and whether that beats sorting. */

import type { Expression } from '../../resolver/expression.ts';
import type { SortKey } from '../../resolver/query.ts';
import { sameExpression } from '../../resolver/walk.ts';
import { classOf } from '../graph/equalities.ts';
import { isWithin, type JoinGraph, type JoinTable } from '../graph/join-graph.ts';
import type { Planning } from '../planning.ts';
import { foundRows } from '../range/table-estimate.ts';
import type { IndexProfile, TableProfile } from '../statistics/table-profile.ts';
import type { AccessChooser } from './access-path.ts';
import { type Access, indexesOf, type RangeAccess, type Step } from './step.ts';
import { isFixedColumn, type WantedOrder } from './wanted-order.ts';

export interface Ordering {
  /** The first step, perhaps with another index. */
  readonly first: Step;
  readonly backward: boolean;
  /** Whether the rows come in the wanted order, and whether that satisfies ORDER BY too. */
  readonly ordered: boolean;
  readonly sorted: boolean;
}

/** Reading an index for the sake of its order. */
interface OrderedRead {
  readonly index: IndexProfile;
  /** How many are read before the limit is reached. */
  readonly rows: number;
  readonly covers: boolean;
  /** In its range, if it has one. */
  readonly entries: number;
}

function isPreferred(read: OrderedRead, other: OrderedRead): boolean {
  if (read.covers !== other.covers) return read.covers;
  if (read.entries !== other.entries) return read.entries < other.entries;
  return read.index.index.declaredPartCount < other.index.index.declaredPartCount;
}

export class OrderChooser {
  private readonly wanted: WantedOrder;
  private readonly graph: JoinGraph;
  private readonly chooser: AccessChooser;
  private readonly table: JoinTable;
  private readonly planning: Planning;

  /** `chooser` is the first table's. */
  constructor(wanted: WantedOrder, graph: JoinGraph, chooser: AccessChooser, planning: Planning) {
    this.wanted = wanted;
    this.graph = graph;
    this.chooser = chooser;
    this.table = chooser.table;
    this.planning = planning;
  }

  /** The indexes that give the wanted order. */
  orderingIndexes(): IndexProfile[] {
    const use = this.wanted.purpose === 'order' ? 'order' : 'group';
    return this.table.profile?.usableFor(use).filter((index) => this.directionOf(index) !== null) ?? [];
  }

  /** `limit` counts the joined rows that will be read, if they come in order. */
  choose(steps: readonly Step[], limit: number): Ordering {
    const [first] = steps;
    const { profile, nest } = this.table;
    const unordered: Ordering = { first, backward: false, ordered: false, sorted: false };
    if (this.wanted.keys.length === 0) return { ...unordered, ordered: true, sorted: true };
    if (profile === null || nest !== this.graph.top || steps.some(({ buffered }) => buffered)) return unordered;

    const able = this.orderingIndexes();
    const { access } = first;
    const current = 'index' in access ? access.index : null;
    const keepsOrder = access.kind !== 'lookup' || access.uses.every(({ nulls }) => nulls !== 'always');
    if (access.kind === 'fulltext') {
      const [{ expression, descending }, ...others] = this.wanted.keys;
      const byRelevance = descending && others.length === 0 && sameExpression(expression, access.call);
      return { ...unordered, ordered: byRelevance, sorted: byRelevance };
    }
    if (access.kind === 'group-skip') {
      return { ...unordered, ordered: true, sorted: this.follows(access.index, this.wanted.orderBy) === false };
    }
    if (current !== null && keepsOrder && able.includes(current)) {
      const isConstant =
        access.kind === 'range' || (access.kind === 'lookup' && isWithin(access.needs, this.graph.constants));
      return this.through(isConstant ? this.narrowest(first, able, limit) : first);
    }
    const sameKey = access.kind === 'lookup' || access.kind === 'range' ? this.withSameKey(first, able) : null;
    const other = sameKey ?? this.cheaperThanSorting(steps, profile, able, limit);
    return other === null ? unordered : this.through(other);
  }

  private through(first: Step): Ordering {
    const [index] = indexesOf(first.access);
    const { purpose, keys, orderBy } = this.wanted;
    const backward = this.follows(index, purpose === 'order' ? keys : orderBy);
    return { first, backward: backward === true, ordered: true, sorted: backward !== null };
  }

  /** With a low LIMIT, of the ranges that give the order, the one with the fewest rows fills it soonest. */
  private narrowest(first: Step, able: readonly IndexProfile[], limit: number): Step {
    let best = first;
    for (const range of limit < first.fetched ? this.chooser.estimate.ranges : []) {
      if (
        able.includes(range.index) &&
        (range.rows < best.fetched || (best === first && this.refines(range, first.access)))
      )
        best = this.reading(first, range, range.rows);
    }
    return best;
  }

  /** A lookup would start at the end of its key's rows, and pass all those that the range's further parts exclude. */
  private refines(range: RangeAccess, access: Access): boolean {
    return access.kind === 'lookup' && access.index === range.index && range.partCount > access.uses.length;
  }

  /** Another index that begins with the same parts, and goes on in the wanted order. */
  private withSameKey(first: Step, able: readonly IndexProfile[]): Step | null {
    const { access } = first;
    if ((access.kind !== 'lookup' && access.kind !== 'range') || access.index === null) return null;
    if (access.kind === 'lookup' && access.uses.some(({ nulls }) => nulls === 'always')) return null;
    const used = access.index.parts.slice(0, access.kind === 'lookup' ? access.uses.length : access.partCount);
    const index = able.find(
      ({ parts, covering }) =>
        (covering || !access.index?.covering) &&
        used.every((part, at) => parts[at]?.column === part.column && parts[at].prefixLength === part.prefixLength),
    );
    if (index === undefined) return null;
    const range = this.chooser.estimate.ranges.find((scan) => scan.index === index);
    if (access.kind === 'lookup' && (range?.partCount ?? 0) <= used.length)
      return { ...first, access: { ...access, index } };
    return range === undefined ? null : this.reading(first, range, range.rows);
  }

  private cheaperThanSorting(
    steps: readonly Step[],
    profile: TableProfile,
    able: readonly IndexProfile[],
    limit: number,
  ): Step | null {
    const [first] = steps;
    const { estimate } = this.chooser;
    const { tableRows } = estimate;
    const groups = this.wanted.purpose !== 'order';
    const isForced = profile.isForced(groups ? 'group' : 'order');
    const searches = first.access.kind !== 'scan';
    if (estimate.forced || (searches && !this.planning.switches.prefer_ordering_index && !isForced)) return null;
    const fanout = steps.slice(1).reduce((product, step) => product * step.fetched * step.filtered, 1);
    const matching =
      first.access.kind === 'lookup'
        ? first.fetched
        : Math.min(foundRows(estimate), ...estimate.ranges.map(({ rows }) => rows));

    let best: OrderedRead | null = null;
    for (const indexProfile of able) {
      const { index } = indexProfile;
      const covers = indexProfile.covering || index.clustered;
      const isAlwaysBetter = !searches && (covers || groups || isForced);
      if (!isAlwaysBetter && !covers && limit >= tableRows && !(limit < Infinity && fanout > 1)) continue;
      // The rows to read before the limit is reached, if those that match are spread evenly through the index.
      const perGroup = groups ? profile.rowsPerKey(index, Math.min(this.wanted.keys.length, index.parts.length)) : 1;
      const needed = Math.max(1, (limit * perGroup) / Math.max(1, fanout));
      const rows = needed > matching ? tableRows : Math.floor((needed * tableRows) / matching);
      const perKey = profile.rowsPerKey(index, index.declaredPartCount);
      const cost = (rows / perKey) * Math.min(perKey * profile.pageCost, profile.scanCost);
      if (!isAlwaysBetter && cost >= first.readCost) continue;
      const entries = estimate.ranges.find((scan) => scan.index === indexProfile)?.rows ?? tableRows;
      const read = { index: indexProfile, rows, covers, entries };
      if (best === null || isPreferred(read, best)) best = read;
    }
    if (best === null) return null;
    const { index } = best;
    const range = estimate.ranges.find((scan) => scan.index === index);
    return range === undefined
      ? this.reading(first, { kind: 'scan', index }, best.rows)
      : this.reading(first, range, range.rows);
  }

  private reading(first: Step, access: Access, fetched: number): Step {
    return {
      ...first,
      access,
      fetched,
      filtered: this.chooser.filteredFor({ access, fetched: Math.max(fetched, first.fetched) }),
    };
  }

  /** Whether the index must be read backward for the wanted order. Null if it does not give it. */
  private directionOf(index: IndexProfile): boolean | null {
    const { purpose, keys } = this.wanted;
    if (purpose === 'order') return this.follows(index, keys);
    const columns = new Set(keys.map(({ expression }) => this.columnOf(expression)));
    for (const { column, prefixLength } of index.index.parts) {
      if (columns.size === 0) break;
      if (!(prefixLength === 0 && columns.delete(column)) && !isFixedColumn(this.table, column, this.graph))
        return null;
    }
    return columns.size === 0 ? false : null;
  }

  private follows({ index }: IndexProfile, keys: readonly SortKey[]): boolean | null {
    let backward: boolean | null = null;
    let at = 0;
    for (const { column, prefixLength, descending } of index.parts) {
      if (at === keys.length) break;
      if (prefixLength === 0 && this.columnOf(keys[at].expression) === column) {
        const reversed = keys[at++].descending !== descending;
        if (backward !== null && backward !== reversed) return null;
        backward = reversed;
      } else if (!isFixedColumn(this.table, column, this.graph)) return null;
    }
    // No two entries have all their parts equal, so with one table further keys change nothing.
    const isTotal =
      at > 0 && this.graph.tables.length === 1 && this.wanted.purpose === 'order' && this.graph.block.rollup === null;
    return at === keys.length || isTotal ? (backward ?? false) : null;
  }

  /** The first table's column that the expression is, or equals in every joined row; or -1. */
  private columnOf(key: Expression): number {
    const expression = this.graph.asColumn(key);
    if (expression.kind !== 'column') return -1;
    const equals = classOf(this.graph.top, expression.slot)?.columns ?? [];
    return [expression, ...equals].find(({ source }) => source === this.table.source)?.column ?? -1;
  }
}
