/**
 * `infimum inspect FILE`: reads a tablespace or a redo log with no server, and changes nothing. It reads MySQL 5.7's
 * tablespaces too. A file does not hold its columns, so records are shown as their headers and their first bytes.
 */
import { basename, dirname } from 'node:path';
import { Page } from './buffer/page.ts';
import type { Disk, DiskFile } from './disk/disk.ts';
import { FileDisk } from './disk/file-disk.ts';
import {
  isBlankPage,
  PAGE_LSN,
  PAGE_SIZE,
  PAGE_TYPE,
  PAGES_PER_DESCRIPTOR_PAGE,
  PageType,
  pageFault,
  pageTypeName,
} from './page/file-page.ts';
import { dataSize, indexIdOf, isCompact, isRoot, pageCapacity, pageLevel, recordCount } from './page/index-page.ts';
import { dissectPage } from './page/page-description.ts';
import { LogFiles, logFilePath, readCheckpoint } from './redo/log-files.ts';
import { RedoReader, RedoType, wholeMiniTransactions } from './redo/redo-record.ts';
import { CompressedStore, CompressionCounters } from './tablespace/compressed-store.ts';
import { Extent } from './tablespace/extent.ts';
import { type PageStore, PlainStore } from './tablespace/page-store.ts';
import {
  compressedBlockSize,
  describeFlags,
  FREE_LIMIT,
  readIdentity,
  SPACE_SIZE,
  type SpaceIdentity,
} from './tablespace/space-header.ts';

export interface InspectOptions {
  /** Shows one page of a tablespace, or the redo records of pages with this number. */
  readonly page?: number;
}

/** Lines to print, and then whether the file is sound. */
export type Report = Generator<string, boolean, void>;

const SHOWN_BYTES = 16;
const REDO_RUN_SIZE = 1 << 20;

export function inspectFile(path: string, options: InspectOptions = {}): Report {
  return inspect(new FileDisk(dirname(path), { readOnly: true }), basename(path), options);
}

export function* inspect(disk: Disk, path: string, { page }: InspectOptions = {}): Report {
  if (!disk.exists(path)) throw new Error(`There is no file '${path}'`);
  if (/^ib_logfile\d+$/.test(path)) return yield* inspectRedo(disk, page);
  const file = disk.open(path);
  try {
    const space = new SpaceReader(file, path);
    return page === undefined ? yield* inspectSpace(space) : yield* inspectPage(space, page);
  } finally {
    file.close();
  }
}

class SpaceReader {
  readonly identity: SpaceIdentity;
  readonly store: PageStore;

  constructor(file: DiskFile, path: string) {
    const identity = readIdentity(file);
    if (identity === null) throw new Error(`'${path}' is too short to be a tablespace`);
    const options = {
      settings: { innodb_compression_level: 0 },
      counters: new CompressionCounters(),
      now: (): number => 0,
    };
    this.identity = identity;
    this.store =
      compressedBlockSize(identity.flags) > 0 ? new CompressedStore(file, identity, options) : new PlainStore(file);
  }

  read(pageNumber: number, page = Page.detached()): Page {
    this.store.read(pageNumber, page.bytes);
    page.number = pageNumber;
    return page;
  }

  faultOf(page: Page): string | null {
    return pageFault(page.bytes, this.identity.id, page.number);
  }
}

class Tally<Key> extends Map<Key, number> {
  add(key: Key, amount = 1): void {
    this.set(key, (this.get(key) ?? 0) + amount);
  }
}

function* table(heading: readonly string[], rows: readonly (readonly (string | number)[])[]): Generator<string> {
  const lines = [heading, ...rows].map((row) => row.map(String));
  const widths = heading.map((_, at) => Math.max(...lines.map((line) => line[at].length)));
  yield '';
  for (const line of lines) {
    yield line
      .map((cell, at) => (typeof rows[0]?.[at] === 'number' ? cell.padStart(widths[at]) : cell.padEnd(widths[at])))
      .join('  ')
      .trimEnd();
  }
}

interface LevelTotals {
  readonly indexId: number;
  readonly level: number;
  pages: number;
  records: number;
  fill: number;
}

