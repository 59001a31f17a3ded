/**
 * Turns a restriction into the ranges of one index. In between stands a tree with a level for each index part:
 *
 *   (a = 1 AND b > 5) OR a > 7        a: [1, 1] ── b: (5, ∞)          ranges: (1,5) < (a,b) <= (1)
 *                                        (7, ∞)                               (7) < (a)
 */

import { leftCharacters } from '../../../core/text/characters.ts';
import type { Value } from '../../../core/value.ts';
import type { KeyPart } from '../../../engine/schema.ts';
import type { Source } from '../../resolver/query.ts';
import { isNullable } from '../graph/key-uses.ts';
import type { IndexRange } from '../join-plan.ts';
import type { Planning } from '../planning.ts';
import {
  ABOVE,
  AFTER_NULL,
  BELOW,
  type Cut,
  type CutOrder,
  cutOrder,
  FINISH,
  type Interval,
  intervalsOf,
  isPoint,
  normalized,
  type Placer,
  placer,
  START,
  truthOf,
} from './intervals.ts';
import type { ColumnRestriction, Restriction } from './restriction.ts';
import { asList } from './restriction.ts';

export interface Branch extends Interval {
  /** What the later parts must be within this interval. */
  readonly next: KeyTree | null;
}

/** Null stands for all keys, and a tree with no branches for none. */
export interface KeyTree {
  readonly part: number;
  readonly branches: readonly Branch[];
}

const NO_KEYS: KeyTree = { part: 0, branches: [] };
const BYTES_PER_BRANCH = 32;
const MOST_BYTES = 256 * 1024 * 1024;

export const isEmpty = (tree: KeyTree | null): boolean => tree?.branches.length === 0;

export class KeyTreeBuilder {
  private readonly source: Source;
  private readonly parts: readonly KeyPart[];
  private readonly planning: Planning;
  private readonly orders: CutOrder[] = [];
  private readonly placers: Placer[] = [];
  /** The branches and ranges that may still be made. Beyond that, later parts are left out, which only adds rows. */
  private budget = 0;

  constructor(source: Source, parts: readonly KeyPart[], planning: Planning) {
    this.source = source;
    this.parts = parts;
    this.planning = planning;
  }

  build(restriction: Restriction): KeyTree | null {
    this.renewBudget();
    return this.treeOf(restriction);
  }

  /** In the index's order. Null if the tree does not restrict the first part. */
  rangesOf(tree: KeyTree | null): IndexRange[] | null {
    if (tree === null || tree.part > 0) return null;
    const ranges: IndexRange[] = [];
    this.renewBudget();
    this.addRanges(tree, [], ranges);
    return ranges;
  }

  private renewBudget(): void {
    const allowed = this.planning.session.variables.range_optimizer_max_mem_size;
    this.budget = Math.min(allowed || MOST_BYTES, MOST_BYTES) / BYTES_PER_BRANCH;
  }

  private order(part: number): CutOrder {
    this.orders[part] ??= cutOrder(this.source.columns[this.parts[part].column].type);
    return this.orders[part];
  }

  private treeOf(restriction: Restriction): KeyTree | null {
    switch (restriction.kind) {
      case 'constant':
        return truthOf(restriction.condition, this.planning) === !restriction.negated ? null : NO_KEYS;
      case 'all':
        return this.combine(restriction.parts, 0, restriction.parts.length, true);
      case 'any': {
        const list = asList(restriction.parts);
        return list === null ? this.combine(restriction.parts, 0, restriction.parts.length, false) : this.leaf(list);
      }
      default:
        return this.leaf(restriction);
    }
  }

  /** By halves, so that a chain of n terms takes n log n steps. */
  private combine(terms: readonly Restriction[], start: number, end: number, all: boolean): KeyTree | null {
    if (end - start === 1) return this.treeOf(terms[start]);
    const middle = (start + end) >> 1;
    const left = this.combine(terms, start, middle, all);
    if (all ? isEmpty(left) : left === null) return left;
    const right = this.combine(terms, middle, end, all);
    return all ? this.intersect(left, right) : this.unite(left, right);
  }

  private leaf(restriction: ColumnRestriction): KeyTree | null {
    const part = this.parts.findIndex(({ column }) => column === restriction.column.column);
    if (part < 0) return null;
    this.placers[part] ??= placer(restriction.column.type, this.planning);
    let intervals = intervalsOf(restriction, this.placers[part], this.planning);
    if (intervals === null) return null;
    const { prefixLength } = this.parts[part];
    if (prefixLength > 0) {
      const shorten = (cut: Cut, side: Cut['side']): Cut =>
        typeof cut.value === 'string' ? { value: leftCharacters(cut.value, prefixLength), side } : cut;
      const widened = intervals.map(({ low, high }) => ({ low: shorten(low, BELOW), high: shorten(high, ABOVE) }));
      intervals = normalized(widened, this.order(part));
    }
    return this.tree(
      part,
      intervals.map(({ low, high }) => ({ low, high, next: null })),
    );
  }

  private tree(part: number, branches: readonly Branch[]): KeyTree | null {
    if (branches.length === 0) return NO_KEYS;
    const [{ low, high, next }] = branches;
    if (high !== FINISH || next !== null || low.value !== null) return { part, branches };
    const isEverything = low === START || !isNullable({ source: this.source, column: this.parts[part].column });
    return isEverything ? null : { part, branches };
  }

