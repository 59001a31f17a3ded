/** Times every sync that the engine asks of its disk. */
import type { Clock } from '../../core/clock.ts';
import type { Disk, DiskFile } from '../../engine/disk.ts';
import { Histogram, LATENCY_BOUNDS_MS } from '../../sql/monitoring/histogram.ts';

const REDO_LOG = /^ib_logfile\d+$/;
const BINLOG = /^[^/]+\.\d{6,}$/;

export class SyncTimes {
  readonly byFile = {
    redo: new Histogram(LATENCY_BOUNDS_MS),
    binlog: new Histogram(LATENCY_BOUNDS_MS),
    data: new Histogram(LATENCY_BOUNDS_MS),
  };
  private readonly clock: Clock;

  constructor(clock: Clock) {
    this.clock = clock;
  }

  watch(disk: Disk): Disk {
    const { redo, binlog, data } = this.byFile;
    const timed = (file: DiskFile, path: string): DiskFile =>
      new TimedFile(file, REDO_LOG.test(path) ? redo : BINLOG.test(path) ? binlog : data, this.clock);
    return {
      persistent: disk.persistent,
      open: (path) => timed(disk.open(path), path),
      create: (path) => timed(disk.create(path), path),
      createTemporary: () => disk.createTemporary(),
      exists: (path) => disk.exists(path),
      list: (directory) => disk.list(directory),
      rename: (from, to) => disk.rename(from, to),
      remove: (path) => disk.remove(path),
      makeDirectory: (path) => disk.makeDirectory(path),
      removeDirectory: (path) => disk.removeDirectory(path),
      syncDirectory: (path) => disk.syncDirectory(path),
    };
  }
}

class TimedFile implements DiskFile {
  private readonly file: DiskFile;
  private readonly times: Histogram;
  private readonly clock: Clock;

  constructor(file: DiskFile, times: Histogram, clock: Clock) {
    this.file = file;
    this.times = times;
    this.clock = clock;
  }

  sync(): void {
    const start = this.clock.monotonic();
    this.file.sync();
    this.times.observe(this.clock.monotonic() - start);
  }

  syncInBackground(done: (error?: unknown) => void): void {
    const start = this.clock.monotonic();
    this.file.syncInBackground((error) => {
      this.times.observe(this.clock.monotonic() - start);
      done(error);
    });
  }

  size(): number {
    return this.file.size();
  }

  allocatedSize(): number {
    return this.file.allocatedSize();
  }

  read(target: Uint8Array, offset: number, length: number, position: number): number {
    return this.file.read(target, offset, length, position);
  }

  write(source: Uint8Array, offset: number, length: number, position: number): void {
    this.file.write(source, offset, length, position);
  }

  truncate(size: number): void {
    this.file.truncate(size);
  }

  allocate(size: number): void {
    this.file.allocate(size);
  }

  close(): void {
    this.file.close();
  }
}
