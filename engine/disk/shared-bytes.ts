const CHUNK_SIZE = 16384;

/** A sparse run of bytes whose copies share their chunks until one of them writes. */
export class SharedBytes {
  size = 0;
  private chunks = new Map<number, Uint8Array>();
  /** The chunks that no copy can see, which may be changed in place. */
  private readonly owned = new Set<number>();

  get allocatedSize(): number {
    return this.chunks.size * CHUNK_SIZE;
  }

  copy(): SharedBytes {
    const copy = new SharedBytes();
    copy.size = this.size;
    copy.chunks = new Map(this.chunks);
    this.owned.clear();
    return copy;
  }

  read(target: Uint8Array, offset: number, length: number, position: number): number {
    const total = Math.max(0, Math.min(length, this.size - position));
    for (let done = 0; done < total; ) {
      const within = (position + done) % CHUNK_SIZE;
      const count = Math.min(total - done, CHUNK_SIZE - within);
      const chunk = this.chunks.get(Math.floor((position + done) / CHUNK_SIZE));
      if (chunk === undefined) target.fill(0, offset + done, offset + done + count);
      else target.set(chunk.subarray(within, within + count), offset + done);
      done += count;
    }
    return total;
  }

  write(source: Uint8Array, offset: number, length: number, position: number): void {
    for (let done = 0; done < length; ) {
      const within = (position + done) % CHUNK_SIZE;
      const count = Math.min(length - done, CHUNK_SIZE - within);
      const chunk = this.writableChunk(Math.floor((position + done) / CHUNK_SIZE));
      chunk.set(source.subarray(offset + done, offset + done + count), within);
      done += count;
    }
    this.size = Math.max(this.size, position + length);
  }

  truncate(size: number): void {
    if (size < this.size) {
      const last = Math.floor(size / CHUNK_SIZE);
      if (this.chunks.has(last)) this.writableChunk(last).fill(0, size % CHUNK_SIZE);
      for (const index of this.chunks.keys()) {
        if (index * CHUNK_SIZE < size) continue;
        this.chunks.delete(index);
        this.owned.delete(index);
      }
    }
    this.size = size;
  }

  private writableChunk(index: number): Uint8Array {
    const current = this.chunks.get(index);
    if (current !== undefined && this.owned.has(index)) return current;
    const chunk = current === undefined ? new Uint8Array(CHUNK_SIZE) : current.slice();
    this.chunks.set(index, chunk);
    this.owned.add(index);
    return chunk;
  }
}
