/** Which of a table's columns its row events hold, under each setting of `binlog_row_image`. */
import { isBlob } from '../../core/types/types.ts';
import type { Row } from '../../core/value.ts';
import type { LoggedTable, RowImage } from './contract.ts';
import { type ColumnFormat, columnFormat } from './events/column-format.ts';
import { type RowChange, RowLayout, tableMapBody } from './events/rows.ts';

const MAX_PARTIAL_LAYOUTS = 64;

export class TableLayouts {
  readonly id: number;
  readonly formats: readonly ColumnFormat[];
  readonly tableMap: Buffer;
  readonly fullInsert: RowLayout;
  readonly fullUpdate: RowLayout;
  readonly fullDelete: RowLayout;
  private readonly all: readonly number[];
  private readonly blobs: ReadonlySet<number>;
  /** What finds a row: a unique key with no NULL, or else every column. */
  private readonly identity: ReadonlySet<number>;
  private readonly partial = new Map<string, RowLayout>();

  constructor({ id, definition }: LoggedTable) {
    const { columns, indexes } = definition;
    this.id = id;
    this.formats = columns.map(({ type }) => columnFormat(type));
    this.tableMap = tableMapBody(id, definition, this.formats);
    this.all = [...columns.keys()];
    this.blobs = new Set(this.all.filter((column) => isBlob(columns[column].type)));
    const key = indexes.find(
      ({ kind, parts }) =>
        (kind === 'primary' || kind === 'unique') && parts.every(({ column }) => !columns[column].nullable),
    );
    this.identity = new Set(key?.parts.map(({ column }) => column) ?? this.all);
    this.fullInsert = new RowLayout(this, 'insert', [], this.all);
    this.fullUpdate = new RowLayout(this, 'update', this.all, this.all);
    this.fullDelete = new RowLayout(this, 'delete', this.all, []);
  }

  /** For an update or, with no `after`, a delete. */
  partialLayout(image: Exclude<RowImage, 'FULL'>, before: Row, after: Row | null): RowLayout {
    const kept = (column: number): boolean => image === 'NOBLOB' && !this.blobs.has(column);
    const changed = after === null ? [] : this.all.filter((column) => kept(column) || before[column] !== after[column]);
    const change: RowChange = after === null ? 'delete' : 'update';
    const key = `${image} ${change} ${changed.join()}`;
    let layout = this.partial.get(key);
    if (layout === undefined) {
      if (this.partial.size === MAX_PARTIAL_LAYOUTS) this.partial.clear();
      const identifying = this.all.filter((column) => kept(column) || this.identity.has(column));
      layout = new RowLayout(this, change, identifying, changed.length > 0 ? changed : identifying);
      this.partial.set(key, layout);
    }
    return layout;
  }
}
