/** Big-endian integers, without the range checks that make Buffer's own methods slow. */

const TWO_TO_32 = 0x1_0000_0000;

export function read16(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 8) | bytes[at + 1];
}

export function read32(bytes: Uint8Array, at: number): number {
  return ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) >>> 0;
}

/** Unoptimised code boxes the product even when it is small, and V8 then reshapes each object that stores it. */
const joinHalves = (high: number, low: number): number => (high === 0 ? low : high * TWO_TO_32 + low);

export function read48(bytes: Uint8Array, at: number): number {
  return joinHalves(read16(bytes, at), read32(bytes, at + 2));
}

/** Exact up to 2^53, which no LSN or id reaches. */
export function read64(bytes: Uint8Array, at: number): number {
  return joinHalves(read32(bytes, at), read32(bytes, at + 4));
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

export function isZeroed(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] !== 0) return false;
  return true;
}
