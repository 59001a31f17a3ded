/** Draws a file's records as its bytes arrive. It holds one piece of the file at a time, or one long record. */

import { misreadFile } from '../../../core/errors/files.ts';
import type { Task } from '../../../core/fiber.ts';
import type { IncomingFile } from '../../session/session.ts';
import type { Advisor } from './advice.ts';
import type { Field, RecordReader } from './record-reader.ts';

/** Enough of the file's start to see how its lines end. */
const HEAD_SIZE = 8 * 1024;

export class Records {
  private readonly file: IncomingFile;
  private readonly reader: RecordReader;
  private readonly advisor: Advisor;
  private readonly longestRecord: number;
  private linesToSkip: number;
  private started = false;
  private ended = false;
  private count = 0;

  constructor(file: IncomingFile, reader: RecordReader, advisor: Advisor, linesToSkip: number, longestRecord: number) {
    this.file = file;
    this.reader = reader;
    this.advisor = advisor;
    this.linesToSkip = linesToSkip;
    this.longestRecord = longestRecord;
  }

  /** Null when it must `fill` first. */
  next(): Field[] | null {
    const { reader } = this;
    for (; this.linesToSkip > 0; this.linesToSkip--) if (!reader.skipLine()) return null;
    const fields = reader.next();
    if (fields !== null) this.advisor.inspectRecord(fields, reader, ++this.count);
    return fields;
  }

  /** False once there is no more. */
  *fill(): Task<boolean> {
    if (this.ended) return false;
    const unfinished = this.reader.pending.length;
    if (unfinished > this.longestRecord) {
      throw misreadFile(
        `Row ${this.count + 1} is longer than max_allowed_packet; check LINES TERMINATED BY and ENCLOSED BY`,
      );
    }
    // An unfinished record is read again from its start, so what is held doubles each time.
    const wanted = this.started ? unfinished + 1 : HEAD_SIZE;
    let bytes = '';
    while (bytes.length < wanted && !this.ended) {
      const piece = yield* this.file.read();
      this.ended = piece === null;
      bytes += piece ?? '';
    }
    this.reader.feed(this.started ? bytes : this.advisor.inspectHead(bytes));
    if (this.ended) this.reader.feed(null);
    this.started = true;
    return true;
  }
}