  private intersect(left: KeyTree | null, right: KeyTree | null): KeyTree | null {
    if (left === null || right === null) return left ?? right;
    if (isEmpty(left) || isEmpty(right)) return NO_KEYS;
    if (left.part > right.part) return this.intersect(right, left);
    const branches: Branch[] = [];
    const add = (low: Cut, high: Cut, one: KeyTree | null, other: KeyTree | null): void => {
      const next = this.spend(one, other) ? this.intersect(one, other) : one;
      if (!isEmpty(next)) branches.push({ low, high, next });
    };
    if (left.part < right.part) {
      for (const { low, high, next } of left.branches) add(low, high, next, right);
      return this.tree(left.part, branches);
    }
    const order = this.order(left.part);
    for (let leftAt = 0, rightAt = 0; leftAt < left.branches.length && rightAt < right.branches.length; ) {
      const one = left.branches[leftAt];
      const other = right.branches[rightAt];
      const endsFirst = order(one.high, other.high) < 0;
      const low = order(one.low, other.low) < 0 ? other.low : one.low;
      const high = endsFirst ? one.high : other.high;
      if (order(low, high) < 0) add(low, high, one.next, other.next);
      if (endsFirst) leftAt++;
      else rightAt++;
    }
    return this.tree(left.part, branches);
  }

  private unite(left: KeyTree | null, right: KeyTree | null): KeyTree | null {
    if (left === null || right === null) return null;
    if (isEmpty(left) || left === right) return right;
    if (isEmpty(right)) return left;
    if (left.part !== right.part) return null;
    const order = this.order(left.part);
    const branches: Branch[] = [];
    const add = (low: Cut, high: Cut, next: KeyTree | null): void => {
      const last = branches.at(-1);
      if (last?.next === next && order(last.high, low) === 0)
        branches[branches.length - 1] = { low: last.low, high, next };
      else branches.push({ low, high, next });
    };
    // Sweeps from low to high. Everything before `done` has been added.
    let done = START;
    let leftAt = 0;
    let rightAt = 0;
    const startOf = (branch: Branch | undefined): Cut =>
      branch === undefined ? FINISH : order(branch.low, done) < 0 ? done : branch.low;
    const earlier = (one: Cut, other: Cut): Cut => (order(one, other) <= 0 ? one : other);
    while (leftAt < left.branches.length || rightAt < right.branches.length) {
      const one = left.branches[leftAt];
      const other = right.branches[rightAt];
      const [oneStart, otherStart] = [startOf(one), startOf(other)];
      const lead = order(oneStart, otherStart);
      if (lead === 0) {
        done = earlier(one.high, other.high);
        add(oneStart, done, this.spend(one.next, other.next) ? this.unite(one.next, other.next) : null);
      } else {
        done = lead < 0 ? earlier(one.high, otherStart) : earlier(other.high, oneStart);
        add(lead < 0 ? oneStart : otherStart, done, (lead < 0 ? one : other).next);
      }
      if (one !== undefined && order(one.high, done) <= 0) leftAt++;
      if (other !== undefined && order(other.high, done) <= 0) rightAt++;
    }
    return this.tree(left.part, branches);
  }

  /** Whether the budget allows for combining two subtrees. */
  private spend(one: KeyTree | null, other: KeyTree | null): boolean {
    if (one === null || other === null) return true;
    this.budget -= one.branches.length + other.branches.length;
    return this.budget > 0;
  }

  private addRanges({ part, branches }: KeyTree, prefix: readonly Value[], ranges: IndexRange[]): void {
    const { descending } = this.parts[part];
    for (const branch of descending ? branches.toReversed() : branches) {
      const { next } = branch;
      if (!isPoint(branch, this.order(part))) {
        const first = this.bound(branch, part, prefix, true);
        const last = this.bound(branch, part, prefix, false);
        ranges.push({
          low: first.key,
          lowInclusive: first.inclusive,
          high: last.key,
          highInclusive: last.inclusive,
          point: false,
        });
        continue;
      }
      const key = [...prefix, branch.low.value];
      if (next?.part === part + 1 && this.budget >= next.branches.length) {
        this.budget -= next.branches.length;
        this.addRanges(next, key, ranges);
      } else ranges.push({ low: key, lowInclusive: true, high: key, highInclusive: true, point: true });
    }
  }

  /** Where a branch begins or ends in the index. A closed bound is narrowed by the parts after it. */
  private bound(
    branch: Branch,
    part: number,
    prefix: readonly Value[],
    begins: boolean,
  ): { key: readonly Value[]; inclusive: boolean } {
    const { column, descending } = this.parts[part];
    const isLow = begins !== descending;
    const cut = isLow ? branch.low : branch.high;
    const isUnbounded =
      cut === START || cut === FINISH || (isLow && cut === AFTER_NULL && !isNullable({ source: this.source, column }));
    if (isUnbounded) return { key: prefix, inclusive: true };
    const key = [...prefix, cut.value];
    const inclusive = cut.side === (isLow ? BELOW : ABOVE);
    const { next } = branch;
    if (!inclusive || next?.part !== part + 1) return { key, inclusive };
    const outermost = begins !== this.parts[next.part].descending ? 0 : next.branches.length - 1;
    return this.bound(next.branches[outermost], next.part, key, begins);
  }
}
