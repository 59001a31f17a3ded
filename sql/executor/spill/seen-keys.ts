import { decoded, isEncoded } from '../../../core/text/encoded-text.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import type { Value } from '../../../core/value.ts';
import type { Session } from '../../session/session.ts';
import { type HashKey, hashKeyMaker, sizeOfKey } from '../keys.ts';
import { Abbreviator } from './abbreviation.ts';
import { sizeOfValues, type Values } from './row-store.ts';
import { TextArena } from './text-arena.ts';

/**
 * The keys that have come so far, in memory. Folding and hashing a string reads all of it twice, so a lone text key is
 * known by its abbreviation alone, for as long as no two of those are alike.
 */
export class SeenKeys {
  memoryUsed = 0;
  private readonly keyOf: (values: Values) => HashKey;
  private readonly abbreviator: Abbreviator | null;
  private readonly arena: TextArena;
  /**
   * Both are made anew for each filling. A table that outlived one would be old when next filled, and V8 then keeps its
   * contents until a full collection, even after `clear()`.
   */
  private abbreviated: Map<number, Value> | null = null;
  private whole: Set<HashKey> | null = null;

  constructor(session: Session, types: readonly SqlType[]) {
    const keyOf = hashKeyMaker(types);
    this.keyOf = (values): HashKey => keyOf(values.some(isEncoded) ? values.map(decoded) : values);
    this.arena = new TextArena(session);
    this.abbreviator = types.length === 1 && types[0].kind === 'string' ? new Abbreviator(types[0], false) : null;
  }

  has(values: Values): boolean {
    return this.wholeKeys().has(this.keyOf(values));
  }

  /** True if the key is new. */
  add(values: Values): boolean {
    if (this.whole === null && this.addAbbreviated(values)) return true;
    const keys = this.wholeKeys();
    const key = this.keyOf(values);
    const { size } = keys;
    if (keys.add(key).size === size) return false;
    this.memoryUsed += sizeOfKey(key);
    return true;
  }

  clear(): void {
    this.abbreviated = null;
    this.whole = null;
    this.arena.release();
    this.memoryUsed = 0;
  }

  private addAbbreviated(values: Values): boolean {
    const abbreviation = this.abbreviator?.of(values) ?? Number.NaN;
    if (Number.isNaN(abbreviation)) return false;
    // V8 hashes a small integer without a call into the runtime.
    const folded = (abbreviation ^ (abbreviation / 2 ** 32)) >> 1;
    this.abbreviated ??= new Map();
    if (this.abbreviated.has(folded)) return false;
    const value = values[0];
    this.abbreviated.set(folded, isEncoded(value) ? this.arena.hold(value) : value);
    this.memoryUsed += sizeOfValues(values);
    return true;
  }

  private wholeKeys(): Set<HashKey> {
    this.whole ??= new Set(Array.from(this.abbreviated?.values() ?? [], (value) => this.keyOf([value])));
    this.abbreviated = null;
    return this.whole;
  }
}
