/**
 * Everything about sending a result set that does not depend on its rows, worked out once.
 *
 *   column count, a definition for each column, [EOF], rows, EOF or OK
 */
import type { ConversionContext } from '../core/types/conversion-context.ts';
import type { Row } from '../core/value.ts';
import { type ColumnDescription, type ResultCollation, writeColumnDefinition } from './column-definition.ts';
import { Marker } from './constants.ts';
import type { PacketWriter } from './packet-writer.ts';
import { binaryEncoder, type Encoder, textEncoder } from './value-encoders.ts';

/** The first bits of a binary row's NULL bitmap are not used. */
const NULL_BITMAP_OFFSET = 2;

export class ResultFormat {
  readonly collation: ResultCollation;
  /** Whether rows are sent as prepared statements send them. */
  readonly binary: boolean;
  private readonly columns: readonly ColumnDescription[];
  private readonly encoders: readonly Encoder[];
  private header: Buffer | null = null;

  constructor(
    columns: readonly ColumnDescription[],
    collation: ResultCollation,
    binary: boolean,
    context: ConversionContext,
  ) {
    this.collation = collation;
    this.binary = binary;
    this.columns = columns;
    this.encoders = columns.map(({ type }) => (binary ? binaryEncoder : textEncoder)(type, collation, context));
  }

  /** The column count and the definitions. */
  writeHeader(writer: PacketWriter): void {
    if (this.header !== null) {
      writer.packets(this.header);
      return;
    }
    const start = writer.length;
    writer.begin();
    writer.lengthEncoded(this.columns.length);
    writer.end();
    for (const column of this.columns) writeColumnDefinition(writer, column, this.collation);
    this.header = Buffer.from(writer.buffer.subarray(start, writer.length));
  }

  writeRow(writer: PacketWriter, row: Row, firstSlot: number): void {
    writer.begin();
    if (this.binary) this.writeBinaryValues(writer, row, firstSlot);
    else this.writeTextValues(writer, row, firstSlot);
    writer.end();
  }

  private writeTextValues(writer: PacketWriter, row: Row, firstSlot: number): void {
    const encoders = this.encoders;
    for (let column = 0; column < encoders.length; column++) {
      const value = row[firstSlot + column];
      if (value === null) writer.uint8(Marker.NULL);
      else encoders[column](writer, value);
    }
  }

  private writeBinaryValues(writer: PacketWriter, row: Row, firstSlot: number): void {
    const encoders = this.encoders;
    writer.uint8(Marker.OK);
    const bitmap = writer.length;
    writer.zeros((encoders.length + NULL_BITMAP_OFFSET + 7) >> 3);
    for (let column = 0; column < encoders.length; column++) {
      const value = row[firstSlot + column];
      const bit = column + NULL_BITMAP_OFFSET;
      if (value === null) writer.buffer[bitmap + (bit >> 3)] |= 1 << (bit & 7);
      else encoders[column](writer, value);
    }
  }
}
