import { corruptEvent } from '../../core/errors/replication.ts';
import type { Disk, DiskFile } from '../disk/disk.ts';
import { CHECKSUM_SIZE, eventSizeAt, HEADER_SIZE, LogEvent } from './events/event.ts';
import { FileWindow } from './file-window.ts';

export const MAGIC = Buffer.from('\xfebin', 'latin1');
export const FIRST_POSITION = MAGIC.length;

/** Reads one file's events in order. */
export class EventReader {
  readonly name: string;
  /** Where the next event starts. */
  position: number;
  private readonly file: DiskFile;
  private readonly window: FileWindow;

  constructor(disk: Disk, name: string, position: number) {
    this.name = name;
    this.position = position;
    this.file = disk.open(name);
    this.window = new FileWindow(this.file);
  }

  get fileSize(): number {
    return this.file.size();
  }

  /** Null at `limit`, and at an event that is torn or damaged. */
  tryNext(limit: number): LogEvent | null {
    const header = this.window.read(this.position, HEADER_SIZE, limit);
    const size = header === null ? 0 : eventSizeAt(header, 0);
    const bytes = size < HEADER_SIZE + CHECKSUM_SIZE ? null : this.window.read(this.position, size, limit);
    const event = bytes === null ? null : new LogEvent(bytes);
    if (event === null || !event.isIntact) return null;
    this.position += size;
    return event;
  }

  /** Null at `limit`. */
  next(limit: number): LogEvent | null {
    const event = this.tryNext(limit);
    if (event === null && this.position < limit)
      throw corruptEvent(`no whole event at ${this.position} in '${this.name}'`);
    return event;
  }

  close(): void {
    this.file.close();
  }
}
