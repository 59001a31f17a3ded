/** Stable sorts of positions by a number for each, which is far cheaper to compare than what it stands for. */

const INSERTION_RUN = 8;
const RADIX = 2048;

/**
 * The positions of `keys` in ascending order, by merging. `breakTie` is called, with two positions, only
 * where their keys are equal or one is NaN. Array.prototype.sort would call back for every comparison.
 */
export function sortedPositions(keys: readonly number[], breakTie: (left: number, right: number) => number): number[] {
  const count = keys.length;
  let from: number[] = new Array(count);
  let to: number[] = new Array(count);
  for (let at = 0; at < count; at++) {
    const key = keys[at];
    let place = at;
    for (const runStart = at - (at % INSERTION_RUN); place > runStart; place--) {
      const other = from[place - 1];
      if (key > keys[other] || !(key < keys[other] || breakTie(at, other) < 0)) break;
      from[place] = other;
    }
    from[place] = at;
  }
  for (let width = INSERTION_RUN; width < count; width *= 2) {
    for (let start = 0; start < count; start += 2 * width) {
      const middle = Math.min(start + width, count);
      const end = Math.min(middle + width, count);
      let left = start;
      let right = middle;
      let out = start;
      while (left < middle && right < end) {
        const first = from[left];
        const second = from[right];
        // Arithmetic, since no CPU can predict this as a branch.
        let takesSecond = +(keys[second] < keys[first]);
        if ((takesSecond | +(keys[second] > keys[first])) === 0) takesSecond = +(breakTie(second, first) < 0);
        to[out++] = first ^ ((first ^ second) & -takesSecond);
        right += takesSecond;
        left += 1 - takesSecond;
      }
      while (left < middle) to[out++] = from[left++];
      while (right < end) to[out++] = from[right++];
    }
    const merged = to;
    to = from;
    from = merged;
  }
  return from;
}

/** The same for safe integers that decide the order alone, in one pass for each 11 bits of their spread. */
export function radixSortedPositions(keys: Float64Array): Int32Array {
  let lowest = Number.POSITIVE_INFINITY;
  let highest = Number.NEGATIVE_INFINITY;
  let positions: Int32Array = new Int32Array(keys.length);
  for (let at = 0; at < keys.length; at++) {
    lowest = Math.min(lowest, keys[at]);
    highest = Math.max(highest, keys[at]);
    positions[at] = at;
  }
  for (let unit = 1; unit <= highest - lowest; unit *= RADIX) positions = byDigit(positions, keys, lowest, unit);
  return positions;
}

function byDigit(positions: Int32Array, keys: Float64Array, lowest: number, unit: number): Int32Array {
  const digits = new Uint16Array(keys.length);
  const starts = new Int32Array(RADIX + 1);
  const sorted = new Int32Array(keys.length);
  for (let at = 0; at < keys.length; at++) {
    digits[at] = ((keys[at] - lowest) / unit) & (RADIX - 1);
    starts[digits[at] + 1]++;
  }
  for (let digit = 0; digit < RADIX; digit++) starts[digit + 1] += starts[digit];
  for (let at = 0; at < keys.length; at++) sorted[starts[digits[positions[at]]]++] = positions[at];
  return sorted;
}
