/** Big-endian integers and copies, without the range checks that make Buffer's own methods slow. */

/** Below this length a loop beats the call into native code. */
const SHORT_COPY = 48;
const TWO_TO_32 = 0x1_0000_0000;

export function read16(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 8) | bytes[at + 1];
}

export function read32(bytes: Uint8Array, at: number): number {
  return ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) >>> 0;
}

export function read48(bytes: Uint8Array, at: number): number {
  return read16(bytes, at) * TWO_TO_32 + read32(bytes, at + 2);
}

/** Exact up to 2^53, which no LSN or id reaches. */
export function read64(bytes: Uint8Array, at: number): number {
  return read32(bytes, at) * TWO_TO_32 + read32(bytes, at + 4);
}

export function write16(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = value >>> 8;
  bytes[at + 1] = value;
}

export function write32(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = value >>> 24;
  bytes[at + 1] = value >>> 16;
  bytes[at + 2] = value >>> 8;
  bytes[at + 3] = value;
}

export function write48(bytes: Uint8Array, at: number, value: number): void {
  write16(bytes, at, Math.floor(value / TWO_TO_32));
  write32(bytes, at + 2, value);
}

export function write64(bytes: Uint8Array, at: number, value: number): void {
  write32(bytes, at, Math.floor(value / TWO_TO_32));
  write32(bytes, at + 4, value);
}

/** The ranges must not overlap. Returns the offset in `target` after the copy. */
export function copyBytes(source: Uint8Array, start: number, end: number, target: Uint8Array, at: number): number {
  const length = end - start;
  if (length > SHORT_COPY) target.set(new Uint8Array(source.buffer, source.byteOffset + start, length), at);
  else for (let index = 0; index < length; index++) target[at + index] = source[start + index];
  return at + length;
}

export function isZeroed(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] !== 0) return false;
  return true;
}
