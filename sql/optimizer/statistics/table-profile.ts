/** A stored table as one query sees it: the indexes that it may use, and what reading through them costs. */
import { columnCodec } from '../../../core/types/column-codec.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import type { Index, Table } from '../../../engine/handler.ts';
import type { ColumnDefinition, KeyPart } from '../../../engine/schema.ts';
import type { IndexHint, QueryBlock, TableSource } from '../../resolver/query.ts';
import type { TableFacts } from '../plan.ts';
import type { Planning } from '../planning.ts';

export const PAGE_SIZE = 16384;
const ROW_ID_LENGTH = 6;
/** A record's header, transaction id and roll pointer. */
const RECORD_OVERHEAD = 18;
/** A table this small, as a share of the buffer pool, is taken to be wholly in memory. */
const RESIDENT_SHARE = 0.2;

export type IndexUse = NonNullable<IndexHint['purpose']>;

export interface IndexProfile {
  readonly index: Index;
  /** The parts that a search can use: the declared ones, and for an index that is not unique the clustered key's. */
  readonly parts: readonly KeyPart[];
  /** Whether its key holds every column that the query uses. */
  readonly covering: boolean;
}

const isVariable = ({ kind, name }: SqlType): boolean => kind === 'json' || (kind === 'string' && name !== 'char');

/** The bytes that a part takes in a key buffer: EXPLAIN's key_len. */
export function partLength(
  { type, nullable }: Pick<ColumnDefinition, 'type' | 'nullable'>,
  prefixLength: number,
): number {
  const size =
    type.kind === 'string'
      ? (prefixLength || type.length) * type.collation.charset.maxBytesPerCharacter
      : columnCodec(type).fixedSize;
  return size + (isVariable(type) ? 2 : 0) + Number(nullable);
}

export const holdsColumn = (index: Index, column: number): boolean =>
  index.parts.some((part) => part.column === column && part.prefixLength === 0);

export class TableProfile {
  readonly source: TableSource;
  readonly table: Table;
  readonly facts: TableFacts;
  readonly clustered: IndexProfile;
  /** Those that may be used to find rows. */
  readonly indexes: readonly IndexProfile[];
  private readonly all: readonly IndexProfile[];
  private readonly block: QueryBlock;
  private readonly planning: Planning;

  constructor(source: TableSource, block: QueryBlock, changed: boolean, planning: Planning) {
    this.source = source;
    this.table = source.table;
    this.facts = planning.factsOf(source.table);
    this.block = block;
    this.planning = planning;
    const used = [...source.used];
    const extended = planning.switches.use_index_extensions && !this.table.hasRowId;
    this.all = this.facts.indexes.map((index) => ({
      index,
      parts: extended && !index.unique ? index.parts : index.parts.slice(0, index.declaredPartCount),
      covering: !changed && index.definition?.kind !== 'fulltext' && used.every((column) => holdsColumn(index, column)),
    }));
    this.clustered = this.all[0];
    this.indexes = this.usableFor('join');
  }

  usableFor(use: IndexUse): IndexProfile[] {
    const hints = this.source.indexHints.filter(({ purpose }) => purpose === null || purpose === use);
    const listing = hints.filter(({ action }) => action !== 'ignore');
    const commented = this.hasIndexComment(use);
    return this.all.filter(({ index }) => {
      const { definition } = index;
      if (definition === null || definition.kind === 'fulltext') return false;
      if (!definition.visible && !this.planning.switches.use_invisible_indexes) return false;
      if (this.isHinted('no_index', index) || this.isHinted(`no_${use}_index`, index)) return false;
      if (commented) return this.isHinted('index', index) || this.isHinted(`${use}_index`, index);
      if (hints.some(({ action, indexes }) => action === 'ignore' && indexes.includes(index))) return false;
      return listing.length === 0 || listing.some(({ indexes }) => indexes.includes(index));
    });
  }

  profileOf(index: Index): IndexProfile {
    return this.all[this.facts.indexes.indexOf(index)];
  }

  /** Whether a table scan is the last resort. */
  isForced(use: IndexUse): boolean {
    const forces = ({ action, purpose }: IndexHint): boolean => action === 'force' && (purpose ?? use) === use;
    return this.source.indexHints.some(forces) || this.hasIndexComment(use);
  }

