import { present } from '../../core/assert.ts';
import { notSupported } from '../../core/errors/mysql-error.ts';
import type { Row } from '../../core/value.ts';
import type { Disk, DiskFile } from '../../engine/disk.ts';
import { HEADER_SIZE, LONGEST_PAYLOAD } from '../../protocol/constants.ts';
import { InputQueue } from '../../protocol/input-queue.ts';
import { PacketWriter, payloadLength } from '../../protocol/packet-writer.ts';
import type { ResultFormat } from '../../protocol/result-format.ts';
import type { ResultColumn, ResultSink } from '../../sql/session/result.ts';
import type { Replies } from './replies.ts';

const MEMORY_LIMIT = 128 * 1024;

/**
 * A result that waits for COM_STMT_FETCH. As in MySQL, the statement runs to its end first, so that an open cursor holds
 * no lock and no read view. The rows wait as finished packets: in memory while they are few, otherwise in a file.
 */
export class ResultCursor implements ResultSink {
  /** Null if the statement had no result set. */
  format: ResultFormat | null = null;
  private readonly replies: Replies;
  private readonly disk: Disk;
  private readonly newest = new PacketWriter();
  private readonly unsent = new InputQueue();
  private file: DiskFile | null = null;
  private fileSize = 0;
  private filePosition = 0;

  constructor(replies: Replies, disk: Disk) {
    this.replies = replies;
    this.disk = disk;
  }

  columns(columns: readonly ResultColumn[]): void {
    this.format = this.replies.formatOf(columns);
  }

  row(row: Row, firstSlot: number): null {
    const { newest } = this;
    present(this.format, 'the format of the result').writeRow(newest, row, firstSlot);
    if (newest.length < MEMORY_LIMIT) return null;
    this.file ??= this.disk.createTemporary();
    this.file.write(newest.buffer, 0, newest.length, this.fileSize);
    this.fileSize += newest.length;
    newest.clear();
    return null;
  }

  endIntermediate(): void {
    throw notSupported('a cursor over several result sets');
  }

  /** False when no row is left. */
  sendRow(writer: PacketWriter): boolean {
    const { unsent } = this;
    let size: number;
    do {
      if (!this.load(HEADER_SIZE)) return false;
      size = payloadLength(unsent.buffer, unsent.start);
      this.load(HEADER_SIZE + size);
      writer.packets(unsent.buffer.subarray(unsent.start, unsent.start + HEADER_SIZE + size));
      unsent.start += HEADER_SIZE + size;
    } while (size === LONGEST_PAYLOAD);
    return true;
  }

  close(): void {
    this.file?.close();
  }

  private load(count: number): boolean {
    while (this.unsent.length < count && this.file !== null && this.filePosition < this.fileSize) {
      const piece = Buffer.allocUnsafe(Math.min(MEMORY_LIMIT, this.fileSize - this.filePosition));
      this.filePosition += this.file.read(piece, 0, piece.length, this.filePosition);
      this.unsent.lend(piece, piece.length);
    }
    if (this.unsent.length < count) {
      this.unsent.lend(this.newest.buffer, this.newest.length);
      this.newest.clear();
    }
    return this.unsent.length >= count;
  }
}
