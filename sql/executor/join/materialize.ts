import { END, ROW, type Step, WAIT } from '../../../core/fiber.ts';
import type { MaterializeNode } from '../../optimizer/join-plan.ts';
import type { Builder, RowIterator } from '../iterator.ts';
import { capture, restore } from '../keys.ts';
import { RowStore, type Values } from '../spill/row-store.ts';
import { KeyChains, type KeyReader, keyReader, NO_ROW } from './keyed-rows.ts';

const NO_KEYS: Values = [];

/** A temporary table, filled when it is first read. */
export class MaterializeIterator implements RowIterator {
  private readonly node: MaterializeNode;
  private readonly builder: Builder;
  private readonly input: RowIterator;
  private readonly rows: RowStore;
  private readonly chains: KeyChains | null;
  private readonly storedKey: KeyReader;
  private readonly soughtKey: KeyReader;
  private state: 'empty' | 'filling' | 'full' = 'empty';
  /** The values of `dependsOn` for which it was filled. */
  private filledFor = NO_KEYS;
  private positioned = false;
  private position = 0;

  constructor(node: MaterializeNode, builder: Builder) {
    this.node = node;
    this.builder = builder;
    this.input = builder.build(node.input);
    this.rows = new RowStore(builder.session);
    this.chains = node.keys.length > 0 ? new KeyChains() : null;
    this.storedKey = keyReader(node.keys, 'stored', builder);
    this.soughtKey = keyReader(node.keys, 'sought', builder);
    builder.afterExecution(() => this.clear());
  }

  open(): void {
    const { row } = this.builder;
    if (this.state !== 'full' || this.node.dependsOn.some((slot, at) => row[slot] !== this.filledFor[at])) this.clear();
    this.positioned = false;
  }

  next(): Step {
    if (this.state !== 'full' && this.fill() === WAIT) return WAIT;
    const { chains, rows } = this;
    const { fiber, row, session } = this.builder;
    if (fiber.tick()) return fiber.park(fiber.pause);
    if (!this.positioned) {
      this.positioned = true;
      this.position = 0;
      if (chains !== null) {
        session.status.Handler_read_key++;
        chains.seek(this.soughtKey());
      }
    }
    if (chains === null) session.status.Handler_read_rnd_next++;
    const position = chains?.next() ?? (this.position < rows.count ? this.position++ : NO_ROW);
    if (position === NO_ROW) return END;
    restore(rows.at(position), row, this.node.slots);
    return ROW;
  }

  private fill(): Step {
    const { input, rows, node } = this;
    const { row, session } = this.builder;
    if (this.state === 'empty') {
      this.state = 'filling';
      this.filledFor = capture(NO_KEYS, row, node.dependsOn);
      session.status.Created_tmp_tables++;
      input.open();
    }
    for (let step = input.next(); step !== END; step = input.next()) {
      if (step === WAIT) return WAIT;
      rows.append(capture(NO_KEYS, row, node.slots));
      this.chains?.add(this.storedKey());
    }
    if (rows.spilled) session.status.Created_tmp_disk_tables++;
    this.state = 'full';
    return END;
  }

  private clear(): void {
    this.state = 'empty';
    this.rows.clear();
    this.chains?.clear();
  }
}
