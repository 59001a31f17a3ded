/**
 * Row changes. A table map names a table and its column types; the rows events after it refer to it by id.
 *
 *   table map   id (6) | flags (2) | database | table | column count | type codes | metadata | nullable bitmap
 *   rows        id (6) | flags (2) | extra data | column count | a bitmap of columns for each image | images
 *   image       a NULL bitmap of its columns | the values that are not NULL
 *
 * An insert has an after image, a delete a before image, and an update both.
 */
import type { ByteReader } from '../../../core/bytes/byte-reader.ts';
import { ByteWriter } from '../../../core/bytes/byte-writer.ts';
import type { Row } from '../../../core/value.ts';
import type { TableDefinition } from '../../schema.ts';
import { type ColumnFormat, type ColumnSignature, metadataSize } from './column-format.ts';
import { EventType, type EventWriter, type LogEvent, type Origin } from './event.ts';

export type RowChange = 'insert' | 'update' | 'delete';

export const RowsFlag = { endsStatement: 1, noForeignKeyChecks: 2 } as const;

const EXACT_BIT_LENGTHS = 1;
/** The extra data's size counts itself. */
const NO_EXTRA_DATA = 2;
const EVENT_TYPES = { insert: EventType.writeRows, update: EventType.updateRows, delete: EventType.deleteRows };

const CHANGES = new Map<number, RowChange>([
  [EventType.writeRows, 'insert'],
  [EventType.writeRowsV1, 'insert'],
  [EventType.updateRows, 'update'],
  [EventType.updateRowsV1, 'update'],
  [EventType.deleteRows, 'delete'],
  [EventType.deleteRowsV1, 'delete'],
]);

export function isRowsEvent(event: LogEvent): boolean {
  return CHANGES.has(event.type);
}

function writeBitmap(writer: ByteWriter, size: number, set: readonly number[]): void {
  const bits = Buffer.alloc(Math.ceil(size / 8));
  for (const bit of set) bits[bit >> 3] |= 1 << (bit & 7);
  writer.bytes(bits);
}

function readBitmap(reader: ByteReader, size: number): number[] {
  const bits = reader.bytes(Math.ceil(size / 8));
  return Array.from({ length: size }, (_, bit) => bit).filter((bit) => bits[bit >> 3] & (1 << (bit & 7)));
}

export function tableMapBody(id: number, definition: TableDefinition, formats: readonly ColumnFormat[]): Buffer {
  const body = new ByteWriter();
  body.uint48(id);
  body.uint16(EXACT_BIT_LENGTHS);
  for (const name of [definition.database, definition.name]) {
    body.uint8(Buffer.byteLength(name));
    body.utf8(`${name}\0`);
  }
  body.lengthEncoded(formats.length);
  for (const { code } of formats) body.uint8(code);
  const metadata = formats.flatMap((format) => format.metadata);
  body.lengthEncoded(metadata.length);
  body.bytes(Uint8Array.from(metadata));
  writeBitmap(
    body,
    formats.length,
    definition.columns.flatMap(({ nullable }, column) => (nullable ? [column] : [])),
  );
  return body.toBuffer();
}

export interface TableMap {
  readonly id: number;
  readonly database: string;
  readonly name: string;
  readonly columns: readonly ColumnSignature[];
}

export function readTableMap(event: LogEvent): TableMap {
  const body = event.body();
  const id = body.uint48();
  body.uint16();
  const readName = (): string => body.utf8(body.uint8() + 1).slice(0, -1);
  const [database, name] = [readName(), readName()];
  const codes = [...body.bytes(Number(body.lengthEncoded()))];
  body.lengthEncoded();
  return {
    id,
    database,
    name,
    columns: codes.map((code) => ({ code, metadata: [...body.bytes(metadataSize(code))] })),
  };
}

/** What the rows of one event share: a table, a kind of change, and the columns in each image. */
export class RowLayout {
  readonly tableMap: Buffer;
  private readonly tableId: number;
  private readonly eventType: number;
  private readonly formats: readonly ColumnFormat[];
  private readonly before: readonly number[];
  private readonly after: readonly number[];
  private readonly columnBitmaps: Buffer;

  constructor(
    table: { readonly id: number; readonly tableMap: Buffer; readonly formats: readonly ColumnFormat[] },
    change: RowChange,
    before: readonly number[],
    after: readonly number[],
  ) {
    this.tableMap = table.tableMap;
    this.tableId = table.id;
    this.eventType = EVENT_TYPES[change];
    this.formats = table.formats;
    this.before = before;
    this.after = after;
    const bitmaps = new ByteWriter();
    bitmaps.lengthEncoded(table.formats.length);
    if (change !== 'insert') writeBitmap(bitmaps, table.formats.length, before);
    if (change !== 'delete') writeBitmap(bitmaps, table.formats.length, after);
    this.columnBitmaps = bitmaps.toBuffer();
  }

  /** Opens an event, and returns where its flags are. */
  beginEvent(writer: EventWriter, origin: Origin): number {
    writer.begin(this.eventType, origin);
    writer.uint48(this.tableId);
    const flags = writer.length;
    // The rows that a foreign key's action changed are logged too, so a replica must not act on the key again.
    writer.uint16(RowsFlag.noForeignKeyChecks);
    writer.uint16(NO_EXTRA_DATA);
    writer.bytes(this.columnBitmaps);
    return flags;
  }

  writeImages(writer: ByteWriter, before: Row | null, after: Row | null): void {
    if (before !== null) this.writeImage(writer, this.before, before);
    if (after !== null) this.writeImage(writer, this.after, after);
  }

  private writeImage(writer: ByteWriter, columns: readonly number[], row: Row): void {
    const nulls = writer.length;
    for (let bit = 0; bit < columns.length; bit += 8) writer.uint8(0);
    for (let at = 0; at < columns.length; at++) {
      const column = columns[at];
      const value = row[column];
      if (value === null) writer.buffer[nulls + (at >> 3)] |= 1 << (at & 7);
      else this.formats[column].write(writer, value);
    }
  }
}

export interface RowsEvent {
  readonly change: RowChange;
  readonly tableId: number;
  readonly flags: number;
  /** The columns in each image; none in an image that the change lacks. */
  readonly before: readonly number[];
  readonly after: readonly number[];
  /** At the first image. */
  readonly images: ByteReader;
}

export function readRows(event: LogEvent): RowsEvent {
  const change = CHANGES.get(event.type) ?? 'insert';
  const images = event.body();
  const tableId = images.uint48();
  const flags = images.uint16();
  if (event.type >= EventType.writeRows) images.skip(images.uint16() - NO_EXTRA_DATA);
  const columnCount = Number(images.lengthEncoded());
  const before = change === 'insert' ? [] : readBitmap(images, columnCount);
  const after = change === 'delete' ? [] : readBitmap(images, columnCount);
  return { change, tableId, flags, before, after, images };
}

/** Reads one image into its columns' slots of `row`. */
export function readImage(
  images: ByteReader,
  formats: readonly ColumnFormat[],
  columns: readonly number[],
  row: Row,
): void {
  const nulls = images.skip(Math.ceil(columns.length / 8));
  for (const [at, column] of columns.entries()) {
    row[column] = images.buffer[nulls + (at >> 3)] & (1 << (at & 7)) ? null : formats[column].read(images);
  }
}
