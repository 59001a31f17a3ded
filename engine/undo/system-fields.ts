/**
 * The two hidden fields of a clustered record.
 *
 *   DB_TRX_ID     6 bytes: who changed the record last
 *   DB_ROLL_PTR   1 bit: it was an insert | 7 bits: rollback segment | 4 bytes: page | 2 bytes: offset
 */
import { read16, read32, read48, write16, write32 } from '../page/bytes.ts';

export const TRANSACTION_ID_SIZE = 6;
export const ROLL_POINTER_SIZE = 7;

const INSERT_FLAG = 0x80;
const POINTER_PAGE = 1;
const POINTER_OFFSET = 5;

export const readTransactionId: (bytes: Buffer, at: number) => number = read48;

export const pointsToInsert = (bytes: Buffer, at: number): boolean => (bytes[at] & INSERT_FLAG) !== 0;
export const pointerSegment = (bytes: Buffer, at: number): number => bytes[at] & ~INSERT_FLAG;
export const pointerPage = (bytes: Buffer, at: number): number => read32(bytes, at + POINTER_PAGE);
export const pointerOffset = (bytes: Buffer, at: number): number => read16(bytes, at + POINTER_OFFSET);

export function writeRollPointer(
  bytes: Buffer,
  at: number,
  insert: boolean,
  segment: number,
  page: number,
  offset: number,
): void {
  bytes[at] = insert ? segment | INSERT_FLAG : segment;
  write32(bytes, at + POINTER_PAGE, page);
  write16(bytes, at + POINTER_OFFSET, offset);
}
