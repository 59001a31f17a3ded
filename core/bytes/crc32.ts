import zlib from 'node:zlib';

const REVERSED_POLYNOMIAL = 0xedb88320;
/** Below this many bytes, a loop beats a call into the runtime. */
const SHORT_INPUT = 64;

const TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ REVERSED_POLYNOMIAL : crc >>> 1;
  return crc;
});

/** Node has it from 20.15. */
const native: ((bytes: Uint8Array) => number) | undefined = zlib.crc32;

/** The CRC-32 of zlib. */
export function crc32(bytes: Uint8Array, start = 0, end = bytes.length): number {
  if (native !== undefined && end - start > SHORT_INPUT) {
    return native(new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start));
  }
  let crc = -1;
  for (let at = start; at < end; at++) crc = (crc >>> 8) ^ TABLE[(crc ^ bytes[at]) & 0xff];
  return ~crc >>> 0;
}
