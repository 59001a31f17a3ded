/** The ways to read a table, and a join order as a chain of steps. */

import type { MatchFunction } from '../../fulltext/match.ts';
import type { Call, ColumnReference } from '../../resolver/expression.ts';
import type { JoinTable, KeyUse, Nest, TableSet } from '../graph/join-graph.ts';
import { overlaps } from '../graph/join-graph.ts';
import type { GroupProbe, RangeList, RecheckedNode } from '../join-plan.ts';
import type { Estimated } from '../plan.ts';
import type { IndexProfile } from '../statistics/table-profile.ts';

export interface ScanAccess {
  readonly kind: 'scan';
  /** Null for the table itself. */
  readonly index: IndexProfile | null;
}

export interface LookupAccess {
  readonly kind: 'lookup';
  /** Null for the automatic key of a derived table. */
  readonly index: IndexProfile | null;
  /** One for each part. */
  readonly uses: readonly KeyUse[];
  readonly needs: TableSet;
  /** At most one row matches. */
  readonly unique: boolean;
}

export interface RangeAccess extends Estimated, RangeList {
  readonly kind: 'range';
  readonly index: IndexProfile;
  /** The most parts that a bound has. */
  readonly partCount: number;
  /** Whether rows come in the order of the clustered key. */
  readonly rowOrdered: boolean;
  readonly dived: boolean;
}

export interface MergeAccess extends Estimated {
  readonly kind: 'merge';
  readonly operation: 'union' | 'sort_union' | 'intersect';
  readonly scans: readonly RangeAccess[];
}

export interface GroupSkipAccess extends Estimated, RangeList {
  readonly kind: 'group-skip';
  readonly index: IndexProfile;
  readonly partCount: number;
  /** The parts after the group's that conditions search. */
  readonly laterParts: number;
  readonly probes: readonly GroupProbe[];
}

export interface RecheckedAccess extends Pick<RecheckedNode, 'choose'> {
  readonly kind: 'rechecked';
  readonly indexes: readonly IndexProfile[];
  readonly needs: TableSet;
}

/** MIN and MAX, each from one end of an index. */
export interface ExtremesAccess {
  readonly kind: 'extremes';
  readonly probes: readonly (RangeList & {
    readonly index: IndexProfile;
    readonly column: ColumnReference;
    readonly backward: boolean;
  })[];
}

/** Gives the rows that a MATCH scores other than 0, the best first. */
export interface FulltextAccess extends Estimated {
  readonly kind: 'fulltext';
  readonly index: IndexProfile;
  readonly call: Call;
  readonly match: MatchFunction;
}

/** What the range optimizer can offer. */
export type QuickAccess = RangeAccess | MergeAccess | GroupSkipAccess | FulltextAccess;

export type Access = ScanAccess | LookupAccess | QuickAccess | ExtremesAccess | RecheckedAccess;

export const isQuick = ({ kind }: Access): boolean =>
  kind === 'range' || kind === 'merge' || kind === 'group-skip' || kind === 'fulltext';

export const TABLE_SCAN: ScanAccess = { kind: 'scan', index: null };

/** An access priced for one place in a join order. */
export interface Candidate {
  readonly access: Access;
  /** The rows read for each row of the tables before. */
  readonly fetched: number;
  /** For all the rows of the tables before. */
  readonly readCost: number;
  readonly evaluationCost: number;
}

export type SemiJoinStrategy =
  'FirstMatch' | 'LooseScan' | 'MaterializeLookup' | 'MaterializeScan' | 'DuplicatesWeedout';

export interface SemiJoinChoice extends Estimated {
  readonly nest: Nest;
  readonly strategy: SemiJoinStrategy;
  /** The last of the steps that replace the nest's: a plan of its own, or a scan in the order of an index. */
  readonly replacement: Step | null;
}

export const isMaterialized = ({ strategy }: SemiJoinChoice): boolean =>
  strategy === 'MaterializeLookup' || strategy === 'MaterializeScan';

export interface Step extends Candidate, Estimated {
  readonly previous: Step | null;
  readonly table: JoinTable;
  /** The share of the fetched rows that pass the conditions. */
  readonly filtered: number;
  /** Whether it is read once for all the rows before, by a hash join. */
  readonly buffered: boolean;
  /** This table, those before it, and what is known from the start. */
  readonly placed: TableSet;
  /** The bytes of a joined row so far. */
  readonly width: number;
  /** A semi-join that has been read before the tables that it filters. */
  readonly open: Nest | null;
  /** The semi-joins whose duplicates are gone after this step. */
  readonly closes: readonly SemiJoinChoice[];
  /** For the trace: every access that was priced. */
  readonly considered: readonly Candidate[];
}

export const NOTHING: readonly never[] = [];

/** A table read on its own, with no search. */
export function soleStep(
  table: JoinTable,
  access: Access,
  rows: number,
  readCost: number,
  evaluationCost: number,
): Step {
  return {
    previous: null,
    table,
    access,
    fetched: rows,
    readCost,
    evaluationCost,
    filtered: 1,
    rows,
    cost: readCost + evaluationCost,
    buffered: false,
    placed: table.bit,
    width: 0,
    open: null,
    closes: NOTHING,
    considered: NOTHING,
  };
}

/** First to last. */
export function stepsOf(last: Step | null): Step[] {
  const steps: Step[] = [];
  for (let step = last; step !== null; step = step.previous) steps.push(step);
  return steps.reverse();
}

/** The step before the nest's first table, given one of the nest's steps. */
export function stepBefore(nest: Nest, inner: Step): Step | null {
  let step: Step | null = inner;
  while (step !== null && overlaps(step.table.bit, nest.tables)) step = step.previous;
  return step;
}

export function indexesOf(access: Access): IndexProfile[] {
  if (access.kind === 'merge') return access.scans.map(({ index }) => index);
  if (access.kind === 'rechecked') return [];
  if (access.kind === 'extremes') return access.probes.map(({ index }) => index);
  return access.index === null ? [] : [access.index];
}

/** The columns whose conditions an access has already counted in its rows. */
export function columnsSearched(access: Access): readonly number[] {
  switch (access.kind) {
    case 'lookup':
      return access.uses.map(({ column }) => column);
    case 'range':
    case 'group-skip':
      return access.index.parts
        .slice(0, access.partCount + (access.kind === 'range' ? 0 : access.laterParts))
        .map(({ column }) => column);
    case 'merge':
      return access.scans.flatMap(columnsSearched);
    default:
      return NOTHING;
  }
}

/** The names of an access's indexes, with commas. Empty for none. */
export const keyName = (access: Access): string =>
  indexesOf(access)
    .map(({ index }) => index.name)
    .join(',');