  isHinted(hint: string, index: Index): boolean {
    return this.planning.hints.coversIndex(hint, this.block, this.source, index.name);
  }

  /** InnoDB never reports an empty table, since the optimizer would take its word for it. */
  get rows(): number {
    return Math.max(1, this.table.statistics.rows);
  }

  get pages(): number {
    return Math.max(1, this.table.statistics.clusteredPages);
  }

  /** The price of a page, by how much of the table is likely to be in memory. */
  get pageCost(): number {
    const { io_block_read_cost: disk, memory_block_read_cost: memory } = this.planning.costs;
    if (disk === memory) return disk;
    const share = (this.pages * PAGE_SIZE) / this.planning.session.instance.globals.innodb_buffer_pool_size;
    const onDisk = Math.min(1, Math.max(0, (share - RESIDENT_SHARE) / (1 - RESIDENT_SHARE)));
    return onDisk * disk + (1 - onDisk) * memory;
  }

  get scanCost(): number {
    return this.pages * this.pageCost;
  }

  /** The secondary index that is quickest to scan instead of the table, or the clustered one if its key is enough. */
  get shortestCovering(): IndexProfile | undefined {
    let best: IndexProfile | undefined;
    for (const each of this.indexes) {
      if (!each.covering || each.index.clustered) continue;
      if (best === undefined || this.keyLength(each.index) < this.keyLength(best.index)) best = each;
    }
    const isWhole = best === undefined || best.index.declaredPartCount >= this.source.columns.length;
    return isWhole && this.clustered.covering && this.indexes.includes(this.clustered) ? this.clustered : best;
  }

  keyLength(index: Index, partCount = index.declaredPartCount): number {
    if (index.definition === null) return ROW_ID_LENGTH;
    const { columns } = this.table.definition;
    let length = 0;
    for (let at = 0; at < partCount; at++)
      length += partLength(columns[index.parts[at].column], index.parts[at].prefixLength);
    return length;
  }

  /** Pages are taken to be half full. */
  entriesPerPage(index: Index): number {
    return Math.floor(PAGE_SIZE / 2 / (this.keyLength(index) + this.keyLength(this.clustered.index))) + 1;
  }

  rowsPerKey(index: Index, partCount: number): number {
    return Math.max(1, this.facts.recPerKey(index, partCount));
  }

  /** Reading index entries without their rows. */
  indexOnlyCost(index: Index, rows: number): number {
    const perPage = this.entriesPerPage(index);
    return ((rows + perPage - 1) / perPage) * this.pageCost;
  }

  /** Reading rows through an index: a page for each, but for the clustered index, which pays its share of a scan. */
  readCost(index: Index, ranges: number, rows: number): number {
    if (!index.clustered) return (ranges + rows) * this.pageCost;
    if (rows <= 2) return rows * this.pageCost;
    const capacity = this.rowCapacity();
    return (rows > capacity ? this.pages : ranges + (rows / capacity) * this.pages) * this.pageCost;
  }

  /** The most that one lookup is charged for, since pages that it reads again are in memory. */
  get worstSeeks(): number {
    const pages = Math.max(2, Math.min(this.rows / 10, this.pages * 3));
    return Math.min(pages, this.planning.session.variables.max_seeks_for_key) * this.pageCost;
  }

  /** Twice the shortest rows that the leaves could hold. */
  private rowCapacity(): number {
    const { columns } = this.table.definition;
    let shortest = RECORD_OVERHEAD + Math.ceil(columns.filter(({ nullable }) => nullable).length / 8);
    if (this.table.hasRowId) shortest += ROW_ID_LENGTH;
    for (const { type } of columns) {
      const { fixedSize, maxSize } = columnCodec(type);
      shortest += fixedSize || (maxSize < 128 ? 1 : 2);
    }
    const leaves =
      this.pages === 1 ? 1 : this.planning.session.instance.engine.statisticsOf(this.table).indexes[0].leafPages;
    return (2 * Math.max(1, leaves) * PAGE_SIZE) / shortest;
  }

  private hasIndexComment(use: IndexUse): boolean {
    const { hints } = this.planning;
    return [`${use}_index`, 'index'].some((name) => hints.ofTable(name, this.block, this.source).length > 0);
  }
}
