import { END, ROW, type Step, WAIT } from '../../../core/fiber.ts';
import type { MaterializeNode } from '../../optimizer/join-plan.ts';
import type { Builder, RowIterator } from '../iterator.ts';
import { capture, type HashKey, restore } from '../keys.ts';
import { RowStore, type Values } from '../spill/row-store.ts';
import { KeyChains, type KeyReader, keyReader, NO_ROW } from './keyed-rows.ts';

const NO_KEYS: Values = [];

/** The keys of rows on disk are folded into this many, so that memory holds no more of such a row than a link. */
const SPILLED_KEYS = 1 << 18;

/** FNV-1a. */
function folded(key: HashKey): HashKey {
  if (key === null) return null;
  const text = String(key);
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash >>> 0) % SPILLED_KEYS;
}

/** A temporary table, filled when it is first read. */
export class MaterializeIterator implements RowIterator {
  private readonly node: MaterializeNode;
  private readonly builder: Builder;
  private readonly input: RowIterator;
  private readonly rows: RowStore;
  private readonly chains = new KeyChains();
  /** Its positions count from the first row on disk. */
  private readonly spilledChains = new KeyChains();
  private rowsInMemory = 0;
  private sought: HashKey = null;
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
    this.storedKey = keyReader(node.keys, 'stored', builder);
    this.soughtKey = keyReader(node.keys, 'sought', builder);
    builder.afterExecution(() => this.clear());
  }

  open(): void {
    const { row } = this.builder;
    if (this.state !== 'full' || this.node.dependsOn.some((slot, at) => row[slot] !== this.filledFor[at])) this.clear();
    this.positioned = false;
    this.position = 0;
  }

  next(): Step {
    if (this.state !== 'full' && this.fill() === WAIT) return WAIT;
    const { fiber, row, session } = this.builder;
    if (fiber.tick()) return fiber.park(fiber.pause);
    if (this.node.keys.length > 0) return this.nextMatch();
    session.status.Handler_read_rnd_next++;
    if (this.position === this.rows.count) return END;
    restore(this.rows.at(this.position++), row, this.node.slots);
    return ROW;
  }

  private nextMatch(): Step {
    const { chains, spilledChains, rows } = this;
    const { row, session } = this.builder;
    if (!this.positioned) {
      this.positioned = true;
      session.status.Handler_read_key++;
      this.sought = this.soughtKey();
      chains.seek(this.sought);
      if (rows.spilled) spilledChains.seek(folded(this.sought));
    }
    const position = chains.next();
    if (position !== NO_ROW) {
      restore(rows.at(position), row, this.node.slots);
      return ROW;
    }
    for (let later = spilledChains.next(); later !== NO_ROW; later = spilledChains.next()) {
      restore(rows.at(this.rowsInMemory + later), row, this.node.slots);
      if (this.storedKey() === this.sought) return ROW;
    }
    return END;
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
      if (!rows.spilled) this.rowsInMemory++;
      if (node.keys.length === 0) continue;
      if (rows.spilled) this.spilledChains.add(folded(this.storedKey()));
      else this.chains.add(this.storedKey());
    }
    if (rows.spilled) session.status.Created_tmp_disk_tables++;
    this.state = 'full';
    return END;
  }

  private clear(): void {
    this.state = 'empty';
    this.rows.clear();
    this.chains.clear();
    this.spilledChains.clear();
    this.rowsInMemory = 0;
  }
}
