import { viewOf } from '../../../core/bytes/copy-bytes.ts';
import { EncodedText } from '../../../core/text/encoded-text.ts';
import type { Value } from '../../../core/value.ts';
import type { Session } from '../../session/session.ts';

const CHUNK_SIZE = 64 * 1024;
const LONGEST_HELD = CHUNK_SIZE / 8;
const MOST_SPARE_CHUNKS = 64;

interface Chunk {
  readonly bytes: Buffer;
  readonly view: DataView;
}

/** A server's chunks that no arena is using. A new one costs more than the short sort that would fill it. */
class SpareChunks {
  readonly chunks: Chunk[] = [];
}

/** Keeps copies of encoded text for an operator that holds rows back, until it lets go of all at once. */
export class TextArena {
  private readonly spare: Chunk[];
  private readonly chunks: Chunk[] = [];
  private used = CHUNK_SIZE;

  constructor({ instance }: Session) {
    this.spare = instance.components.get(SpareChunks).chunks;
  }

  hold(text: EncodedText): Value {
    const { length } = text;
    if (length > LONGEST_HELD || length === 0) return text.decode();
    if (this.used + length > CHUNK_SIZE) this.addChunk();
    const { bytes, view } = this.chunks[this.chunks.length - 1];
    const start = this.used;
    text.copyTo(view, start);
    this.used += length;
    return new EncodedText(text.charset, bytes, view, start, this.used).asValue;
  }

  release(): void {
    for (let chunk = this.chunks.pop(); chunk !== undefined; chunk = this.chunks.pop()) {
      if (this.spare.length < MOST_SPARE_CHUNKS) this.spare.push(chunk);
    }
    this.used = CHUNK_SIZE;
  }

  private addChunk(): void {
    const bytes = this.spare.length === 0 ? Buffer.allocUnsafeSlow(CHUNK_SIZE) : null;
    this.chunks.push(bytes === null ? (this.spare.pop() as Chunk) : { bytes, view: viewOf(bytes) });
    this.used = 0;
  }
}
