/**
 * Which fields each index of a table holds.
 *
 *   clustered   | key | DB_TRX_ID | DB_ROLL_PTR | every column that the key does not hold whole |
 *   secondary   | declared parts | the parts of the clustered key that they do not hold whole |
 *   fulltext    | a word | the clustered key | what fulltext/inverted-index.ts keeps of the pair |
 */

import { compareBytes } from '../../core/bytes/compare-bytes.ts';
import { leftCharacters } from '../../core/text/characters.ts';
import type { Charset } from '../../core/text/collation.ts';
import { type ColumnCodec, columnCodec } from '../../core/types/column-codec.ts';
import { varcharType } from '../../core/types/types.ts';
import type { Value } from '../../core/value.ts';
import type { FieldLayout } from '../record/record-layout.ts';
import type { Tuple } from '../record/tuple.ts';
import type { IndexDefinition, KeyPart, TableDefinition } from '../schema.ts';
import { ROLL_POINTER_SIZE, TRANSACTION_ID_SIZE } from '../undo/system-fields.ts';

export const ROW_ID_SIZE = 6;
export const POSTING_FIELD_SIZES = { frequency: 4, writer: TRANSACTION_ID_SIZE, wasMarked: 1 };
const HIDDEN_INDEX_NAME = 'GEN_CLUST_INDEX';
/** The column of DB_TRX_ID and DB_ROLL_PTR. */
const NO_COLUMN = -1;

/** A column, or a prefix of one, as an index stores it. */
export class Field {
  readonly column: number;
  /** In characters; 0 for the whole value. */
  readonly prefixLength: number;
  readonly codec: ColumnCodec;
  readonly layout: FieldLayout;
  /** Null unless it is a string. */
  readonly charset: Charset | null;

  constructor(part: KeyPart, codec: ColumnCodec, nullable: boolean, charset: Charset | null, paddedSize?: number) {
    const prefixBytes = Math.min(part.prefixLength * (charset?.maxBytesPerCharacter ?? 1), codec.maxSize);
    this.column = part.column;
    this.prefixLength = part.prefixLength;
    this.codec = codec;
    this.charset = charset;
    this.layout = {
      fixedSize: codec.fixedSize > 0 ? prefixBytes || codec.fixedSize : 0,
      maxSize: codec.maxSize,
      blob: codec.isBlob,
      nullable,
      descending: part.descending,
      compare: codec.compareBytes === compareBytes ? null : codec.compareBytes,
      paddedSize: prefixBytes > 0 ? undefined : paddedSize,
    };
  }

  /** The most bytes that it takes in a key. */
  get keyBytes(): number {
    return this.prefixLength * (this.charset?.maxBytesPerCharacter ?? 1) || this.codec.maxSize;
  }

  encode(value: Value, tuple: Tuple): void {
    if (value === null) {
      tuple.addNull();
      return;
    }
    const { codec } = this;
    const start = tuple.reserve(this.roomFor(value));
    tuple.finish(this.cut(tuple.bytes, start, codec.encodeInto(value, tuple.bytes, start)));
  }

  /** Where this field ends, within the bytes of the whole value. */
  cut(bytes: Buffer, start: number, end: number): number {
    const { prefixLength, charset } = this;
    if (prefixLength === 0 || charset === null || end - start <= prefixLength) return end;
    let at = start;
    if (charset.maxBytesPerCharacter > 1) while (at < start + prefixLength && bytes[at] < 0x80) at++;
    if (charset.maxBytesPerCharacter === 1 || at === start + prefixLength) return start + prefixLength;
    // The decoder of a CHAR would drop the padding, which the prefix keeps.
    const text = charset.decode(bytes, start, Math.min(end, start + this.keyBytes));
    return start + charset.byteLength(leftCharacters(text, prefixLength));
  }

  /** Measuring a short string costs more than reserving too much for it. */
  private roomFor(value: Value): number {
    const { codec } = this;
    if (typeof value !== 'string') return codec.fixedSize || codec.byteLength(value);
    if (value.length > 1024) return codec.byteLength(value);
    return value.length * 4 + (codec.maxSize <= 1024 ? codec.maxSize : 0);
  }
}

