import { END, ROW, type Step, WAIT } from '../../../core/fiber.ts';
import { leftCharacters } from '../../../core/text/characters.ts';
import { keyConverter } from '../../../core/types/key-conversion.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { integerRange } from '../../../core/types/types.ts';
import type { Value } from '../../../core/value.ts';
import type { Cursor } from '../../../engine/handler.ts';
import type { LookupNode, LookupPart } from '../../optimizer/join-plan.ts';
import type { Session } from '../../session/session.ts';
import type { SessionStatus } from '../../system/status.ts';
import { type Builder, type Resumable, type RowIterator, SUSPENDED } from '../iterator.ts';
import { openCursor } from './cursor.ts';

/** Gives a value as the index holds it, or null if no value of the column equals it. */
type KeyMaker = (value: Value) => Value;

function keyMaker(from: SqlType, to: SqlType, prefixLength: number, session: Session): KeyMaker {
  const convert = keyConverter(from, to, session);
  const exactly: KeyMaker = (given) => {
    const { value, fit } = convert(given);
    if (fit !== 'exact') return null;
    return prefixLength > 0 && typeof value === 'string' ? leftCharacters(value, prefixLength) : value;
  };
  if (from.kind !== 'integer' || to.kind !== 'integer') return exactly;
  const range = integerRange(to);
  const [min, max] = [Number(range.min), Number(range.max)];
  return (given) => (typeof given === 'number' && given >= min && given <= max ? given : exactly(given));
}

interface Part {
  readonly evaluate: Resumable;
  readonly toKey: KeyMaker;
  readonly nulls: LookupPart['nulls'];
}

/** const, eq_ref, ref and ref_or_null. */
export class LookupIterator implements RowIterator {
  private readonly cursor: Cursor;
  private readonly status: SessionStatus;
  private readonly parts: readonly Part[];
  private readonly key: Value[];
  private readonly unique: boolean;
  private readonly keepsLocks: boolean;
  private readonly backward: boolean;
  /** The part for which NULL is sought too, or -1. */
  private readonly orNullPart: number;
  private partsReady = 0;
  private state: 'keying' | 'first' | 'further' | 'done' = 'done';

  constructor({ read, key, unique, keepsLocks }: LookupNode, builder: Builder) {
    const { source, index } = read;
    this.cursor = openCursor(read, builder);
    this.status = builder.session.status;
    this.parts = key.map(({ value, nulls }, at) => {
      const { column, prefixLength } = index.parts[at];
      const { type, nullable } = source.table.definition.columns[column];
      const toKey = keyMaker(value.type, type, prefixLength, builder.session);
      return { evaluate: builder.resumable(value), toKey, nulls: nullable ? nulls : 'never' };
    });
    this.key = key.map(() => null);
    this.unique = unique;
    this.keepsLocks = keepsLocks;
    this.backward = read.backward;
    this.orNullPart = this.parts.findIndex(({ nulls }) => nulls === 'always');
  }

  open(): void {
    this.partsReady = 0;
    this.state = 'keying';
  }

  next(): Step {
    if (this.state === 'keying' && !this.computeKey()) return WAIT;
    while (this.state !== 'done') {
      const step = this.cursor.next();
      if (step === WAIT) return WAIT;
      if (this.state === 'further') {
        if (this.backward) this.status.Handler_read_prev++;
        else this.status.Handler_read_next++;
      }
      if (step === ROW) {
        this.state = this.unique ? 'done' : 'further';
        return ROW;
      }
      if (this.orNullPart < 0 || this.key[this.orNullPart] === null) this.state = 'done';
      else {
        this.key[this.orNullPart] = null;
        this.seek();
      }
    }
    return END;
  }

  rejectRow(): void {
    if (!this.keepsLocks) this.cursor.releaseRow();
  }

  /** False if it has to wait. */
  private computeKey(): boolean {
    const { parts, key } = this;
    for (; this.partsReady < parts.length; this.partsReady++) {
      const { evaluate, toKey, nulls } = parts[this.partsReady];
      const given = evaluate();
      if (given === SUSPENDED) return false;
      const value = given === null ? null : toKey(given);
      if (value === null && nulls !== 'always' && (given !== null || nulls === 'never')) {
        this.state = 'done';
        return true;
      }
      key[this.partsReady] = value;
    }
    this.seek();
    return true;
  }

  private seek(): void {
    this.status.Handler_read_key++;
    this.cursor.seekKey(this.key);
    this.state = 'first';
  }
}
