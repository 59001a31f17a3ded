import type { Abbreviator } from './abbreviation.ts';
import type { Values } from './row-store.ts';

export type RowOrder = (left: Values, right: Values) => number;

const INSERTION_RUN = 8;

/**
 * A stable sort that moves positions and abbreviated keys, and calls `order` only for ties. Array.prototype.sort would
 * call back into JavaScript for every comparison.
 */
export function sortRows(rows: readonly Values[], order: RowOrder, abbreviate: Abbreviator): Values[] {
  const count = rows.length;
  const keys: number[] = new Array(count);
  let from: number[] = new Array(count);
  let to: number[] = new Array(count);
  for (let at = 0; at < count; at++) keys[at] = abbreviate(rows[at]);
  const precedes = (left: number, right: number): boolean =>
    keys[left] < keys[right] || (!(keys[left] > keys[right]) && order(rows[left], rows[right]) < 0);

  for (let at = 0; at < count; at++) {
    const runStart = at - (at % INSERTION_RUN);
    let place = at;
    for (; place > runStart && precedes(at, from[place - 1]); place--) from[place] = from[place - 1];
    from[place] = at;
  }
  for (let width = INSERTION_RUN; width < count; width *= 2) {
    for (let start = 0; start < count; start += 2 * width) {
      const middle = Math.min(start + width, count);
      const end = Math.min(middle + width, count);
      let left = start;
      let right = middle;
      for (let out = start; out < end; out++) {
        to[out] = right < end && (left === middle || precedes(from[right], from[left])) ? from[right++] : from[left++];
      }
    }
    [from, to] = [to, from];
  }
  return from.map((position) => rows[position]);
}