function* inspectSpace(space: SpaceReader): Report {
  const descriptors = space.read(0);
  const headerFault = space.faultOf(descriptors);
  if (headerFault !== null) {
    yield `Page 0 is corrupt, or this is no tablespace: ${headerFault}`;
    return false;
  }
  const { id, flags } = space.identity;
  const size = descriptors.read32(SPACE_SIZE);
  const described = Math.min(size, descriptors.read32(FREE_LIMIT));
  yield `Tablespace ${id}: ${size} pages of ${PAGE_SIZE} bytes in a file of ${space.store.file.size()}, row format ${describeFlags(flags)}`;

  const types = new Tally<string>([['free', size - described]]);
  const levels = new Map<string, LevelTotals>();
  const roots = new Map<number, number>();
  const page = Page.detached();
  for (let pageNumber = 0; pageNumber < described; pageNumber++) {
    if (pageNumber % PAGES_PER_DESCRIPTOR_PAGE === 0) space.read(pageNumber, descriptors);
    if (new Extent(descriptors, pageNumber).isFree(pageNumber)) {
      types.add('free');
      continue;
    }
    const fault = space.faultOf(space.read(pageNumber, page));
    types.add(fault === null ? pageTypeName(page.read16(PAGE_TYPE)) : 'corrupt');
    if (fault !== null) yield `Page ${pageNumber} is corrupt: ${fault}`;
    if (fault !== null || page.read16(PAGE_TYPE) !== PageType.index) continue;
    const [indexId, level] = [indexIdOf(page), pageLevel(page)];
    const totals = levels.get(`${indexId}/${level}`) ?? { indexId, level, pages: 0, records: 0, fill: 0 };
    levels.set(`${indexId}/${level}`, totals);
    totals.pages++;
    totals.records += recordCount(page);
    totals.fill += dataSize(page) / pageCapacity(isCompact(page));
    if (isRoot(page)) roots.set(indexId, pageNumber);
  }

  yield* table(
    ['Type', 'Pages'],
    [...types].filter(([, count]) => count > 0).sort(([, left], [, right]) => right - left),
  );
  const rows = [...levels.values()]
    .sort((left, right) => left.indexId - right.indexId || right.level - left.level)
    .map(({ indexId, level, pages, records, fill }) => [
      indexId,
      roots.get(indexId) ?? '?',
      level,
      pages,
      records,
      Math.round((100 * fill) / pages),
    ]);
  if (rows.length > 0) yield* table(['Index', 'Root', 'Level', 'Pages', 'Records', 'Fill %'], rows);
  return !types.has('corrupt');
}

function* inspectPage(space: SpaceReader, pageNumber: number): Report {
  const page = space.read(pageNumber);
  const fault = space.faultOf(page);
  if (fault !== null) {
    const blank = isBlankPage(page.bytes);
    yield blank ? `Page ${pageNumber} is blank` : `Page ${pageNumber} is corrupt: ${fault}`;
    return blank;
  }
  const type = page.read16(PAGE_TYPE);
  yield `Page ${pageNumber} of tablespace ${space.identity.id}: ${pageTypeName(type)}, LSN ${page.read64(PAGE_LSN)}`;
  if (type !== PageType.index) return true;

  const anatomy = dissectPage(page);
  yield `Index ${anatomy.indexId}, level ${anatomy.level}, previous page ${anatomy.previous ?? 'none'}, next page ${anatomy.next ?? 'none'}`;
  yield `${anatomy.records} records in ${anatomy.dataBytes} bytes, ${anatomy.garbageBytes} bytes of garbage, ${anatomy.freeBytes} bytes free`;
  yield `Directory: ${anatomy.directory.join(' ')}`;
  const rows = anatomy.headers.map(({ offset, heapNumber, owned, kind, deleteMarked, minimum }) => [
    offset,
    heapNumber,
    owned,
    [kind, deleteMarked && 'deleted', minimum && 'minimum'].filter(Boolean).join(', '),
    page.bytes.toString('hex', offset, offset + SHOWN_BYTES),
  ]);
  yield* table(['Offset', 'Heap', 'Owns', 'Kind', 'Bytes from the origin'], rows);
  return true;
}

/** The files of a log are one ring, so it is read whole whichever of them is named. */
function* inspectRedo(disk: Disk, pageNumber: number | undefined): Report {
  const first = disk.open(logFilePath(0));
  const checkpoint = readCheckpoint(first);
  first.close();
  if (checkpoint === null) throw new Error(`${logFilePath(0)} is damaged, or is not Infimum's`);
  yield `Redo log: ${checkpoint.fileCount} files of up to ${checkpoint.fileSize} bytes, epoch ${checkpoint.epoch}`;
  yield `Checkpoint ${checkpoint.number} is at LSN ${checkpoint.lsn}`;

  const files = new LogFiles(disk, checkpoint);
  const [counts, sizes, bySpace] = [new Tally<string>(), new Tally<string>(), new Tally<number>()];
  const paths = new Map<number, string>();
  let endLsn = checkpoint.lsn;
  try {
    for (const { lsn, bytes } of wholeMiniTransactions(files.read(checkpoint.lsn), checkpoint.lsn, REDO_RUN_SIZE)) {
      for (const record = new RedoReader(bytes); record.next(); ) {
        counts.add(record.name);
        sizes.add(record.name, record.end - record.start);
        if (record.type === RedoType.fileName) paths.set(record.spaceId, record.payloadText);
        if (!record.changesPage) continue;
        bySpace.add(record.spaceId);
        if (record.pageNumber === pageNumber)
          yield `LSN ${lsn + record.start}: ${record.name}, in ${paths.get(record.spaceId) ?? record.spaceId}`;
      }
      endLsn = lsn + bytes.length;
    }
  } finally {
    files.close();
  }
  yield `The log ends at LSN ${endLsn}: ${endLsn === checkpoint.lsn ? 'nothing' : `${endLsn - checkpoint.lsn} bytes`} to recover`;
  if (counts.size === 0) return true;
  yield* table(
    ['Record', 'Count', 'Bytes'],
    [...counts].map(([name, count]) => [name, count, sizes.get(name) ?? 0]),
  );
  yield* table(
    ['Tablespace', 'File', 'Records'],
    [...bySpace].map(([id, count]) => [id, paths.get(id) ?? '?', count]),
  );
  return true;
}
