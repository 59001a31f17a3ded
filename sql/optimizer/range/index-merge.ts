/** Reading several indexes of one table: the union for an OR of their conditions, the intersection for an AND. */
import type { Planning } from '../planning.ts';
import type { MergeAccess, RangeAccess } from '../search/step.ts';
import { type IndexProfile, PAGE_SIZE, type TableProfile } from '../statistics/table-profile.ts';
import { priceRanges, rangesFor } from './range-scan.ts';
import { type Restriction, restrictedColumns } from './restriction.ts';

/** MySQL prices fetching rows in key order by blocks of this size. */
const SWEEP_BLOCK_SIZE = 4096;

/** The blocks that so many rows, spread at random, are likely to touch. */
function sweepCost(profile: TableProfile, rows: number): number {
  const blocks = (profile.pages * PAGE_SIZE) / SWEEP_BLOCK_SIZE;
  return blocks * (1 - (1 - 1 / blocks) ** rows) * profile.pageCost;
}

/** Stirling's formula. */
const log2Factorial = (n: number): number => (Math.log(2 * Math.PI * n) / 2 + n * Math.log(n / Math.E)) / Math.LN2;

const sum = (scans: readonly RangeAccess[], of: (scan: RangeAccess) => number): number =>
  scans.reduce((total, scan) => total + of(scan), 0);

export class IndexMerger {
  private readonly profile: TableProfile;
  private readonly planning: Planning;
  private readonly indexes: readonly IndexProfile[];
  /** Whether a hint asks for a merge, whatever it costs. */
  readonly forced: boolean;

  constructor(profile: TableProfile, planning: Planning) {
    this.profile = profile;
    this.planning = planning;
    const hinted = profile.indexes.filter(({ index }) => profile.isHinted('index_merge', index));
    this.forced = hinted.length > 0;
    // Entries are matched by the clustered key, of which an index on a prefix would give too little to sort by.
    const isPossible = profile.clustered.index.parts.every(({ prefixLength }) => prefixLength === 0);
    const allowed = this.forced ? hinted : planning.switches.index_merge ? profile.indexes : [];
    this.indexes = isPossible ? allowed.filter(({ index }) => !profile.isHinted('no_index_merge', index)) : [];
  }

  /** One for each OR that must hold, if every branch of it has an index. */
  unions(restriction: Restriction | null): MergeAccess[] {
    if (restriction === null || this.indexes.length < 2) return [];
    const terms = restriction.kind === 'all' ? restriction.parts : [restriction];
    return terms.flatMap((term) =>
      term.kind === 'any' && restrictedColumns(term).size > 1 ? (this.union(term.parts) ?? []) : [],
    );
  }

  /**
   * Adds indexes, the most selective first, for as long as each pays for itself. With `withClustered`, a range of the
   * clustered key may come last, which needs no scan of its own: the keys found are compared with it.
   */
  intersection(ranges: readonly RangeAccess[], withClustered: boolean): MergeAccess | null {
    const { profile, planning } = this;
    if (ranges.length < 2 || !(this.forced || planning.switches.index_merge_intersection)) return null;
    const usable = ranges.filter((scan) => this.indexes.includes(scan.index) && this.isOrdered(scan));
    const secondary = usable
      .filter(({ index }) => !index.index.clustered)
      .sort((left, right) => left.rows - right.rows);
    const priced = (scans: readonly RangeAccess[]): MergeAccess => {
      const rows = Math.floor(
        scans.reduce((left, scan) => left * Math.min(1, scan.rows / profile.rows), profile.rows) + 1e-9,
      );
      const read = scans.filter(({ index }) => !index.index.clustered);
      const comparing =
        read.length < scans.length ? sum(read, (scan) => scan.rows) * planning.costs.key_compare_cost : 0;
      const cost =
        sum(read, (scan) => profile.indexOnlyCost(scan.index.index, scan.rows)) + comparing + sweepCost(profile, rows);
      return { kind: 'merge', operation: 'intersect', scans, rows: Math.max(1, rows), cost };
    };
    if (secondary.length === 0) return null;
    let best = priced([secondary[0]]);
    const declared = ({ index: { index } }: RangeAccess): number[] =>
      index.parts.slice(0, index.declaredPartCount).map(({ column }) => column);
    const clustered =
      withClustered && !secondary[0].index.covering ? usable.filter(({ index }) => index.index.clustered) : [];
    for (const scan of [...secondary.slice(1), ...clustered]) {
      if (best.scans.flatMap(declared).some((column) => declared(scan).includes(column))) continue;
      const wider = priced([...best.scans, scan]);
      if (this.forced || wider.cost < best.cost) best = wider;
    }
    return best.scans.length > 1 ? best : null;
  }

  private union(branches: readonly Restriction[]): MergeAccess | null {
    const { profile, planning } = this;
    const scans = this.scansFor(branches);
    if (scans === null || scans.length < 2) return null;
    const { key_compare_cost: compare } = planning.costs;
    const reading = sum(scans, ({ cost }) => cost);
    const rows = Math.min(
      profile.rows,
      sum(scans, (scan) => scan.rows),
    );
    if (scans.every((scan) => this.isOrdered(scan)) && (this.forced || planning.switches.index_merge_union)) {
      const cost = reading + rows * Math.log2(scans.length) * compare + sweepCost(profile, rows);
      return { kind: 'merge', operation: 'union', scans, rows, cost };
    }
    const sorted = sum(scans, (scan) => (scan.index.index.clustered ? 0 : scan.rows));
    if (!(this.forced || planning.switches.index_merge_sort_union)) return null;
    const checks = scans.some(({ index }) => index.index.clustered) ? sorted * compare : 0;
    const cost = reading + checks + sweepCost(profile, sorted) + 2 * log2Factorial(sorted + 1) * compare;
    scans.sort((left, right) => Number(left.index.index.clustered) - Number(right.index.index.clustered));
    return { kind: 'merge', operation: 'sort_union', scans, rows, cost };
  }

  /** Gives each branch its cheapest index. Branches that share one are read together. */
  private scansFor(branches: readonly Restriction[]): RangeAccess[] | null {
    const byIndex = new Map<IndexProfile, Restriction[]>();
    for (const branch of branches) {
      const columns = restrictedColumns(branch);
      const able = this.indexes.filter(({ parts }) => columns.has(parts[0].column));
      const priced = able.length === 1 ? [] : able.flatMap((index) => this.scan(branch, index) ?? []);
      const index = able.length === 1 ? able[0] : priced.sort((left, right) => left.cost - right.cost)[0]?.index;
      if (index === undefined) return null;
      const parts = byIndex.get(index) ?? [];
      parts.push(branch);
      byIndex.set(index, parts);
    }
    const scans = [...byIndex].map(([index, parts]) => this.scan({ kind: 'any', parts }, index));
    return scans.every((scan) => scan !== null) ? scans : null;
  }

  private scan(restriction: Restriction, index: IndexProfile): RangeAccess | null {
    const ranges = rangesFor(restriction, this.profile, index.parts, this.planning);
    return ranges && priceRanges(ranges, this.profile, index, this.planning, true);
  }

  /** Among equal keys, entries follow the clustered key, unless the index has a part of that in its own way. */
  private isOrdered({ rowOrdered, index: { index } }: RangeAccess): boolean {
    return (
      rowOrdered &&
      (index.clustered || index.parts.slice(index.declaredPartCount).every((part) => this.isClusteredPart(part)))
    );
  }

  private isClusteredPart({ column, descending }: IndexProfile['parts'][number]): boolean {
    return this.profile.clustered.index.parts.some((part) => part.column === column && part.descending === descending);
  }
}
