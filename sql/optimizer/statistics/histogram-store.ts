/** A table's histograms are one dictionary object, named by the table's id so that they follow a RENAME. */
import { ByteReader } from '../../../core/bytes/byte-reader.ts';
import { ByteWriter } from '../../../core/bytes/byte-writer.ts';
import { typeText } from '../../../core/types/type-text.ts';
import { readValue, writeValue } from '../../../core/types/value-codec.ts';
import type { Value } from '../../../core/value.ts';
import type { SchemaChange } from '../../../engine/dictionary.ts';
import type { Table } from '../../../engine/handler.ts';
import type { ColumnDefinition } from '../../../engine/schema.ts';
import type { Instance } from '../../session/instance.ts';
import type { Histogram } from './histogram.ts';

const KIND = 'histograms';

/** `signature` ties it to one name and type: a column that has changed has no histogram. */
type Stored = readonly { readonly signature: string; readonly histogram: Histogram<string> }[];

/** By the column's position. */
export type Histograms = ReadonlyMap<number, Histogram>;

const NONE: Histograms = new Map();

const signatureOf = ({ name, type }: ColumnDefinition): string => `${name} ${typeText(type)} ${type.collation.name}`;

function withBounds<From, To>(histogram: Histogram<From>, convert: (bound: From) => To): Histogram<To> {
  return {
    ...histogram,
    buckets: histogram.buckets.map((bucket) => ({ ...bucket, low: convert(bucket.low), high: convert(bucket.high) })),
  };
}

function encode(value: Value): string {
  const writer = new ByteWriter();
  writeValue(writer, value);
  return writer.view().toString('base64');
}

const decode = (text: string): Value => readValue(new ByteReader(Buffer.from(text, 'base64')));

export class HistogramStore {
  private readonly instance: Instance;
  private readonly decoded = new WeakMap<Table, { body: unknown; histograms: Histograms }>();

  constructor(instance: Instance) {
    this.instance = instance;
  }

  of(table: Table): Histograms {
    const { database, columns, temporary } = table.definition;
    const body = temporary ? undefined : this.instance.engine.dictionary.object(KIND, database, String(table.id))?.body;
    if (body === undefined) return NONE;
    const known = this.decoded.get(table);
    if (known?.body === body) return known.histograms;
    const signatures = columns.map(signatureOf);
    const histograms = new Map(
      (body as Stored).map(({ signature, histogram }) => [
        signatures.indexOf(signature),
        withBounds(histogram, decode),
      ]),
    );
    histograms.delete(-1);
    this.decoded.set(table, { body, histograms });
    return histograms;
  }

  /** Also removes those of tables that are gone. */
  replace(table: Table, histograms: Histograms, change: SchemaChange): void {
    const { dictionary } = this.instance.engine;
    const { database, columns } = table.definition;
    const living = new Set(dictionary.tables(database).map(({ id }) => String(id)));
    for (const { name } of dictionary.objects(KIND, database))
      if (!living.has(name)) change.removeObject(KIND, database, name);
    const body: Stored = [...histograms].map(([column, histogram]) => ({
      signature: signatureOf(columns[column]),
      histogram: withBounds(histogram, encode),
    }));
    change.putObject({ kind: KIND, database, name: String(table.id), body });
  }
}
