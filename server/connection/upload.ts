/**
 * LOAD DATA LOCAL: the server names a file, and the client sends it in packets, the last one empty.
 * The client reads nothing meanwhile, so the whole file must be taken even if the statement has failed.
 */
import { queryInterrupted } from '../../core/errors/mysql-error.ts';
import type { Resume, Task, Wait } from '../../core/fiber.ts';
import type { ByteString } from '../../core/value.ts';
import { Marker } from '../../protocol/constants.ts';
import type { PayloadReader } from '../../protocol/payload-reader.ts';
import type { IncomingFile } from '../../sql/session/session.ts';
import type { Channel } from './channel.ts';

export class Upload implements IncomingFile {
  /** Set while the statement waits for the client. The connection calls it when bytes arrive. */
  wake: Resume | null = null;
  private readonly channel: Channel;
  private readonly nextPayload: () => PayloadReader | null;
  private finished = false;

  private readonly arrival: Wait = {
    state: 'Receiving from client',
    begin: (resume: Resume): void => {
      this.wake = resume;
    },
    cancel(): void {},
  };

  constructor(channel: Channel, path: ByteString, nextPayload: () => PayloadReader | null) {
    this.channel = channel;
    this.nextPayload = nextPayload;
    const { writer } = channel;
    writer.begin();
    writer.uint8(Marker.LOCAL_FILE);
    writer.byteString(path);
    writer.end();
    channel.flush();
  }

  *read(): Task<ByteString | null> {
    while (!this.finished) {
      const payload = this.nextPayload();
      if (payload !== null) {
        this.finished = payload.position === payload.end;
        if (!this.finished) return payload.buffer.toString('latin1', payload.position, payload.end);
      } else if (this.channel.ended) {
        throw queryInterrupted();
      } else {
        try {
          yield this.arrival;
        } finally {
          this.wake = null;
        }
      }
    }
    return null;
  }

  *close(): Task<void> {
    try {
      while ((yield* this.read()) !== null);
    } catch {
      // What is left of the file would be taken for commands.
      this.channel.destroy();
    }
  }
}
