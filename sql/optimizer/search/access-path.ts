/** The cheapest way to read one table, given the tables before it. */
import { isCheaper } from '../cost-constants.ts';
import {
  ALL_TABLES,
  isWithin,
  type JoinGraph,
  type JoinTable,
  type KeyUse,
  NO_TABLES,
  overlaps,
  type TableSet,
  WAITS,
} from '../graph/join-graph.ts';
import { isNullable } from '../graph/key-uses.ts';
import type { Planning } from '../planning.ts';
import { foundRows, type TableEstimate } from '../range/table-estimate.ts';
import { type IndexProfile, partLength, type TableProfile } from '../statistics/table-profile.ts';
import { TableFilter } from './filtering.ts';
import { type Candidate, columnsSearched, type LookupAccess, NOTHING, type Step, TABLE_SCAN } from './step.ts';

/** Fewer rows than this are never expected of a table, lest everything after it look free. */
const LEAST_FANOUT = 0.05;
/** A key of a derived table is taken to match this many rows: fewer in a small table, and a hundredth of a large one. */
const ROWS_PER_AUTOMATIC_KEY = 10;
const WIDEST_COLUMN = 1024;

/** How many different keys a lookup will see: the rows of just those tables that its key comes from. */
function distinctKeys(needs: TableSet, previous: Step | null): number {
  let count = 1;
  let wanted = needs;
  for (let step = previous; step !== null; step = step.previous) {
    if (!overlaps(wanted, step.table.bit)) continue;
    if (step.access.kind === 'lookup') wanted |= step.access.needs;
    count *= step.fetched * step.filtered;
  }
  return count;
}

/** The lookup on as many of an index's first parts as there are values for. */
export function lookupThrough(
  table: JoinTable,
  indexProfile: IndexProfile,
  placed: TableSet,
  previous: Step | null,
): LookupAccess | null {
  const { index, parts } = indexProfile;
  let uses: readonly KeyUse[] = NOTHING;
  let needs = NO_TABLES;
  let seeksNullsToo = false;
  for (const { column } of parts) {
    const ready = table.keyUses.filter((use) => use.column === column && isWithin(use.needs, placed));
    const exact = ready.filter(({ nulls }) => nulls !== 'always');
    const best = earliest(exact.length > 0 || seeksNullsToo ? exact : ready, previous);
    if (best === undefined) break;
    uses = [...uses, best];
    needs |= best.needs;
    seeksNullsToo ||= best.nulls === 'always';
  }
  if (uses.length === 0) return null;
  const isKey = ({ nulls, column }: KeyUse): boolean =>
    nulls === 'never' || !isNullable({ source: table.source, column });
  const unique = index.unique && uses.length === parts.length && uses.every(isKey);
  return { kind: 'lookup', index: indexProfile, uses, needs, unique };
}

/** The value that is known soonest in the join order changes least often. */
function earliest(uses: readonly KeyUse[], previous: Step | null): KeyUse | undefined {
  if (uses.length < 2) return uses[0];
  let [first] = uses;
  let sources = NO_TABLES;
  for (const use of uses) {
    if (use.needs < first.needs) first = use;
    sources |= use.needs;
  }
  let known = NO_TABLES;
  for (let step = previous; step !== null; step = step.previous)
    if (overlaps(sources, step.table.bit)) known = step.placed;
  const isJoined = previous !== null && overlaps(first.needs, previous.placed & ALL_TABLES);
  return (isJoined && uses.find(({ needs }) => isWithin(needs, known))) || first;
}

/** MySQL's eq_ref: a unique key none of whose columns can be NULL. */
export const isEqRef = ({ unique, uses }: LookupAccess, { source }: JoinTable): boolean =>
  unique && uses.every(({ column }) => !isNullable({ source, column }));

/** Prices one table at any place in the join order. */
export class AccessChooser {
  readonly estimate: TableEstimate;
  readonly table: JoinTable;
  /** The tables from which it could take a key. */
  readonly keyTables: TableSet;
  private readonly graph: JoinGraph;
  private readonly planning: Planning;
  private readonly filter: TableFilter;
  private readonly width: number;
  private readonly mayBuffer: boolean;
  private readonly searchable: readonly IndexProfile[];
  /** What a scan or range reads, and the share of that which constant conditions leave. */
  private readonly scanned: readonly number[];
  private readonly constantShare: number;

