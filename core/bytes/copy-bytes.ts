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
const SHORT_WORD_COPY = 512;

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
  let done = 0;
  for (; done + 8 <= length; done += 8) {
    target.setInt32(at + done, source.getInt32(start + done, true), true);
    target.setInt32(at + done + 4, source.getInt32(start + done + 4, true), true);
  }
  if (done === length) return;
  // The last eight bytes again, which is quicker than the few that are left one by one.
  if (length >= 8) {
    target.setInt32(at + length - 8, source.getInt32(end - 8, true), true);
    target.setInt32(at + length - 4, source.getInt32(end - 4, true), true);
  } else for (; done < length; done++) target.setUint8(at + done, source.getUint8(start + done));
}
