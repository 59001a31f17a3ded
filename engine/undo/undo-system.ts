/**
 * The 128 rollback segments, in two undo tablespaces, and one more for temporary tables.
 *
 * With no latches there is nothing to gain from spreading transactions, so each takes the first free slot in the active
 * tablespace; files and segments are made when first needed. When the active tablespace outgrows
 * innodb_max_undo_log_size, the other takes over, and the first is removed as soon as purge has emptied it.
 */
import { present } from '../../core/assert.ts';
import { tooManyTransactions } from '../../core/errors/locks.ts';
import type { Page } from '../buffer/page.ts';
import { PAGE_DATA, PAGE_SIZE, PAGE_TYPE, PageType } from '../page/file-page.ts';
import type { EngineSettings } from '../runtime/settings.ts';
import type { SystemHeader } from '../runtime/system-header.ts';
import type { Storage } from '../storage/storage.ts';
import { reserveSpace } from '../tablespace/space-map.ts';
import type { Tablespace } from '../tablespace/tablespace.ts';
import { type HistoryLog, PAGES_FOR_A_SEGMENT, RollbackSegment } from './rollback-segment.ts';
import { pointerOffset, pointerPage, pointerSegment } from './system-fields.ts';
import type { UndoLog } from './undo-log.ts';
import type { UndoKind } from './undo-page.ts';
import { UndoRecord } from './undo-record.ts';

const SPACE_COUNT = 2;
const SEGMENTS_PER_SPACE = 64;

/** The directory has an entry for each tablespace: its id, then its segments' header pages. 0 means none. */
const DIRECTORY_PAGE = 5;
const SPACE_ID = 0;
const SEGMENT_PAGES = 4;
const ENTRY_SIZE = SEGMENT_PAGES + 4 * SEGMENTS_PER_SPACE;

const entryOf = (space: number): number => PAGE_DATA + space * ENTRY_SIZE;
const pathOf = (space: number): string => `undo_00${space + 1}`;

export class UndoSystem {
  truncations = 0;
  private readonly storage: Storage;
  private readonly header: SystemHeader;
  private readonly settings: EngineSettings;
  /** For each tablespace, its segments so far. A tablespace with none has no file. */
  private readonly spaces: RollbackSegment[][] = [];
  private temporary: RollbackSegment | null = null;
  private active = 0;

  constructor(storage: Storage, header: SystemHeader, settings: EngineSettings) {
    this.storage = storage;
    this.header = header;
    this.settings = settings;
    for (let space = 0; space < SPACE_COUNT; space++) this.spaces.push(this.load(space));
    if (this.spaces[0].length === 0 && this.spaces[1].length > 0) this.active = 1;
  }

  get historyLength(): number {
    let length = this.temporary?.historyLength ?? 0;
    for (const segments of this.spaces) for (const segment of segments) length += segment.historyLength;
    return length;
  }

  get tablespaces(): Tablespace[] {
    return this.spaces.filter((segments) => segments.length > 0).map((segments) => segments[0].space);
  }

  takeUnfinished(): UndoLog[] {
    return this.spaces.flat().flatMap((segment) => segment.unfinished.splice(0));
  }

  startLog(kind: UndoKind, transactionId: number, temporary: boolean): UndoLog {
    const log = temporary
      ? this.temporarySegment().startLog(kind, transactionId)
      : (this.startLogIn(this.active, kind, transactionId) ?? this.startLogIn(1 - this.active, kind, transactionId));
    if (log === null) throw tooManyTransactions();
    return log;
  }

  /** Follows the roll pointer at `bytes[at]`. */
  record(bytes: Buffer, at: number, temporary: boolean): UndoRecord {
    const segments = this.spaces[Math.floor(pointerSegment(bytes, at) / SEGMENTS_PER_SPACE)];
    const { space } = present(temporary ? this.temporary : segments[0], 'a rollback segment');
    return new UndoRecord(space.page(pointerPage(bytes, at)), pointerOffset(bytes, at));
  }

