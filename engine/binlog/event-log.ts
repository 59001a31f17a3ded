/**
 * A numbered series of event files with an index: the binlog, or a relay log.
 *
 *   binlog.index ──> binlog.000007  binlog.000008  binlog.000009 (being written)
 *
 * The index is the truth, and is only ever replaced whole. A file is synced before the index names it, and removed
 * only after the index has dropped it, so a crash leaves at worst a file that no one names.
 */

import { present } from '../../core/assert.ts';
import { unknownTargetLog } from '../../core/errors/replication.ts';
import type { Resume, Wait } from '../../core/fiber.ts';
import { type Disk, type DiskFile, readWholeFile, replaceFile } from '../disk/disk.ts';
import { EventReader, FIRST_POSITION, MAGIC } from './event-reader.ts';
import { type LogPosition, writeRotate } from './events/control.ts';
import { EventFlag, EventWriter, FLAGS, type Origin } from './events/event.ts';
import { LogCursor } from './log-cursor.ts';

const NUMBER_DIGITS = 6;
const BUFFER_SIZE = 256 * 1024;
const IN_USE_POSITION = FIRST_POSITION + FLAGS;

export class EventLog {
  /** Events go here, and reach the file at `flush`. */
  readonly writer = new EventWriter(2 * BUFFER_SIZE);
  files: readonly string[];
  /** How much of the last file readers may see. */
  visibleSize = 0;
  /** Grows when the log is emptied, which leaves its readers nowhere. */
  generation = 0;
  /** While set, events wait for `flush` however many they are. */
  holdsEvents = false;

  private readonly disk: Disk;
  private readonly baseName: string;
  private readonly readers = new Set<EventReader>();
  private readonly watchers = new Set<() => void>();
  private file: DiskFile | null = null;

  constructor(disk: Disk, baseName: string) {
    this.disk = disk;
    this.baseName = baseName;
    const found = disk
      .list('.')
      .map(({ name }) => name)
      .filter((name) => this.numberOf(name) > 0);
    if (!disk.exists(this.indexName))
      this.writeIndex(found.sort((left, right) => this.numberOf(left) - this.numberOf(right)));
    this.files =
      readWholeFile(disk, this.indexName)
        .toString()
        .match(/[^/\n]+$/gm) ?? [];
    for (const name of found) if (!this.files.includes(name)) disk.remove(name);
  }

  get indexName(): string {
    return `${this.baseName}.index`;
  }

  /** Of the last file, as far as it is flushed. */
  get size(): number {
    return this.writer.filePosition ?? 0;
  }

  get visibleEnd(): LogPosition {
    return { file: this.files.at(-1) ?? '', position: this.visibleSize };
  }

  /** Moves on to a new file, whose first events `writeHead` gives. The first must be a format description. */
  startFile(origin: Origin, writeHead: (writer: EventWriter) => void): void {
    const last = this.files.at(-1);
    const name = `${this.baseName}.${String(this.numberOf(last ?? '') + 1).padStart(NUMBER_DIGITS, '0')}`;
    const head = new EventWriter();
    head.filePosition = 0;
    head.bytes(MAGIC);
    writeHead(head);
    head.buffer[IN_USE_POSITION] |= EventFlag.inUse;
    this.file?.sync();
    const file = this.disk.create(name);
    try {
      file.write(head.buffer, 0, head.length, 0);
      file.sync();
      this.disk.syncDirectory('.');
      this.writeIndex([...this.files, name]);
    } catch (error) {
      file.close();
      throw error;
    }
    if (this.file !== null) {
      writeRotate(this.writer, origin, { file: name, position: FIRST_POSITION });
      this.closeFile();
    } else if (last !== undefined) markClosed(this.disk.open(last));
    this.file = file;
    this.writer.filePosition = head.length;
    this.reveal(head.length);
  }

