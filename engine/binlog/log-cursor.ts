import { cannotSendBinlog } from '../../core/errors/replication.ts';
import type { EventLog } from './event-log.ts';
import { type EventReader, FIRST_POSITION } from './event-reader.ts';
import type { LogPosition } from './events/control.ts';
import type { LogEvent } from './events/event.ts';

/** Follows a log from file to file as it grows. It holds one piece of one file, however far behind it is. */
export class LogCursor implements LogPosition {
  private readonly log: EventLog;
  private readonly generation: number;
  private reader: EventReader;
  /** The file's size, once it is known to be final. */
  private finalSize: number | null = null;

  constructor(log: EventLog, { file, position }: LogPosition) {
    this.log = log;
    this.generation = log.generation;
    this.reader = log.openReader(file, position);
  }

  get file(): string {
    return this.reader.name;
  }

  get position(): number {
    return this.reader.position;
  }

  /** Null at the end of the file, as far as it is visible. */
  next(): LogEvent | null {
    const { log, reader } = this;
    if (log.generation !== this.generation) throw cannotSendBinlog('The log was reset while it was being read');
    if (reader.name !== log.files.at(-1)) this.finalSize ??= reader.fileSize;
    return reader.next(this.finalSize ?? log.visibleSize);
  }

  /** After `next` gave null: moves to the start of the following file, if there is one. */
  nextFile(): boolean {
    const { log, reader } = this;
    if (this.finalSize === null) return false;
    this.reader = log.openReader(log.files[log.files.indexOf(reader.name) + 1], FIRST_POSITION);
    this.finalSize = null;
    log.closeReader(reader);
    return true;
  }

  close(): void {
    this.log.closeReader(this.reader);
  }
}
