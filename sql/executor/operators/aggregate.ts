/** The grouping operators: over all rows, over rows that come in groups, and by hash. */
import { END, ROW, type Step, WAIT } from '../../../core/fiber.ts';
import type { Value } from '../../../core/value.ts';
import type { AggregateNode } from '../../optimizer/plan.ts';
import { slotsRead } from '../../resolver/walk.ts';
import { ProjectedInput } from '../expressions/projected-input.ts';
import type { Builder, RowIterator } from '../iterator.ts';
import { ascendingOrder, capture, type HashKey, hashKeyMaker, restore, sizeOfKey } from '../keys.ts';
import { sizeOfValues, type Values } from '../spill/row-store.ts';
import { Sorter } from '../spill/sorter.ts';
import { Aggregates, addRow, type Totals } from './aggregates.ts';
import { GeneratorIterator, type RowTask } from './generator-iterator.ts';

const ACCUMULATOR_SIZE = 64;

interface Group {
  /** The keys, then the carried slots of the group's first row. */
  readonly first: Values;
  readonly totals: Totals;
}

/** What the three operators share. Their input gives each row's keys, and fills the hoisted arguments' slots. */
class Grouping {
  readonly node: AggregateNode;
  readonly builder: Builder;
  readonly aggregates: Aggregates;
  readonly input: RowIterator;
  readonly keys: Value[];
  /** Everything that a row needs to be grouped later. */
  readonly inputSlots: readonly number[];

  constructor(node: AggregateNode, builder: Builder) {
    this.node = node;
    this.builder = builder;
    let input = builder.build(node.input);
    this.aggregates = new Aggregates(node.aggregates, builder);
    const { hoisted } = this.aggregates;
    if (hoisted.size > 0) input = hoistInto(input, hoisted, builder);
    const keyed = new ProjectedInput(input, node.groupBy, builder);
    this.input = node.groupBy.length > 0 ? keyed : input;
    this.keys = keyed.values;
    const args = node.aggregates.flatMap(({ args, orderBy }) => [...args, ...orderBy.map((key) => key.expression)]);
    this.inputSlots = [...new Set([...node.carried, ...slotsRead(args), ...hoisted.values()])];
  }

  open(): void {
    this.aggregates.clear();
    this.input.open();
  }

  newGroup(keys: Values): Group {
    return { first: capture(keys, this.builder.row, this.node.carried), totals: this.aggregates.start() };
  }

  publish(group: Group): void {
    restore(group.first, this.builder.row, this.node.carried);
    this.aggregates.publish(group.totals);
  }

  /** The keys from `level` on are totalled. A subquery reads a key's column in its own slot, so that is cleared too. */
  publishRollup(rollup: NonNullable<AggregateNode['rollup']>, group: Group, level: number): void {
    const { row } = this.builder;
    row[rollup.level.slot] = level;
    for (let at = rollup.keys.length - 1; at >= 0; at--) {
      const key = this.node.groupBy[at];
      const value = at < level ? group.first[at] : null;
      row[rollup.keys[at].slot] = value;
      if (key.kind === 'column' && this.node.carried.includes(key.slot)) row[key.slot] = value;
    }
  }
}

function hoistInto(input: RowIterator, hoisted: Aggregates['hoisted'], builder: Builder): RowIterator {
  const projected = new ProjectedInput(input, [...hoisted.keys()], builder);
  const slots = [...hoisted.values()];
  return {
    open: (): void => projected.open(),
    next(): Step {
      const step = projected.next();
      if (step === ROW) restore(projected.values, builder.row, slots);
      return step;
    },
  };
}

class TotalIterator implements RowIterator {
  private readonly grouping: Grouping;
  private group: Group | null = null;
  private done = false;

  constructor(grouping: Grouping) {
    this.grouping = grouping;
  }

  open(): void {
    this.group = null;
    this.done = false;
    this.grouping.open();
  }

  next(): Step {
    if (this.done) return END;
    const { grouping } = this;
    const { input, keys } = grouping;
    for (let step = input.next(); step !== END; step = input.next()) {
      if (step === WAIT) return WAIT;
      this.group ??= grouping.newGroup(keys);
      addRow(this.group.totals);
    }
    grouping.publish(
      this.group ?? { first: grouping.node.carried.map(() => null), totals: grouping.aggregates.start() },
    );
    this.group = null;
    this.done = true;
    return ROW;
  }
}

