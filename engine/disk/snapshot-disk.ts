/**
 * A disk that can be copied as it was at one instant, while it goes on changing.
 *
 * The copy moves through the files piece by piece. A write to a piece that it has not reached copies that piece first,
 * so the target only ever gets the bytes of that instant.
 */
import type { DirectoryEntry, Disk, DiskFile, SyncCallback } from './disk.ts';

const PIECE_SIZE = 256 * 1024;
const ZEROS = Buffer.alloc(PIECE_SIZE);

/** A file under whichever name it has now. */
interface Identity {
  path: string;
  copy: FileCopy | null;
}

class FileCopy {
  readonly size: number;
  private readonly snapshot: Snapshot;
  private readonly identity: Identity;
  private readonly targetPath: string;
  private readonly copied: Uint8Array;
  private files: { readonly source: DiskFile; readonly target: DiskFile } | null = null;

  constructor(snapshot: Snapshot, identity: Identity) {
    const file = snapshot.source.open(identity.path);
    this.size = file.size();
    file.close();
    this.snapshot = snapshot;
    this.identity = identity;
    this.targetPath = identity.path;
    this.copied = new Uint8Array(Math.ceil(this.size / PIECE_SIZE));
    identity.copy = this;
  }

  /** Copies whatever of a range is still to be copied. A failure ends the snapshot, and leaves the caller alone. */
  preserve(start: number, end: number): void {
    try {
      this.open();
      for (let piece = Math.floor(start / PIECE_SIZE); piece * PIECE_SIZE < Math.min(end, this.size); piece++) {
        if (this.copied[piece] === 0) this.copyPiece(piece);
      }
    } catch (error) {
      this.snapshot.fail(error);
    }
  }

  sync(): Promise<void> {
    const { target } = this.open();
    return new Promise((resolve, reject) => target.syncInBackground((error) => (error ? reject(error) : resolve())));
  }

  close(): void {
    if (this.identity.copy === this) this.identity.copy = null;
    this.files?.source.close();
    this.files?.target.close();
    this.files = null;
  }

  private open(): { readonly source: DiskFile; readonly target: DiskFile } {
    if (this.files === null) {
      const { source, target } = this.snapshot;
      this.files = { target: target.create(this.targetPath), source: source.open(this.identity.path) };
      this.files.target.truncate(this.size);
    }
    return this.files;
  }

  private copyPiece(piece: number): void {
    const { source, target } = this.open();
    const { buffer } = this.snapshot;
    const position = piece * PIECE_SIZE;
    const length = source.read(buffer, 0, Math.min(PIECE_SIZE, this.size - position), position);
    if (ZEROS.compare(buffer, 0, length, 0, length) !== 0) target.write(buffer, 0, length, position);
    this.copied[piece] = 1;
    this.snapshot.copiedBytes += length;
  }
}

export class Snapshot {
  readonly source: Disk;
  readonly target: Disk;
  readonly buffer = Buffer.allocUnsafe(PIECE_SIZE);
  readonly totalBytes: number;
  copiedBytes = 0;
  private readonly copies: readonly FileCopy[];
  private failure: { readonly error: unknown } | null = null;

  constructor(source: Disk, target: Disk, files: readonly Identity[]) {
    this.source = source;
    this.target = target;
    this.copies = files.map((identity) => new FileCopy(this, identity));
    this.totalBytes = this.copies.reduce((total, { size }) => total + size, 0);
  }

  /** Does the work in short steps. A step that is a promise must settle before the next is taken. */
  *steps(): Generator<Promise<void> | null, void> {
    for (const copy of this.copies) {
      for (let position = 0; position < copy.size; position += PIECE_SIZE) {
        this.check();
        copy.preserve(position, position + PIECE_SIZE);
        yield null;
      }
      this.check();
      yield copy.sync();
      copy.close();
    }
    this.check();
  }

  fail(error: unknown): void {
    this.failure ??= { error };
    this.close();
  }

  close(): void {
    for (const copy of this.copies) copy.close();
  }

  private check(): void {
    if (this.failure !== null) throw this.failure.error;
  }
}

class WatchedFile implements DiskFile {
  private readonly file: DiskFile;
  private readonly identity: Identity;

  constructor(file: DiskFile, identity: Identity) {
    this.file = file;
    this.identity = identity;
  }

  write(source: Uint8Array, offset: number, length: number, position: number): void {
    this.identity.copy?.preserve(position, position + length);
    this.file.write(source, offset, length, position);
  }

  truncate(size: number): void {
    this.identity.copy?.preserve(size, Number.POSITIVE_INFINITY);
    this.file.truncate(size);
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

  allocate(size: number): void {
    this.file.allocate(size);
  }

  sync(): void {
    this.file.sync();
  }

  syncInBackground(done: SyncCallback): void {
    this.file.syncInBackground(done);
  }

  close(): void {
    this.file.close();
  }
}

export class SnapshotDisk implements Disk {
  readonly persistent: boolean;
  private readonly disk: Disk;
  private readonly identities = new Map<string, Identity>();

  constructor(disk: Disk) {
    this.disk = disk;
    this.persistent = disk.persistent;
  }

  /** Starts a copy of these files as they are now. Only one may be under way. */
  snapshot(target: Disk, paths: readonly string[]): Snapshot {
    return new Snapshot(
      this.disk,
      target,
      paths.map((path) => this.identityOf(path)),
    );
  }

  open(path: string): DiskFile {
    return new WatchedFile(this.disk.open(path), this.identityOf(path));
  }

  create(path: string): DiskFile {
    this.identities.get(path)?.copy?.preserve(0, Number.POSITIVE_INFINITY);
    return new WatchedFile(this.disk.create(path), this.identityOf(path));
  }

  rename(from: string, to: string): void {
    const identity = this.identityOf(from);
    this.holdOpen(to);
    this.disk.rename(from, to);
    this.identities.delete(from);
    this.identities.set(to, identity);
    identity.path = to;
  }

  remove(path: string): void {
    this.holdOpen(path);
    this.disk.remove(path);
    this.identities.delete(path);
  }

  createTemporary(): DiskFile {
    return this.disk.createTemporary();
  }

  exists(path: string): boolean {
    return this.disk.exists(path);
  }

  list(directory: string): DirectoryEntry[] {
    return this.disk.list(directory);
  }

  makeDirectory(path: string): void {
    this.disk.makeDirectory(path);
  }

  removeDirectory(path: string): void {
    this.disk.removeDirectory(path);
  }

  syncDirectory(path: string): void {
    this.disk.syncDirectory(path);
  }

  /** A file that is about to lose its name can still be read through a handle opened now. */
  private holdOpen(path: string): void {
    this.identities.get(path)?.copy?.preserve(0, 0);
  }

  private identityOf(path: string): Identity {
    const identity = this.identities.get(path) ?? { path, copy: null };
    this.identities.set(path, identity);
    return identity;
  }
}
