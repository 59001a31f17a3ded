const INSERTION_RUN = 8;

/**
 * The positions of `keys` in ascending order, by a stable merge sort. `breakTie` is called, with two positions, only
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
