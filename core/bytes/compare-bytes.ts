export type BytesComparator = (
  left: Buffer,
  leftStart: number,
  leftEnd: number,
  right: Buffer,
  rightStart: number,
  rightEnd: number,
) => number;

/** Byte order, a prefix first. Keys are short, so a loop beats Buffer.compare. */
export const compareBytes: BytesComparator = (left, leftStart, leftEnd, right, rightStart, rightEnd) => {
  const shared = Math.min(leftEnd - leftStart, rightEnd - rightStart);
  for (let index = 0; index < shared; index++) {
    const difference = left[leftStart + index] - right[rightStart + index];
    if (difference !== 0) return difference;
  }
  return leftEnd - leftStart - (rightEnd - rightStart);
};