  constructor(estimate: TableEstimate, graph: JoinGraph, planning: Planning) {
    const { table } = estimate;
    const { source, keyUses } = table;
    this.estimate = estimate;
    this.table = table;
    this.graph = graph;
    this.planning = planning;
    this.filter = new TableFilter(estimate, graph, planning);
    this.keyTables = keyUses.reduce((tables, { needs }) => tables | needs, NO_TABLES) & ALL_TABLES;
    this.width = 0;
    for (const [at, column] of source.columns.entries()) {
      if (source.used.has(at)) this.width += Math.min(WIDEST_COLUMN, partLength(column, 0));
    }
    const isLateral = overlaps(table.reads, ALL_TABLES & ~graph.constants);
    this.mayBuffer =
      !isLateral && (planning.hints.verdict('bnl', table.block, source) ?? planning.switches.block_nested_loop);
    const indexes = estimate.forced ? NOTHING : (table.profile?.indexes ?? NOTHING);
    this.searchable = indexes.filter(({ parts }) => keyUses.some(({ column }) => column === parts[0].column));
    this.scanned = estimate.quick === null ? NOTHING : columnsSearched(estimate.quick);
    this.constantShare = this.floored(this.filter.share(graph.constants, this.scanned), foundRows(estimate));
  }

  /** `placed` is what is known before it. */
  stepAfter(previous: Step | null, placed: TableSet): Step {
    const { table } = this;
    const before = previous?.rows ?? 1;
    const considered: Candidate[] | null = this.planning.traces ? [] : null;
    let best = this.bestLookup(previous, placed, considered);
    let buffered = false;
    if (best === null || this.mayScanInstead(best)) {
      const scan = this.scan(previous);
      considered?.push(scan);
      if (best === null || isCheaper(scan.readCost + scan.evaluationCost, best.readCost + best.evaluationCost)) {
        best = scan;
        buffered = this.mayBuffer && previous !== null;
      }
    }
    const { access, fetched, readCost, evaluationCost } = best;
    const filtered = this.floored(
      this.filter.share(placed, access.kind === 'lookup' ? columnsSearched(access) : this.scanned),
      fetched,
    );
    return {
      previous,
      table,
      access,
      fetched,
      readCost,
      evaluationCost,
      filtered,
      rows: before * fetched * filtered,
      cost: (previous?.cost ?? 0) + readCost + evaluationCost,
      buffered,
      placed: placed | table.bit,
      width: (previous?.width ?? 0) + this.width,
      open: previous?.open ?? null,
      closes: NOTHING,
      considered: considered ?? NOTHING,
    };
  }

  /** The share of rows that pass, for an access chosen after the search. */
  filteredFor({ access, fetched }: Pick<Candidate, 'access' | 'fetched'>): number {
    return this.floored(this.filter.share(this.graph.known, columnsSearched(access)), fetched);
  }

  private floored(share: number, fetched: number): number {
    return Math.min(1, Math.max(share, LEAST_FANOUT / fetched));
  }

  private bestLookup(previous: Step | null, placed: TableSet, considered: Candidate[] | null): Candidate | null {
    const { table } = this;
    if (table.profile === null) return this.automaticLookup(previous, placed);
    let best: Candidate | null = null;
    let bestRank = 0;
    for (const index of this.searchable) {
      const access = lookupThrough(table, index, placed, previous);
      if (access === null) continue;
      const candidate = this.priceLookup(access, index, table.profile, previous);
      considered?.push(candidate);
      // A unique key is trusted over any estimate, and the clustered one over the others.
      const rank = isEqRef(access, table) ? (index.index.clustered ? 2 : 1) : 0;
      const wins =
        best === null ||
        rank > bestRank ||
        (rank === bestRank &&
          isCheaper(candidate.readCost + candidate.evaluationCost, best.readCost + best.evaluationCost));
      if (wins) [best, bestRank] = [candidate, rank];
    }
    return best;
  }