/** `groups[n]` totals the current run of rows that share their first `n` keys. Without ROLLUP only the last is kept. */
function* streamGroups(grouping: Grouping, input: RowIterator, keys: Values): RowTask {
  const { node, builder, inputSlots } = grouping;
  const { row, fiber } = builder;
  const { rollup } = node;
  const keyCount = node.groupBy.length;
  const orders = node.groupBy.map(({ type }, at) => ascendingOrder([type], at));
  const lowestLevel = rollup === null ? keyCount : 0;
  const groups: Group[] = [];
  let started = false;
  for (;;) {
    const step = input.next();
    if (step === WAIT) {
      yield fiber.takeParked();
      continue;
    }
    let sharedKeys = -1;
    if (started && step === ROW) {
      sharedKeys = 0;
      while (sharedKeys < keyCount && orders[sharedKeys](groups[keyCount].first, keys) === 0) sharedKeys++;
    }
    if (sharedKeys < keyCount) {
      const firstEnded = Math.max(sharedKeys + 1, lowestLevel);
      if (started) {
        // Publishing overwrites the row that has just been read.
        const pending = capture([], row, inputSlots);
        for (let level = keyCount; level >= firstEnded; level--) {
          grouping.publish(groups[level]);
          if (rollup !== null) grouping.publishRollup(rollup, groups[level], level);
          yield ROW;
        }
        restore(pending, row, inputSlots);
      }
      if (step === END) return;
      for (let level = firstEnded; level <= keyCount; level++) groups[level] = grouping.newGroup(keys);
      started = true;
    }
    for (let level = lowestLevel; level <= keyCount; level++) addRow(groups[level].totals);
  }
}

/** Gives groups in the order of their first rows. Once its table is full, rows of new groups are sorted and streamed. */
class HashAggregateIterator implements RowIterator {
  private readonly grouping: Grouping;
  private readonly keyOf: (values: Values) => HashKey;
  private groups = new Map<HashKey, Group>();
  private readonly overflow: Sorter;
  private readonly output: GeneratorIterator;
  private memoryUsed = 0;
  private overflowed = false;
  private consumed = false;

  constructor(grouping: Grouping) {
    const types = grouping.node.groupBy.map((key) => key.type);
    this.grouping = grouping;
    this.keyOf = hashKeyMaker(types);
    this.overflow = new Sorter(grouping.builder.session, ascendingOrder(types));
    this.output = new GeneratorIterator(grouping.builder, () => this.results());
    grouping.builder.afterExecution(() => this.clear());
  }

  open(): void {
    this.clear();
    this.grouping.builder.session.status.Created_tmp_tables++;
    this.output.open();
    this.grouping.open();
  }

  next(): Step {
    if (!this.consumed && this.consume() === WAIT) return WAIT;
    return this.output.next();
  }

  private consume(): Step {
    const { grouping, groups, keyOf } = this;
    const { input, keys } = grouping;
    for (let step = input.next(); step !== END; step = input.next()) {
      if (step === WAIT) return WAIT;
      const key = keyOf(keys);
      const group = groups.get(key) ?? this.admit(key);
      if (group !== null) addRow(group.totals);
    }
    this.consumed = true;
    return END;
  }

  private admit(key: HashKey): Group | null {
    const { grouping } = this;
    const { session, row } = grouping.builder;
    if (this.memoryUsed + grouping.aggregates.memoryUsed > session.variables.tmp_table_size) {
      this.overflowed = true;
      this.overflow.add(capture(grouping.keys, row, grouping.inputSlots));
      return null;
    }
    const group = grouping.newGroup(grouping.keys);
    this.groups.set(key, group);
    this.memoryUsed += sizeOfKey(key) + sizeOfValues(group.first) + ACCUMULATOR_SIZE * group.totals.length;
    return group;
  }

  private *results(): RowTask {
    const { grouping, overflow } = this;
    const { session, row, fiber } = grouping.builder;
    for (const group of this.groups.values()) {
      grouping.publish(group);
      yield ROW;
    }
    if (!this.overflowed) return;
    session.status.Created_tmp_disk_tables++;
    this.groups = new Map();
    overflow.finish();
    const keys = grouping.keys.slice();
    const sortedRows: RowIterator = {
      open(): void {},
      next(): Step {
        if (fiber.tick()) return fiber.park(fiber.pause);
        const values = overflow.next();
        if (values === undefined) return END;
        for (let at = 0; at < keys.length; at++) keys[at] = values[at];
        restore(values, row, grouping.inputSlots);
        return ROW;
      },
    };
    yield* streamGroups(grouping, sortedRows, keys);
  }

  private clear(): void {
    if (this.groups.size > 0) this.groups = new Map();
    this.overflow.clear();
    this.memoryUsed = 0;
    this.overflowed = false;
    this.consumed = false;
  }
}

export function buildAggregate(node: AggregateNode, builder: Builder): RowIterator {
  const grouping = new Grouping(node, builder);
  if (node.groupBy.length === 0) return new TotalIterator(grouping);
  if (node.method === 'hash') return new HashAggregateIterator(grouping);
  return new GeneratorIterator(builder, () => {
    grouping.open();
    return streamGroups(grouping, grouping.input, grouping.keys);
  });
}
