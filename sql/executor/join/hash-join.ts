/**
 * Hash join. The build side goes into a table in memory, and each row of the probe side looks its key up there.
 *
 * A build side that does not fit is cut into parts that do. The probe side is then written to a spill file while the
 * first part is in memory, and read back once for each further part. A flag for each probe row remembers whether it has
 * matched, and unmatched rows are given out in the last pass.
 */
import { END, ROW, type Step, WAIT } from '../../../core/fiber.ts';
import type { HashJoinNode } from '../../optimizer/join-plan.ts';
import { type Builder, type Resumable, type RowIterator, SUSPENDED } from '../iterator.ts';
import { capture, restore, sizeOfKey } from '../keys.ts';
import { RowStore, sizeOfValues, type Values } from '../spill/row-store.ts';
import { KeyChains, type KeyReader, keyReader, NO_ROW } from './keyed-rows.ts';

const NO_KEYS: Values = [];

/** A bit for each probe row. */
class Flags {
  private bytes = new Uint8Array(0);

  has(position: number): boolean {
    return ((this.bytes[position >>> 3] ?? 0) & (1 << (position & 7))) !== 0;
  }

  add(position: number): void {
    const at = position >>> 3;
    if (at >= this.bytes.length) {
      const grown = new Uint8Array(2 * at + 1);
      grown.set(this.bytes);
      this.bytes = grown;
    }
    this.bytes[at] |= 1 << (position & 7);
  }
}

/** What exists only once the build side has outgrown memory. */
interface Overflow {
  readonly buildRows: RowStore;
  readonly probeRows: RowStore;
  readonly matched: Flags;
  /** The build rows that have had their turn in memory. */
  loaded: number;
  /** The probe row in hand. */
  position: number;
  replaying: boolean;
}

export class HashJoinIterator implements RowIterator {
  private readonly node: HashJoinNode;
  private readonly builder: Builder;
  private readonly build: RowIterator;
  private readonly probe: RowIterator;
  private readonly buildKey: KeyReader;
  private readonly probeKey: KeyReader;
  private readonly condition: Resumable | null;
  private readonly chains = new KeyChains();
  private rows: Values[] = [];
  private memoryLeft = 0;
  private overflow: Overflow | null = null;
  /** `testing`: the condition has had to wait, with a pair of rows in the slots. */
  private state: 'building' | 'probing' | 'matching' | 'testing' | 'done' = 'done';
  private matched = false;

  constructor(node: HashJoinNode, builder: Builder) {
    this.node = node;
    this.builder = builder;
    this.build = builder.build(node.build);
    this.probe = builder.build(node.probe);
    this.buildKey = keyReader(node.keys, 'stored', builder);
    this.probeKey = keyReader(node.keys, 'sought', builder);
    this.condition = node.condition === null ? null : builder.condition(node.condition);
    builder.afterExecution(() => this.clear());
  }

  open(): void {
    this.clear();
    this.state = 'building';
    this.build.open();
  }

  next(): Step {
    if (this.state === 'building' && this.readBuildSide() === WAIT) return WAIT;
    const { type, buildSlots } = this.node;
    const { row, fiber } = this.builder;
    while (this.state !== 'done') {
      if (this.state === 'probing') {
        const step = this.nextProbeRow();
        if (step !== ROW) return step;
        this.state = 'matching';
      }
      if (this.state === 'matching') {
        if (fiber.tick()) return fiber.park(fiber.pause);
        const position = this.chains.next();
        if (position === NO_ROW) {
          this.state = 'probing';
          if (this.matched || type === 'inner' || type === 'semi' || !this.isLastPass()) continue;
          for (const slot of buildSlots) row[slot] = null;
          return ROW;
        }
        restore(this.rows[position], row, buildSlots);
      }
      const verdict = this.condition === null ? 1 : this.condition();
      this.state = verdict === SUSPENDED ? 'testing' : 'matching';
      if (verdict === SUSPENDED) return WAIT;
      if (verdict !== 1) continue;
      this.matched = true;
      this.overflow?.matched.add(this.overflow.position);
      if (type === 'semi' || type === 'anti') this.state = 'probing';
      if (type !== 'anti') return ROW;
    }
    return END;
  }

  private readBuildSide(): Step {
    const { build, node } = this;
    const { row, session } = this.builder;
    for (let step = build.next(); step !== END; step = build.next()) {
      if (step === WAIT) return WAIT;
      const values = capture(NO_KEYS, row, node.buildSlots);
      if (this.memoryLeft > 0) this.admit(values);
      else {
        this.overflow ??= {
          buildRows: new RowStore(session),
          probeRows: new RowStore(session),
          matched: new Flags(),
          loaded: 0,
          position: -1,
          replaying: false,
        };
        this.overflow.buildRows.append(values);
      }
    }
    const needsMatch = node.type === 'inner' || node.type === 'semi';
    this.state = this.rows.length === 0 && needsMatch ? 'done' : 'probing';
    if (this.state === 'probing') this.probe.open();
    return END;
  }

  /** The row is in the slots too. */
  private admit(values: Values): void {
    const key = this.buildKey();
    if (key === null) return;
    this.rows.push(values);
    this.chains.add(key);
    this.memoryLeft -= sizeOfValues(values) + sizeOfKey(key);
  }

  private nextProbeRow(): Step {
    const { overflow } = this;
    const step = overflow === null ? this.probe.next() : this.nextOverflowRow(overflow);
    if (step === END) this.state = 'done';
    if (step !== ROW) return step;
    this.matched = overflow?.matched.has(overflow.position) ?? false;
    const isSettled = this.matched && (this.node.type === 'semi' || this.node.type === 'anti');
    this.chains.seek(isSettled ? null : this.probeKey());
    return ROW;
  }

  private nextOverflowRow(overflow: Overflow): Step {
    const { probeRows, buildRows } = overflow;
    const { row } = this.builder;
    const { probeSlots, buildSlots } = this.node;
    if (!overflow.replaying) {
      const step = this.probe.next();
      if (step === WAIT) return WAIT;
      if (step === ROW) probeRows.append(capture(NO_KEYS, row, probeSlots));
      else overflow.replaying = true;
    }
    if (++overflow.position === probeRows.count) {
      if (this.isLastPass() || probeRows.count === 0) return END;
      this.emptyTable();
      while (this.memoryLeft > 0 && overflow.loaded < buildRows.count) {
        const values = buildRows.at(overflow.loaded++);
        restore(values, row, buildSlots);
        this.admit(values);
      }
      overflow.position = 0;
    }
    if (overflow.replaying) restore(probeRows.at(overflow.position), row, probeSlots);
    return ROW;
  }

  private isLastPass(): boolean {
    return this.overflow === null || this.overflow.loaded === this.overflow.buildRows.count;
  }

  /** The table may grow as large as any internal table, since MySQL's 256K would spill where there is no need. */
  private emptyTable(): void {
    const { join_buffer_size, tmp_table_size } = this.builder.session.variables;
    if (this.rows.length > 0) this.rows = [];
    this.chains.clear();
    this.memoryLeft = Math.max(join_buffer_size, tmp_table_size);
  }

  private clear(): void {
    this.emptyTable();
    this.overflow?.buildRows.clear();
    this.overflow?.probeRows.clear();
    this.overflow = null;
  }
}