  /** The log that committed first, of all segments. */
  oldestLog(): HistoryLog | null {
    let oldest = this.temporary?.oldestLog() ?? null;
    for (const segments of this.spaces) {
      for (const segment of segments) {
        const log = segment.oldestLog();
        if (log !== null && (oldest === null || log.commitNumber < oldest.commitNumber)) oldest = log;
      }
    }
    return oldest;
  }

  truncate(): void {
    if (!this.settings.innodb_undo_log_truncate) return;
    const isTooBig = (space: number): boolean =>
      (this.spaces[space].at(0)?.space.sizeInPages ?? 0) * PAGE_SIZE > this.settings.innodb_max_undo_log_size;
    if (isTooBig(this.active) && !isTooBig(1 - this.active)) this.active = 1 - this.active;
    const retired = 1 - this.active;
    if (!isTooBig(retired) || !this.spaces[retired].every((segment) => segment.isIdle)) return;
    const page = this.directory;
    const mtr = this.storage.begin();
    mtr.fill(page, entryOf(retired) + SEGMENT_PAGES, ENTRY_SIZE - SEGMENT_PAGES, 0);
    this.storage.redo.flush(mtr.commit());
    this.spaces[retired] = [];
    this.removeFile(retired);
    this.truncations++;
  }

  private get directory(): Page {
    return this.storage.system.page(DIRECTORY_PAGE);
  }

  private load(space: number): RollbackSegment[] {
    const segments: RollbackSegment[] = [];
    const spaceId = this.directory.read32(entryOf(space) + SPACE_ID);
    for (let at = 0; at < SEGMENTS_PER_SPACE; at++) {
      const headerPage = this.directory.read32(entryOf(space) + SEGMENT_PAGES + 4 * at);
      if (headerPage === 0) break;
      const tablespace = this.storage.openTablespace(spaceId, pathOf(space));
      segments.push(new RollbackSegment(this.storage, tablespace, space * SEGMENTS_PER_SPACE + at, headerPage));
    }
    if (segments.length === 0) this.removeFile(space);
    return segments;
  }

  private startLogIn(space: number, kind: UndoKind, transactionId: number): UndoLog | null {
    const segments = this.spaces[space];
    for (let at = 0; at < SEGMENTS_PER_SPACE; at++) {
      if (at === segments.length) this.addSegment(space);
      const log = segments[at].startLog(kind, transactionId);
      if (log !== null) return log;
    }
    return null;
  }

  private addSegment(space: number): void {
    const segments = this.spaces[space];
    const tablespace = segments.at(0)?.space ?? this.createFile(space);
    reserveSpace(this.storage, tablespace, PAGES_FOR_A_SEGMENT);
    const page = this.directory;
    const mtr = this.storage.begin();
    const headerPage = RollbackSegment.create(mtr, tablespace);
    mtr.write32(page, entryOf(space) + SEGMENT_PAGES + 4 * segments.length, headerPage);
    mtr.commit();
    segments.push(
      new RollbackSegment(this.storage, tablespace, space * SEGMENTS_PER_SPACE + segments.length, headerPage),
    );
  }

  /** The id is durable before the file exists, so that a start after a crash finds the file and removes it. */
  private createFile(space: number): Tablespace {
    this.removeFile(space);
    const id = this.header.newObjectId();
    const page = this.directory;
    const mtr = this.storage.begin();
    mtr.write16(page, PAGE_TYPE, PageType.transactionSystem);
    mtr.write32(page, entryOf(space) + SPACE_ID, id);
    this.storage.redo.flush(mtr.commit());
    return this.storage.createTablespace(id, pathOf(space), 'DYNAMIC');
  }

  private removeFile(space: number): void {
    const id = this.directory.read32(entryOf(space) + SPACE_ID);
    if (id !== 0) this.storage.dropTablespace(id, pathOf(space));
  }

  private temporarySegment(): RollbackSegment {
    if (this.temporary !== null) return this.temporary;
    const space = this.storage.temporary;
    reserveSpace(this.storage, space, PAGES_FOR_A_SEGMENT);
    const mtr = this.storage.begin();
    const headerPage = RollbackSegment.create(mtr, space);
    mtr.commit();
    this.temporary = new RollbackSegment(this.storage, space, 0, headerPage, true);
    return this.temporary;
  }
}
