/**
 * The binlog: every committed change, in commit order, in MySQL's format.
 *
 *   rows ──> cache.ts (per connection) ──> transaction-writer.ts ──> event-log.ts (files) ──> log-cursor.ts (replicas)
 *
 * It also holds the set of executed GTIDs: each file starts with the set from before it, so the last file gives all.
 */

import type { Clock } from '../../core/clock.ts';
import type { Wait } from '../../core/fiber.ts';
import { type Gtid, GtidSet } from '../../core/gtid-set.ts';
import type { BinaryLog, BinlogSession } from '../binary-log.ts';
import { type Disk, readWholeFile, replaceFile } from '../disk/disk.ts';
import { TemporaryFiles } from '../disk/temporary-files.ts';
import type { Logger } from '../engine.ts';
import { TransactionCache } from './cache.ts';
import type { Binlog, BinlogClient, BinlogEntry, BinlogSettings, LoggedTable, StagedEvents } from './contract.ts';
import { EventLog } from './event-log.ts';
import { type LogPosition, writeFormatDescription, writePreviousGtids } from './events/control.ts';
import { EventType, type Origin } from './events/event.ts';
import type { LogCursor } from './log-cursor.ts';
import { type FileHead, nothingRecovered, readFileHead, recoverLastFile } from './recovery.ts';
import type { TableLayouts } from './table-layouts.ts';
import { TransactionWriter } from './transaction-writer.ts';

/** Every start reads the last file, so a clean stop leaves none last that is larger than this. */
const QUICK_TO_SCAN = 4 * 2 ** 20;

export interface BinlogOptions {
  readonly disk: Disk;
  readonly clock: Clock;
  readonly settings: BinlogSettings;
  readonly logger: Logger;
}

/** The files stay in the data directory, wherever the option points. */
export const binlogBaseName = (settings: BinlogSettings): string =>
  (settings.log_bin_basename || 'binlog').replace(/^.*[/\\]/, '');

export async function openBinlog(options: BinlogOptions): Promise<Binlog & BinaryLog> {
  return new FileBinlog(options, binlogBaseName(options.settings));
}

/** The `recoveredXids` of a binlog that is no longer written. */
export function xidsOfFormerBinlog(options: BinlogOptions, baseName: string): ReadonlySet<number> {
  return options.disk.exists(`${baseName}.index`) ? new FileBinlog(options, baseName).recoveredXids : new Set();
}

class FileBinlog implements Binlog, BinaryLog {
  recoveredXids: ReadonlySet<number>;
  executed: GtidSet;
  readonly counters = { Binlog_cache_use: 0, Binlog_cache_disk_use: 0 };

  private readonly options: BinlogOptions;
  private readonly log: EventLog;
  private readonly writer: TransactionWriter;
  private readonly spoolFiles: TemporaryFiles;
  private readonly tables = new WeakMap<LoggedTable, TableLayouts>();
  private readonly caches = new WeakMap<BinlogClient, TransactionCache>();
  /** Holds the GTIDs that SET gtid_purged declared. */
  private readonly purgedFile: string;
  /** The groups that are written and not yet published, oldest first. */
  private readonly unpublished: { readonly end: number; readonly gtids: readonly Gtid[] }[] = [];
  private declaredPurged: GtidSet;
  private nextNumber = 1;
  private resetRequested = false;

  constructor(options: BinlogOptions, baseName: string) {
    const { disk, logger } = options;
    this.options = options;
    this.log = new EventLog(disk, baseName);
    this.spoolFiles = new TemporaryFiles(options);
    this.writer = new TransactionWriter(this.log);
    this.purgedFile = `${baseName}.purged`;
    this.declaredPurged = GtidSet.parse(
      disk.exists(this.purgedFile) ? readWholeFile(disk, this.purgedFile).toString() : '',
    );
    const last = this.log.files.at(-1);
    const { executed, xids } =
      last === undefined ? nothingRecovered() : this.log.read(last, (reader) => recoverLastFile(disk, reader, logger));
    this.executed = executed.union(this.declaredPurged);
    this.recoveredXids = xids;
  }

  get isFull(): boolean {
    return this.log.size >= this.options.settings.max_binlog_size;
  }

  get end(): LogPosition {
    return this.log.visibleEnd;
  }

  get files(): readonly string[] {
    return this.log.files;
  }

  get purged(): GtidSet {
    return this.head(this.files[0]).previous.union(this.declaredPurged);
  }

  async start(): Promise<void> {
    this.recoveredXids = new Set();
    await this.rotate();
  }

  sessionOf(client: BinlogClient): BinlogSession {
    return this.newCache(client);
  }

  newCache(client: BinlogClient): TransactionCache {
    let cache = this.caches.get(client);
    if (cache === undefined) {
      cache = new TransactionCache(client, this.spoolFiles, this.options.settings, this.tables);
      this.caches.set(client, cache);
    }
    return cache;
  }

