/**
 * A transaction's changes until it commits. They are kept as records, one for each row, and become events only when
 * they are written, so a rollback to any point just cuts the list short.
 */

import { serialize } from 'node:v8';
import type { Gtid } from '../../core/gtid-set.ts';
import type { Integer, Row } from '../../core/value.ts';
import type { LoggedStatement } from '../dictionary.ts';
import type { TemporaryFiles } from '../disk/temporary-files.ts';
import type { Xid } from '../xa.ts';
import type { BinlogCache, BinlogClient, BinlogSettings, LoggedTable } from './contract.ts';
import type { Origin } from './events/event.ts';
import type { RowLayout } from './events/rows.ts';
import { RecordSpool } from './record-spool.ts';
import { TableLayouts } from './table-layouts.ts';

/** The tags of records. A row's tag is FIRST_LAYOUT plus its layout's place in `layouts`. */
export const STATEMENT_END = 0;
export const STATEMENT = 1;
export const FIRST_LAYOUT = 2;

/** A change that is logged as its text. */
export interface ReplayableStatement {
  readonly statement: LoggedStatement;
  /** What NOW() was, in microseconds since 1970. */
  readonly time: number;
  /** The first AUTO_INCREMENT value that it generated. */
  readonly insertId: Integer | null;
}

export interface XaStep {
  readonly step: 'prepare' | 'commit' | 'rollback';
  readonly name: Xid;
}

export class TransactionCache implements BinlogCache {
  readonly client: BinlogClient;
  readonly spool: RecordSpool;
  readonly layouts: RowLayout[] = [];
  schemaChange: LoggedStatement | null = null;
  xa: XaStep | null = null;
  holdsStatements = false;
  gtid: Gtid | null = null;
  origin: Origin | null = null;

  private readonly settings: BinlogSettings;
  private readonly tables: WeakMap<LoggedTable, TableLayouts>;
  private statementIsOpen = false;
  private loggedIfEmpty = false;

  constructor(
    client: BinlogClient,
    files: TemporaryFiles,
    settings: BinlogSettings,
    tables: WeakMap<LoggedTable, TableLayouts>,
  ) {
    this.client = client;
    this.spool = new RecordSpool(files);
    this.settings = settings;
    this.tables = tables;
  }

  get isEmpty(): boolean {
    return this.spool.size === 0 && this.schemaChange === null && this.xa === null && !this.loggedIfEmpty;
  }

  insertRow(table: LoggedTable, row: Row): void {
    this.logRow(this.layoutsOf(table).fullInsert, null, row);
  }

  updateRow(table: LoggedTable, before: Row, after: Row): void {
    const layouts = this.layoutsOf(table);
    const image = this.client.variables.binlog_row_image ?? 'FULL';
    this.logRow(image === 'FULL' ? layouts.fullUpdate : layouts.partialLayout(image, before, after), before, after);
  }

  deleteRow(table: LoggedTable, row: Row): void {
    const layouts = this.layoutsOf(table);
    const image = this.client.variables.binlog_row_image ?? 'FULL';
    this.logRow(image === 'FULL' ? layouts.fullDelete : layouts.partialLayout(image, row, null), row, null);
  }

  logSchemaChange(statement: LoggedStatement): void {
    this.schemaChange = statement;
  }

  logXa(step: XaStep['step'], name: Xid): void {
    this.xa = { step, name };
  }

  logStatement(statement: ReplayableStatement): void {
    const record = this.openRecord(STATEMENT);
    this.spool.memory.bytes(serialize(statement));
    this.spool.close(record);
    this.holdsStatements = true;
  }

  logEvenIfEmpty(): void {
    this.loggedIfEmpty = true;
  }

  endStatement(): void {
    if (!this.statementIsOpen) return;
    this.statementIsOpen = false;
    if (this.spool.size > 0) this.spool.close(this.spool.open(STATEMENT_END));
  }

  mark(): number {
    return this.spool.size;
  }

  truncate(mark: number): void {
    this.spool.truncate(Math.min(mark, this.spool.size));
  }

  clear(): void {
    this.spool.clear();
    this.layouts.length = 0;
    this.schemaChange = null;
    this.xa = null;
    this.holdsStatements = false;
    this.loggedIfEmpty = false;
    this.statementIsOpen = false;
  }

  private layoutsOf(table: LoggedTable): TableLayouts {
    let layouts = this.tables.get(table);
    if (layouts === undefined) {
      layouts = new TableLayouts(table);
      this.tables.set(table, layouts);
    }
    return layouts;
  }

  private openRecord(tag: number): number {
    if (this.spool.memory.length > this.settings.binlog_cache_size) this.spool.spill();
    return this.spool.open(tag);
  }

  private logRow(layout: RowLayout, before: Row | null, after: Row | null): void {
    const { spool, layouts } = this;
    let place = layouts.length - 1;
    while (place >= 0 && layouts[place] !== layout) place--;
    if (place < 0) place = layouts.push(layout) - 1;
    const record = this.openRecord(FIRST_LAYOUT + place);
    layout.writeImages(spool.memory, before, after);
    spool.close(record);
    this.statementIsOpen = true;
  }
}
