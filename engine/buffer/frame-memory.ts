import { randomFill } from 'node:crypto';

/** A pool that has taken fewer chunks than this may well stay small. */
const CHUNKS_BEFORE_READYING = 8;
const READY_CHUNKS = 2;

/**
 * The memory of a growing pool. The first write to each 4 KB of it is a page fault, which under a hypervisor costs more
 * than filling it with rows. So the next chunks are written to beforehand, off the main thread. What they hold does not
 * matter, and `randomFill` is the one call of Node's that fills memory there.
 */
export class FrameMemory {
  private readonly chunkSize: number;
  private readonly ready: ArrayBuffer[] = [];
  private underWay = 0;
  private taken = 0;

  constructor(chunkSize: number) {
    this.chunkSize = chunkSize;
  }

  /** `stillWanted` is how many more bytes the pool may come to need. */
  take(size: number, stillWanted: number): ArrayBuffer {
    const chunk = (size === this.chunkSize ? this.ready.pop() : undefined) ?? new ArrayBuffer(size);
    const wanted = ++this.taken < CHUNKS_BEFORE_READYING ? 0 : Math.min(READY_CHUNKS, stillWanted / this.chunkSize);
    while (this.ready.length + this.underWay + 1 <= wanted) this.readyChunk();
    return chunk;
  }

  private readyChunk(): void {
    const chunk = Buffer.allocUnsafeSlow(this.chunkSize);
    this.underWay++;
    randomFill(chunk, () => {
      this.underWay--;
      this.ready.push(chunk.buffer);
    });
  }
}
