import { GtidSet } from '../../core/gtid-set.ts';
import {
  EventLog,
  FIRST_POSITION,
  type LogEvent,
  type LogPosition,
  type Origin,
  writeFormatDescription,
  writeRotate,
} from '../../engine/binary-log.ts';
import type { Instance } from '../../sql/session/instance.ts';

export const RELAY_LOG_NAME = 'relay-bin';

/**
 * What the receiver has fetched and the applier has yet to apply. Only whole transactions are ever visible in it.
 * Its events need no sync, as a restart throws it away and fetches it again.
 */
export class RelayLog {
  readonly log: EventLog;
  readonly retrieved = new GtidSet();
  /** In the source's binlog: the end of the last whole transaction here. */
  received: LogPosition;
  /** Where the applier goes on. */
  readPosition: LogPosition;
  private readonly instance: Instance;
  private wholeSize = 0;

  constructor(instance: Instance, start: LogPosition) {
    this.instance = instance;
    this.received = start;
    this.log = new EventLog(instance.disk, RELAY_LOG_NAME);
    this.log.empty();
    this.startFile();
    this.readPosition = { file: this.log.files[0], position: FIRST_POSITION };
  }

  append(event: LogEvent): void {
    this.log.writer.bytes(event.bytes);
    this.log.flushIfLarge();
  }

  /** Tells the applier which of the source's files the next events are from. */
  noteSourcePosition(source: Origin, position: LogPosition): void {
    writeRotate(this.log.writer, source, position);
    this.endTransaction(position);
  }

  endTransaction(received: LogPosition): void {
    const { log } = this;
    const { max_relay_log_size: ownLimit, max_binlog_size: limit } = this.instance.globals;
    this.received = received;
    this.wholeSize = log.size + log.writer.length;
    if (this.wholeSize >= (ownLimit || limit)) this.startFile();
  }

  /** Lets the applier see the whole transactions. */
  publish(): void {
    if (this.wholeSize === this.log.visibleSize) return;
    this.log.flush();
    this.log.reveal(this.wholeSize);
  }

  dropUnfinished(): void {
    this.publish();
    this.log.cutBackTo(this.wholeSize);
  }

  discard(): void {
    this.log.empty();
  }

  private startFile(): void {
    const { globals, clock } = this.instance;
    const origin = { serverId: globals.server_id, timestamp: Math.floor(clock.now() / 1000) };
    this.log.startFile(origin, (writer) => writeFormatDescription(writer, origin, globals.version));
    this.wholeSize = this.log.size;
  }
}