export interface IndexShape {
  readonly definition: IndexDefinition | null;
  readonly name: string;
  readonly clustered: boolean;
  readonly unique: boolean;
  readonly parts: readonly KeyPart[];
  readonly declaredPartCount: number;
  readonly fields: readonly Field[];
}

const whole = (column: number): KeyPart => ({ column, prefixLength: 0, descending: false });

const holdsWhole = (parts: readonly KeyPart[], column: number): boolean =>
  parts.some((part) => part.column === column && part.prefixLength === 0);

function hiddenField(column: number, size: number): Field {
  const codec: ColumnCodec = {
    fixedSize: size,
    maxSize: size,
    isBlob: false,
    decode: (bytes, start) => bytes.readUIntBE(start, size),
    byteLength: () => size,
    encodeInto: (value, target, offset) => target.writeUIntBE(value as number, offset, size),
    compareBytes,
  };
  return new Field(whole(column), codec, false, null);
}

/** The primary key, or else the first unique key on whole NOT NULL columns. */
function clusteredKeyOf({ indexes, columns }: TableDefinition): IndexDefinition | null {
  const qualifies = ({ column, prefixLength }: KeyPart): boolean =>
    prefixLength === 0 && !columns[column].nullable && columns[column].generated?.stored !== false;
  return (
    indexes.find((index) => index.kind === 'primary') ??
    indexes.find((index) => index.kind === 'unique' && index.parts.every(qualifies)) ??
    null
  );
}

/** The word passes for a value of the first column. */
function postingShape(
  table: TableDefinition,
  definition: IndexDefinition,
  longest: number,
  rows: IndexShape,
): IndexShape {
  const [word] = definition.parts;
  const { collation } = table.columns[word.column].type;
  return {
    definition,
    name: definition.name,
    clustered: false,
    unique: false,
    parts: [word, ...rows.parts],
    declaredPartCount: 1,
    fields: [
      new Field(word, columnCodec(varcharType(longest, collation)), false, collation.charset),
      ...rows.fields.slice(0, rows.parts.length),
      ...Object.values(POSTING_FIELD_SIZES).map((size) => hiddenField(NO_COLUMN, size)),
    ],
  };
}

/** The clustered index first. */
export function indexShapes(table: TableDefinition): IndexShape[] {
  const codecs = table.columns.map((column) => columnCodec(column.type));
  const fieldOf = (part: KeyPart): Field => {
    if (part.column === table.columns.length) return hiddenField(part.column, ROW_ID_SIZE);
    const { type, nullable } = table.columns[part.column];
    const codec = codecs[part.column];
    const paddedSize = type.name === 'char' && codec.fixedSize === 0 ? codec.maxSize : undefined;
    return new Field(part, codec, nullable, type.kind === 'string' ? type.collation.charset : null, paddedSize);
  };

  const primary = clusteredKeyOf(table);
  const key = primary?.parts ?? [whole(table.columns.length)];
  const rest = table.columns.map((_, column) => whole(column)).filter(({ column }) => !holdsWhole(key, column));
  const clustered: IndexShape = {
    definition: primary,
    name: primary?.name ?? HIDDEN_INDEX_NAME,
    clustered: true,
    unique: true,
    parts: key,
    declaredPartCount: key.length,
    fields: [
      ...key.map(fieldOf),
      hiddenField(NO_COLUMN, TRANSACTION_ID_SIZE),
      hiddenField(NO_COLUMN, ROLL_POINTER_SIZE),
      ...rest.map(fieldOf),
    ],
  };
  const secondary = (definition: IndexDefinition): IndexShape => {
    if (definition.words !== undefined) return postingShape(table, definition, definition.words.longest, clustered);
    const parts = [...definition.parts, ...key.filter(({ column }) => !holdsWhole(definition.parts, column))];
    return {
      definition,
      name: definition.name,
      clustered: false,
      unique: definition.kind === 'unique',
      parts,
      declaredPartCount: definition.parts.length,
      fields: parts.map(fieldOf),
    };
  };
  return [clustered, ...table.indexes.filter((index) => index !== primary).map(secondary)];
}
