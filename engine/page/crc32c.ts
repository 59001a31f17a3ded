/** CRC-32C (Castagnoli), eight bytes a step: table k gives a byte's effect after k more bytes have followed it. */

const REVERSED_POLYNOMIAL = 0x82f63b78;

function buildTables(): Int32Array {
  const tables = new Int32Array(8 * 256);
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

/** `end - start` is a multiple of eight. The result is signed, which keeps all of the loop in 32-bit integers. */
function overWholeSteps(view: DataView, start: number, end: number): number {
  const tables = TABLES;
  let crc = -1;
  for (let at = start; at < end; at += 8) {
    const low = crc ^ view.getInt32(at, true);
    const high = view.getInt32(at + 4, true);
    crc =
      tables[0x700 + (low & 0xff)] ^
      tables[0x600 + ((low >>> 8) & 0xff)] ^
      tables[0x500 + ((low >>> 16) & 0xff)] ^
      tables[0x400 + (low >>> 24)] ^
      tables[0x300 + (high & 0xff)] ^
      tables[0x200 + ((high >>> 8) & 0xff)] ^
      tables[0x100 + ((high >>> 16) & 0xff)] ^
      tables[high >>> 24];
  }
  return crc;
}

export function crc32c(view: DataView, start: number, end: number): number {
  let at = end - ((end - start) & 7);
  let crc = overWholeSteps(view, start, at);
  for (; at < end; at++) crc = (crc >>> 8) ^ TABLES[(crc ^ view.getUint8(at)) & 0xff];
  return ~crc >>> 0;
}
