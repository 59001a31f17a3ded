/** An index's tree, pages and row versions as plain data. */
import { TreeCursor } from '../btree/cursor.ts';
import { readExternal } from '../btree/overflow.ts';
import { type Page, whilePinned } from '../buffer/page.ts';
import { NO_PAGE, PAGE_TYPE, PageType } from '../page/file-page.ts';
import { findByHeapNumber, indexIdOf, isUserRecord, pageLevel, recordCount } from '../page/index-page.ts';
import { dissectPage, type PageSummary, type RecordHeader, summarizePage } from '../page/page-description.ts';
import type { Tuple } from '../record/tuple.ts';
import type {
  FieldDescription,
  PageDescription,
  RecordDescription,
  TreeLevel,
  VersionDescription,
} from '../storage-admin.ts';
import { SpaceMap } from '../tablespace/space-map.ts';
import type { EngineTable } from './table.ts';
import type { TableIndex } from './table-index.ts';

const SHOWN_BYTES = 256;
const MOST_VERSIONS = 100;

export function describeTree({ tree }: TableIndex, pagesPerLevel: number): TreeLevel[] {
  const levels: TreeLevel[] = [];
  // The pointers of one level count the pages of the next.
  for (let level = pageLevel(tree.root), pageCount = 1; level >= 0; level--) {
    const pages: PageSummary[] = [];
    let pointers = 0;
    for (let page = tree.edgePage('first', level); ; page = tree.space.page(page.next)) {
      if (pages.length < pagesPerLevel) pages.push(summarizePage(page));
      pointers += recordCount(page);
      if (page.next === NO_PAGE || (level === 0 && pages.length >= pagesPerLevel)) break;
    }
    levels.push({ level, pageCount, pages });
    pageCount = pointers;
  }
  return levels;
}

export function describePage(index: TableIndex, pageNumber: number): PageDescription | null {
  const page = pageOf(index, pageNumber);
  if (page === null) return null;
  const { headers, ...anatomy } = dissectPage(page);
  const entries = headers.map((header) => describeRecord(index, page, header));
  return { ...anatomy, lsn: page.newestLsn, dirty: page.dirty, entries };
}

export function versionsOf(table: EngineTable, pageNumber: number, heapNumber: number): VersionDescription[] {
  const { clustered, versions } = table;
  const { transactions } = table.context;
  const page = pageOf(clustered, pageNumber);
  const record = page === null || pageLevel(page) > 0 ? 0 : findByHeapNumber(page, heapNumber);
  if (page === null || !isUserRecord(record)) return [];
  const cursor = new TreeCursor(clustered.tree);
  cursor.moveTo(page, record);
  return whilePinned(page, () => {
    const chain: VersionDescription[] = [];
    for (let version: Tuple | null = versions.latest(cursor); version !== null; version = versions.previous(version)) {
      const transactionId = versions.writerOf(version);
      const committed = transactions.writer(transactionId) === undefined;
      chain.push({ transactionId, committed, deleted: versions.deleted, fields: describeFields(clustered, version) });
      if (transactions.purgeView.sees(transactionId) || chain.length === MOST_VERSIONS) break;
    }
    return chain;
  });
}

function pageOf({ tree }: TableIndex, pageNumber: number): Page | null {
  if (!Number.isInteger(pageNumber) || new SpaceMap(tree.space).isFree(pageNumber)) return null;
  const page = tree.space.page(pageNumber);
  return page.read16(PAGE_TYPE) === PageType.index && indexIdOf(page) === tree.indexId ? page : null;
}

function describeRecord(index: TableIndex, page: Page, header: RecordHeader): RecordDescription {
  const { layout, table } = index;
  const bare = { ...header, fields: [], transactionId: null, child: null };
  const tuple = index.newTuple();
  if (header.kind === 'node pointer') {
    layout.pointers.read(page.bytes, header.offset, tuple, layout.keyFieldCount);
    return { ...bare, fields: describeFields(index, tuple), child: layout.pointers.child(page.bytes, header.offset) };
  }
  if (header.kind !== 'record') return bare;
  layout.read(page.bytes, header.offset, tuple);
  return {
    ...bare,
    fields: describeFields(index, tuple),
    transactionId: index.clustered ? table.versions.writerOf(tuple) : null,
  };
}

function describeFields(index: TableIndex, tuple: Tuple): FieldDescription[] {
  return index.fields.slice(0, tuple.count).flatMap(({ column, codec }, at): FieldDescription[] => {
    const external = tuple.isExternal(at);
    if (column < 0) return [];
    if (tuple.isNull(at)) return [{ column, external, value: null }];
    if (!external) return [{ column, external, value: codec.decode(tuple.bytes, tuple.start[at], tuple.end[at]) }];
    // The start of a JSON document means nothing by itself.
    const isText = index.table.definition.columns[column].type.kind === 'string';
    const start = readExternal(index.tree, tuple, at, SHOWN_BYTES);
    return [{ column, external, value: isText ? codec.decode(start, 0, start.length) : null }];
  });
}
