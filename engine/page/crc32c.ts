/** CRC-32C (Castagnoli), sixteen bytes a step: table k gives a byte's effect after k more bytes have followed it. */

const REVERSED_POLYNOMIAL = 0x82f63b78;
const STEP = 16;

function buildTables(): Int32Array {
  const tables = new Int32Array(STEP * 256);
  for (let byte = 0; byte < 256; byte++) {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ REVERSED_POLYNOMIAL : crc >>> 1;
    tables[byte] = crc;
  }
  for (let at = 256; at < tables.length; at++) {
    const previous = tables[at - 256];
    tables[at] = (previous >>> 8) ^ tables[previous & 0xff];
  }
  return tables;
}

const TABLES = buildTables();

/** The effect of a word after `following` more bytes. */
const effectOf = (word: number, following: number): number =>
  TABLES[((following + 3) << 8) | (word & 0xff)] ^
  TABLES[((following + 2) << 8) | ((word >>> 8) & 0xff)] ^
  TABLES[((following + 1) << 8) | ((word >>> 16) & 0xff)] ^
  TABLES[(following << 8) | (word >>> 24)];

/** The result is signed, which keeps all of the loop in 32-bit integers. */
function overWholeSteps(view: DataView, start: number, end: number): number {
  let crc = -1;
  for (let at = start; at < end; at += STEP) {
    // Only the first word waits for the step before.
    const rest =
      effectOf(view.getInt32(at + 4, true), 8) ^
      effectOf(view.getInt32(at + 8, true), 4) ^
      effectOf(view.getInt32(at + 12, true), 0);
    crc = rest ^ effectOf(crc ^ view.getInt32(at, true), 12);
  }
  return crc;
}

export function crc32c(view: DataView, start: number, end: number): number {
  let at = end - ((end - start) % STEP);
  let crc = overWholeSteps(view, start, at);
  for (; at < end; at++) crc = (crc >>> 8) ^ TABLES[(crc ^ view.getUint8(at)) & 0xff];
  return ~crc >>> 0;
}