  flush(): void {
    const { writer, size } = this;
    present(this.file, 'the open log file').write(writer.buffer, 0, writer.length, size);
    writer.filePosition = size + writer.length;
    writer.reset();
    if (writer.buffer.length > 8 * BUFFER_SIZE) writer.buffer = Buffer.allocUnsafe(2 * BUFFER_SIZE);
  }

  /** Only between events. */
  flushIfLarge(): void {
    if (this.writer.length >= BUFFER_SIZE && !this.holdsEvents) this.flush();
  }

  /** Takes back everything written since the file had this size. */
  cutBackTo(size: number): void {
    this.writer.reset();
    this.writer.filePosition = size;
    this.file?.truncate(size);
  }

  sync(): Promise<void> {
    const file = present(this.file, 'the open log file');
    return new Promise((resolve, reject) => file.syncInBackground((error) => (error ? reject(error) : resolve())));
  }

  reveal(size: number): void {
    this.visibleSize = size;
    for (const watcher of this.watchers) watcher();
  }

  /** Waits until there may be more to read, or until `timer` ends. */
  growth(state: string, timer: Wait | null): Wait {
    let finish = (): void => {};
    const cancel = (): void => {
      this.watchers.delete(finish);
      timer?.cancel?.();
    };
    const begin = (resume: Resume): void => {
      finish = (): void => {
        cancel();
        resume();
      };
      this.watchers.add(finish);
      timer?.begin(finish);
    };
    return { state, begin, cancel };
  }

  sizeOf(name: string): number {
    return name === this.files.at(-1) ? this.visibleSize : this.read(name, (reader) => reader.fileSize);
  }

  openCursor(start: LogPosition): LogCursor {
    return new LogCursor(this, start);
  }

  /** Its file is not purged until `closeReader`. */
  openReader(name: string, position: number): EventReader {
    if (!this.files.includes(name)) throw unknownTargetLog();
    const reader = new EventReader(this.disk, name, position);
    this.readers.add(reader);
    return reader;
  }

  closeReader(reader: EventReader): void {
    if (this.readers.delete(reader)) reader.close();
  }

  read<Result>(name: string, use: (reader: EventReader) => Result): Result {
    const reader = this.openReader(name, FIRST_POSITION);
    try {
      return use(reader);
    } finally {
      this.closeReader(reader);
    }
  }

  /** Removes the files before this one, up to the first that is being read. */
  purgeTo(name: string): void {
    const wanted = this.files.indexOf(name);
    if (wanted < 0) throw unknownTargetLog();
    const count = Math.min(wanted, ...[...this.readers].map((reader) => this.files.indexOf(reader.name)));
    if (count > 0) this.removeFirst(count);
  }

  /** Removes every file. The next one is number 1. */
  empty(): void {
    for (const reader of this.readers) this.closeReader(reader);
    this.generation++;
    this.closeFile();
    this.removeFirst(this.files.length);
  }

  closeFile(): void {
    if (this.file === null) return;
    this.flush();
    // Only a file that is whole may lose its flag.
    this.file.sync();
    markClosed(this.file);
    this.file = null;
  }

  abandonFile(): void {
    this.file?.close();
    this.file = null;
  }

  private removeFirst(count: number): void {
    const removed = this.files.slice(0, count);
    this.writeIndex(this.files.slice(count));
    for (const name of removed) this.disk.remove(name);
  }

  private writeIndex(files: readonly string[]): void {
    replaceFile(this.disk, this.indexName, Buffer.from(files.map((name) => `./${name}\n`).join('')));
    this.files = files;
  }

  /** Zero for a name that is not of this series. */
  private numberOf(name: string): number {
    const suffix = name.slice(this.baseName.length);
    return name.startsWith(this.baseName) && /^\.\d{6,}$/.test(suffix) ? Number(suffix.slice(1)) : 0;
  }
}

function markClosed(file: DiskFile): void {
  file.write(Uint8Array.of(0), 0, 1, IN_USE_POSITION);
  file.sync();
  file.close();
}
