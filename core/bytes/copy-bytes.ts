/** Below this length a loop beats the call into native code. */
const SHORT_COPY = 48;

/** The ranges must not overlap. Returns the offset in `target` after the copy. */
export function copyBytes(source: Uint8Array, start: number, end: number, target: Uint8Array, at: number): number {
  const length = end - start;
  if (length > SHORT_COPY) target.set(new Uint8Array(source.buffer, source.byteOffset + start, length), at);
  else for (let index = 0; index < length; index++) target[at + index] = source[start + index];
  return at + length;
}

/** Up to this length, a loop over words beats the call into native code. */
const SHORT_WORD_COPY = 224;

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** The same for callers that keep views. It allocates nothing for a short range. */
export function copyBetweenViews(source: DataView, start: number, end: number, target: DataView, at: number): void {
  const length = end - start;
  if (length > SHORT_WORD_COPY) {
    const range = new Uint8Array(source.buffer, source.byteOffset + start, length);
    new Uint8Array(target.buffer, target.byteOffset + at, length).set(range);
    return;
  }
  if (length < 4) {
    for (let done = 0; done < length; done++) target.setUint8(at + done, source.getUint8(start + done));
    return;
  }
  let from = start;
  let to = at;
  // Reading a group before writing any of it lets V8 check each view once for the four.
  for (; from + 16 <= end; from += 16, to += 16) {
    const first = source.getInt32(from, true);
    const second = source.getInt32(from + 4, true);
    const third = source.getInt32(from + 8, true);
    const fourth = source.getInt32(from + 12, true);
    target.setInt32(to, first, true);
    target.setInt32(to + 4, second, true);
    target.setInt32(to + 8, third, true);
    target.setInt32(to + 12, fourth, true);
  }
  for (; from + 4 < end; from += 4, to += 4) target.setInt32(to, source.getInt32(from, true), true);
  // The last four bytes, perhaps again, which is quicker than the few that are left one by one.
  target.setInt32(at + length - 4, source.getInt32(end - 4, true), true);
}