  write(group: readonly BinlogEntry[]): number {
    this.encode(group);
    return this.log.size;
  }

  stage(group: readonly BinlogEntry[]): StagedEvents {
    const { log } = this;
    log.holdsEvents = true;
    this.encode(group);
    return { file: log.visibleEnd.file, start: log.size, bytes: log.writer.view() };
  }

  writeStaged(): number {
    const { log } = this;
    log.holdsEvents = false;
    log.flush();
    return log.size;
  }

  private encode(group: readonly BinlogEntry[]): void {
    const { log, writer, counters, nextNumber } = this;
    const { size } = log;
    const uuid = this.options.settings.server_uuid;
    const here = this.origin();
    const gtids: Gtid[] = [];
    let chosen: Gtid | null = null;
    const nextGtid = (): Gtid => {
      const gtid = chosen ?? { uuid, number: this.nextNumber };
      if (gtid.uuid === uuid) this.nextNumber = Math.max(this.nextNumber, gtid.number + 1);
      chosen = null;
      gtids.push(gtid);
      return gtid;
    };
    try {
      writer.startGroup();
      for (const entry of group) {
        const cache = entry.cache as TransactionCache;
        chosen = cache.gtid;
        writer.write(cache, entry.xid, nextGtid, cache.origin ?? here);
        log.flushIfLarge();
        counters.Binlog_cache_use++;
        if (cache.spool.hasSpilled) counters.Binlog_cache_disk_use++;
      }
      if (!log.holdsEvents) log.flush();
    } catch (error) {
      this.nextNumber = nextNumber;
      log.cutBackTo(size);
      throw error;
    }
    this.unpublished.push({ end: log.size + log.writer.length, gtids });
  }

  sync(): Promise<void> {
    return this.log.sync();
  }

  publish(position: number): void {
    const { unpublished } = this;
    while (unpublished.length > 0 && unpublished[0].end <= position) {
      for (const gtid of unpublished[0].gtids) this.executed.add(gtid);
      unpublished.shift();
    }
    this.log.reveal(position);
  }

  async rotate(): Promise<void> {
    this.startFile();
  }

  async close(): Promise<void> {
    if (this.log.size > QUICK_TO_SCAN) this.startFile();
    const { writer } = this.log;
    writer.begin(EventType.stop, this.origin());
    writer.end();
    this.log.closeFile();
    this.spoolFiles.release();
  }

  abandon(): void {
    this.log.abandonFile();
    this.spoolFiles.release();
  }

  head(file: string): FileHead {
    return this.log.read(file, readFileHead);
  }

  sizeOf(file: string): number {
    return this.log.sizeOf(file);
  }

  openCursor(start: LogPosition): LogCursor {
    return this.log.openCursor(start);
  }

  growth(state: string, timer: Wait | null): Wait {
    return this.log.growth(state, timer);
  }

  purgeTo(file: string): void {
    this.log.purgeTo(file);
  }

  purgeBefore(seconds: number): void {
    const { files } = this;
    // A file was last written when the next one was started.
    let kept = 0;
    while (kept + 1 < files.length && this.head(files[kept + 1]).created < seconds) kept++;
    this.log.purgeTo(files[kept]);
  }

  declarePurged(gtids: GtidSet): void {
    this.saveDeclaredPurged(this.declaredPurged.union(gtids));
    this.executed = this.executed.union(gtids);
    this.nextNumber = Math.max(this.nextNumber, gtids.nextNumber(this.options.settings.server_uuid));
    this.log.reveal(this.log.visibleSize);
  }

  resetAtNextRotation(): void {
    this.resetRequested = true;
  }

  private saveDeclaredPurged(gtids: GtidSet): void {
    replaceFile(this.options.disk, this.purgedFile, Buffer.from(gtids.toString()));
    this.declaredPurged = gtids;
  }

  private startFile(): void {
    const { settings } = this.options;
    if (this.resetRequested) {
      this.resetRequested = false;
      this.log.empty();
      this.saveDeclaredPurged(new GtidSet());
      this.executed = new GtidSet();
    }
    const origin = this.origin();
    this.log.startFile(origin, (writer) => {
      writeFormatDescription(writer, origin, settings.version);
      writePreviousGtids(writer, origin, this.executed);
    });
    this.writer.startFile();
    this.nextNumber = this.executed.nextNumber(settings.server_uuid);
    if (settings.binlog_expire_logs_seconds > 0)
      this.purgeBefore(origin.timestamp - settings.binlog_expire_logs_seconds);
  }

  private origin(): Origin {
    const { settings, clock } = this.options;
    return { serverId: settings.server_id, timestamp: Math.floor(clock.now() / 1000) };
  }
}
