/** Orders and hash keys for rows whose first values are a key. NULL is lowest, and equals itself. */
import type { Collation } from '../../core/text/collation.ts';
import { decoded, isEncoded } from '../../core/text/encoded-text.ts';
import { type Comparator, comparator, equalityKey } from '../../core/types/compare.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import type { Row, Value } from '../../core/value.ts';
import type { Values } from './spill/row-store.ts';
import type { RowOrder } from './spill/sorter.ts';

export type HashKey = string | number | bigint | null;

export interface OrderedPart {
  readonly type: SqlType;
  readonly descending: boolean;
}

const HASH_ENTRY_SIZE = 48;

export const sizeOfKey = (key: HashKey): number => HASH_ENTRY_SIZE + (typeof key === 'string' ? key.length : 0);

/** Either side may be encoded. */
function textComparator(collation: Collation): Comparator {
  return (left, right) =>
    isEncoded(left) && isEncoded(right)
      ? collation.compareBytes(left.bytes, left.start, left.end, right.bytes, right.start, right.end)
      : collation.compare(decoded(left) as string, decoded(right) as string);
}

function partOrder({ type, descending }: OrderedPart, at: number): RowOrder {
  const compare = type.kind === 'string' ? textComparator(type.collation) : comparator(type);
  const sign = descending ? -1 : 1;
  return (left, right) => {
    const a = left[at];
    const b = right[at];
    if (a === null) return b === null ? 0 : -sign;
    return b === null ? sign : sign * compare(a, b);
  };
}

/** Orders rows by their values from `first` on. */
export function rowOrder(parts: readonly OrderedPart[], first = 0): RowOrder {
  const orders = parts.map((part, at) => partOrder(part, first + at));
  if (orders.length === 1) return orders[0];
  return (left, right) => {
    for (const order of orders) {
      const result = order(left, right);
      if (result !== 0) return result;
    }
    return 0;
  };
}

export const ascendingOrder = (types: readonly SqlType[], first = 0): RowOrder =>
  rowOrder(
    types.map((type) => ({ type, descending: false })),
    first,
  );

export function hashKeyMaker(types: readonly SqlType[]): (values: Values) => HashKey {
  const parts = types.map((type) => equalityKey(type));
  if (parts.length === 1) {
    const [part] = parts;
    return (values) => (values[0] === null ? null : part(values[0]));
  }
  return (values) => {
    let key = '';
    for (let at = 0; at < parts.length; at++) {
      const value = values[at];
      const part = value === null ? '' : parts[at](value);
      key += typeof part === 'string' && value !== null ? `${part.length}:${part}` : `${part},`;
    }
    return key;
  };
}

/** A row to hold back: the keys, then what is in the slots. */
export function capture(keys: Values, row: Row, slots: readonly number[]): Value[] {
  const values = gather(keys, row, slots);
  for (let at = 0; at < values.length; at++) values[at] = decoded(values[at]);
  return values;
}

/** The same with any encoded text left as it is, for a sorter, which makes its own copies. */
export function gather(keys: Values, row: Row, slots: readonly number[]): Value[] {
  const values: Value[] = new Array(keys.length + slots.length);
  for (let at = 0; at < keys.length; at++) values[at] = keys[at];
  for (let at = 0; at < slots.length; at++) values[keys.length + at] = row[slots[at]];
  return values;
}

/** Puts back the slots of a captured row. */
export function restore(values: Values, row: Row, slots: readonly number[]): void {
  const first = values.length - slots.length;
  for (let at = 0; at < slots.length; at++) row[slots[at]] = values[first + at];
}
