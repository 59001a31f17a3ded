/** Reads the last binlog file at start-up, and cuts off the transaction that a crash left unfinished. */
import { type Gtid, GtidSet } from '../../core/gtid-set.ts';
import type { Disk } from '../disk/disk.ts';
import type { Logger } from '../engine.ts';
import type { EventReader } from './event-reader.ts';
import { TransactionBoundary } from './events/boundary.ts';
import { readGtid, readPreviousGtids, readXid } from './events/control.ts';
import { EventFlag, EventType, type LogEvent } from './events/event.ts';
import { queryText, readQuery } from './events/query.ts';

export interface FileHead {
  readonly format: LogEvent;
  readonly inUse: boolean;
  /** When the file was started, in seconds since 1970. */
  readonly created: number;
  /** Every transaction from before the file. */
  readonly previous: GtidSet;
}

export function readFileHead(reader: EventReader): FileHead {
  const size = reader.fileSize;
  const [format, previous] = [reader.tryNext(size), reader.tryNext(size)];
  if (format?.type !== EventType.formatDescription || previous?.type !== EventType.previousGtids) {
    throw new Error(`'${reader.name}' is damaged, or is not a binlog file`);
  }
  return {
    format,
    inUse: (format.flags & EventFlag.inUse) !== 0,
    created: format.timestamp,
    previous: readPreviousGtids(previous),
  };
}

export interface Recovered {
  readonly executed: GtidSet;
  readonly xids: ReadonlySet<number>;
}

export const nothingRecovered = (): Recovered => ({ executed: new GtidSet(), xids: new Set() });

export function recoverLastFile(disk: Disk, reader: EventReader, logger: Logger): Recovered {
  const { inUse, previous: executed } = readFileHead(reader);
  const size = reader.fileSize;
  const xids = new Set<number>();
  const boundary = new TransactionBoundary();
  let wholeSize = reader.position;
  // CREATE TABLE ... SELECT is two transactions here and one in the engine: only the event with its XID ends both.
  let gtids: Gtid[] = [];
  let xid: number | null = null;
  for (let event = reader.tryNext(size); event !== null; event = reader.tryNext(size)) {
    if (event.type === EventType.gtid) gtids.push(readGtid(event));
    else if (event.type === EventType.xid) xid = readXid(event);
    else if (event.type === EventType.query) xid = queryText(event) === 'BEGIN' ? null : readQuery(event).xid;
    if (boundary.feed(event) && xid !== null) {
      for (const gtid of gtids) executed.add(gtid);
      if (inUse) xids.add(xid);
      gtids = [];
    }
    if (gtids.length === 0) wholeSize = reader.position;
  }
  if (!inUse && wholeSize < size)
    throw new Error(`The binlog file '${reader.name}' is damaged at position ${reader.position}`);
  if (inUse) {
    if (wholeSize < size)
      logger.warn(`Cutting ${size - wholeSize} bytes of an unfinished transaction off '${reader.name}'`);
    const file = disk.open(reader.name);
    file.truncate(wholeSize);
    // The engine is about to commit on the word of this file, which so far may be only in the system's cache.
    file.sync();
    file.close();
  }
  return { executed, xids };
}