  private priceLookup(
    access: LookupAccess,
    indexProfile: IndexProfile,
    profile: TableProfile,
    previous: Step | null,
  ): Candidate {
    const { index, covering } = indexProfile;
    const before = previous?.rows ?? 1;
    const rowCost = this.planning.costs.row_evaluate_cost;
    if (isEqRef(access, this.table)) {
      const readCost = Math.min(before, distinctKeys(access.needs, previous)) * profile.pageCost;
      return { access, fetched: 1, readCost, evaluationCost: before * rowCost };
    }
    const fetched = access.unique ? 1 : this.rowsOfLookup(access, indexProfile, profile);
    let pages = Math.min(fetched * profile.pageCost, profile.worstSeeks);
    if (covering) pages = profile.indexOnlyCost(index, fetched);
    else if (index.clustered) pages = profile.readCost(index, 1, fetched);
    return { access, fetched, readCost: before * pages, evaluationCost: before * fetched * rowCost };
  }

  /** The index's average, corrected by a dive into the same index where the key's constants allow. */
  private rowsOfLookup({ uses }: LookupAccess, indexProfile: IndexProfile, profile: TableProfile): number {
    const seeks = uses.some(({ nulls }) => nulls === 'always') ? 2 : 1;
    const average = profile.rowsPerKey(indexProfile.index, uses.length) * seeks;
    const range = this.estimate.ranges.find(({ index }) => index === indexProfile);
    if (range === undefined) return average;
    const variable = uses.findIndex(({ needs }) => !isWithin(needs, this.graph.constants));
    const constantParts = variable < 0 ? uses.length : variable;
    if (range.partCount > constantParts) return variable < 0 ? Math.max(average, range.rows) : average;
    if (range.ranges.length !== seeks) return average;
    return variable < 0 && range.partCount === uses.length ? range.rows : Math.min(average, range.rows);
  }

  private automaticLookup(previous: Step | null, placed: TableSet): Candidate | null {
    const { source, keyUses, reads } = this.table;
    if (source.kind !== 'derived' || overlaps(reads, ALL_TABLES)) return null;
    const uses: KeyUse[] = [];
    for (const use of keyUses) {
      const isReady = use.nulls === 'never' && isWithin(use.needs, placed & ~WAITS);
      if (isReady && !uses.some(({ column }) => column === use.column)) uses.push(use);
    }
    if (uses.length === 0) return null;
    const needs = uses.reduce((tables, use) => tables | use.needs, NO_TABLES);
    const { tableRows } = this.estimate;
    const fetched = Math.max(2, Math.min(ROWS_PER_AUTOMATIC_KEY, tableRows / ROWS_PER_AUTOMATIC_KEY), tableRows / 100);
    const rows = (previous?.rows ?? 1) * fetched;
    const { memory_block_read_cost, row_evaluate_cost } = this.planning.costs;
    const access: LookupAccess = { kind: 'lookup', index: null, uses, needs, unique: false };
    return { access, fetched, readCost: rows * memory_block_read_cost, evaluationCost: rows * row_evaluate_cost };
  }

  /** MySQL's rules for when a lookup is not even compared with a scan. */
  private mayScanInstead({ access, fetched, readCost }: Candidate): boolean {
    const { quick, scanCost } = this.estimate;
    const { profile } = this.table;
    if (fetched < foundRows(this.estimate) && readCost <= Math.floor(quick?.cost ?? scanCost)) return false;
    if (quick === null)
      return profile === null || !(profile.isForced('join') || profile.indexes.some(({ covering }) => covering));
    return !(
      quick.kind === 'range' &&
      access.kind === 'lookup' &&
      quick.index === access.index &&
      access.uses.length >= quick.partCount
    );
  }

  private scan(previous: Step | null): Candidate {
    const { quick, scanCost, tableRows } = this.estimate;
    const { profile } = this.table;
    const before = previous?.rows ?? 1;
    const rowCost = this.planning.costs.row_evaluate_cost;
    const fetched = foundRows(this.estimate);
    const kept = fetched * this.constantShare;
    const rejecting = (fetched - kept) * rowCost;
    const evaluationCost = before * kept * rowCost;
    if (quick !== null) return { access: quick, fetched, readCost: before * (quick.cost + rejecting), evaluationCost };

    const once = profile?.isForced('join') ? (1 + tableRows) * profile.pageCost : scanCost;
    const readCost =
      previous !== null && this.mayBuffer
        ? once * (1 + (previous.width * before) / this.planning.session.variables.join_buffer_size) + rejecting
        : before * (once + rejecting);
    const index = profile?.shortestCovering;
    return { access: index === undefined ? TABLE_SCAN : { kind: 'scan', index }, fetched, readCost, evaluationCost };
  }
}
