/** Turns a transaction's cache into its events. */

import { deserialize } from 'node:v8';
import { copyBetweenViews } from '../../core/bytes/copy-bytes.ts';
import { type Gtid, uuidToBytes } from '../../core/gtid-set.ts';
import { xidText } from '../xa.ts';
import { FIRST_LAYOUT, type ReplayableStatement, STATEMENT, STATEMENT_END, type TransactionCache } from './cache.ts';
import type { EventLog } from './event-log.ts';
import { writeInsertId } from './events/context.ts';
import { writeGtid, writeXaPrepare, writeXid } from './events/control.ts';
import { EventType, type Origin } from './events/event.ts';
import { writeControlQuery, writeQuery } from './events/query.ts';
import { type RowLayout, RowsFlag } from './events/rows.ts';
import type { RecordVisitor } from './record-spool.ts';

/** A rows event takes no further row that would bring it past this size. */
const ROWS_EVENT_SIZE = 8192;

export class TransactionWriter implements RecordVisitor {
  private readonly log: EventLog;
  /** The logical clock, which starts again in each file. */
  private sequenceNumber = 0;
  private lastCommitted = 0;
  private uuid = '';
  private uuidBytes = uuidToBytes('');
  private origin: Origin = { serverId: 0, timestamp: 0 };
  private threadId = 0;
  private layouts: readonly RowLayout[] = [];
  /** The rows event that is open, and where its flags are. */
  private openLayout: RowLayout | null = null;
  private openFlags = 0;

  constructor(log: EventLog) {
    this.log = log;
  }

  startFile(): void {
    this.sequenceNumber = 0;
  }

  /** The members of a group all held their locks at once, so none depends on another. */
  startGroup(): void {
    this.lastCommitted = this.sequenceNumber;
    this.openLayout = null;
  }

  write(cache: TransactionCache, xid: number, nextGtid: () => Gtid, origin: Origin): void {
    const { writer } = this.log;
    const { schemaChange, xa, client } = cache;
    this.origin = origin;
    if (schemaChange !== null) {
      const alone = cache.spool.size === 0;
      this.announce(nextGtid(), true);
      writeQuery(writer, origin, client.id, schemaChange, alone ? xid : null);
      if (alone) return;
      this.lastCommitted = this.sequenceNumber;
    }
    this.announce(nextGtid(), cache.holdsStatements);
    if (xa === null) {
      writeControlQuery(writer, origin, client.id, 'BEGIN', null);
      this.writeRecords(cache);
      writeXid(writer, origin, xid);
    } else if (xa.step === 'prepare') {
      writeControlQuery(writer, origin, client.id, `XA START ${xidText(xa.name)}`, null);
      this.writeRecords(cache);
      writeControlQuery(writer, origin, client.id, `XA END ${xidText(xa.name)}`, xid);
      writeXaPrepare(writer, origin, xa.name);
    } else writeControlQuery(writer, origin, client.id, `XA ${xa.step.toUpperCase()} ${xidText(xa.name)}`, xid);
  }

  visit(tag: number, bytes: DataView, start: number, end: number): void {
    if (tag === STATEMENT_END) this.endRows();
    else if (tag === STATEMENT)
      this.addStatement(deserialize(new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start)));
    else this.addRow(this.layouts[tag - FIRST_LAYOUT], bytes, start, end);
  }

  private announce({ uuid, number }: Gtid, holdsStatements: boolean): void {
    if (uuid !== this.uuid) {
      this.uuid = uuid;
      this.uuidBytes = uuidToBytes(uuid);
    }
    writeGtid(
      this.log.writer,
      this.origin,
      this.uuidBytes,
      number,
      holdsStatements,
      this.lastCommitted,
      ++this.sequenceNumber,
    );
  }

  private writeRecords(cache: TransactionCache): void {
    this.layouts = cache.layouts;
    this.threadId = cache.client.id;
    cache.spool.replay(this);
    this.endRows();
  }

  private addStatement({ statement, time, insertId }: ReplayableStatement): void {
    const { log } = this;
    const origin = { serverId: this.origin.serverId, timestamp: Math.floor(time / 1e6) };
    this.endRows();
    if (insertId !== null) writeInsertId(log.writer, origin, insertId);
    writeQuery(log.writer, origin, this.threadId, statement, null, time % 1e6);
    log.flushIfLarge();
  }

  private addRow(layout: RowLayout, bytes: DataView, start: number, end: number): void {
    const { log, origin, openLayout } = this;
    const { writer } = log;
    if (layout !== openLayout || writer.eventSize + end - start > ROWS_EVENT_SIZE) {
      // A reader wants all of a statement's table maps first, so a change of table starts a new statement.
      if (layout.tableMap === openLayout?.tableMap) writer.end();
      else {
        this.endRows();
        writer.begin(EventType.tableMap, origin);
        writer.bytes(layout.tableMap);
        writer.end();
      }
      log.flushIfLarge();
      this.openLayout = layout;
      this.openFlags = layout.beginEvent(writer, origin);
    }
    const at = writer.reserve(end - start);
    copyBetweenViews(bytes, start, end, writer.dataView, at);
  }

  private endRows(): void {
    if (this.openLayout === null) return;
    const { writer } = this.log;
    writer.buffer[this.openFlags] |= RowsFlag.endsStatement;
    writer.end();
    this.openLayout = null;
  }
}
