/**
 * Builds a tree bottom-up from records that come in order. Each level fills one page outside the pool. When it is full
 * it gets a place in the file, is logged whole, and sends a pointer to the level above. The top page becomes the root.
 */
import { Page } from '../buffer/page.ts';
import { write16, write64 } from '../page/bytes.ts';
import { NO_PAGE, PAGE_DATA_END, PAGE_SIZE } from '../page/file-page.ts';
import {
  firstRecord,
  flagsOffset,
  HEAP_TOP,
  INDEX_ID,
  infimum,
  LEAF_SEGMENT,
  LEVEL,
  MAX_TRANSACTION_ID,
  RECORDS,
  recordCount,
  recordSizeLimit,
  roomOnHeap,
  SLOT_COUNT,
  slotCount,
  slotOffset,
} from '../page/index-page.ts';
import { claimSpace, emptyIndexPage, linkRecord } from '../page/index-page-edit.ts';
import { MINIMUM_MARK } from '../record/record-header.ts';
import type { Tuple } from '../record/tuple.ts';
import type { MiniTransaction } from '../redo/mini-transaction.ts';
import { reserveSpace } from '../tablespace/space-map.ts';
import { GROWTH_RESERVE } from './change.ts';
import { noteRoom } from './change-bitmap.ts';
import { moveLongFieldsOut } from './overflow.ts';
import { chain } from './page-change.ts';
import { nodePointer } from './split.ts';
import type { BTree } from './tree.ts';

interface Level {
  readonly draft: Page;
  lastRecord: number;
  /** The level's latest page in the file. */
  lastPage: number;
}

export class BulkLoader {
  private readonly tree: BTree;
  private readonly transactionId: number;
  private readonly reserve: number;
  private readonly levels: Level[] = [];

  /** The tree must be empty, and stays so to a reader until `finish`. */
  constructor(tree: BTree, transactionId: number) {
    const fillFactor = tree.storage.context.settings.innodb_fill_factor;
    this.tree = tree;
    this.transactionId = transactionId;
    this.reserve = fillFactor === 100 && tree.clustered ? GROWTH_RESERVE : (PAGE_SIZE * (100 - fillFactor)) / 100;
  }

  add(tuple: Tuple): void {
    const { layout } = this.tree;
    const fits = layout.measureTuple(tuple) < recordSizeLimit(layout.compact);
    this.append(0, fits ? tuple : moveLongFieldsOut(this.tree, tuple, 0));
  }

  finish(): void {
    const { levels, tree } = this;
    for (let height = 0; height < levels.length; height++) {
      if (levels[height].lastPage !== NO_PAGE) this.publish(height);
      else tree.storage.change((mtr) => copyDraft(mtr, tree, levels[height].draft, tree.root));
    }
  }

  private append(height: number, tuple: Tuple): void {
    const level = this.levels[height] ?? this.addLevel(height);
    const { draft } = level;
    const layout = this.tree.layoutOf(draft);
    const size = layout.measureTuple(tuple);
    const extraSize = layout.extraSize;
    if (roomOnHeap(draft) - size < (recordCount(draft) < 2 ? 0 : this.reserve)) this.publish(height);

    const start = draft.read16(HEAP_TOP);
    const record = start + extraSize;
    const heapNumber = claimSpace(draft, start, size);
    layout.format.write(tuple, draft, record);
    linkRecord(draft, level.lastRecord, record, heapNumber);
    if (height > 0 && level.lastPage === NO_PAGE && recordCount(draft) === 1) {
      draft.bytes[flagsOffset(draft, record)] |= MINIMUM_MARK;
    }
    level.lastRecord = record;
  }

  private addLevel(height: number): Level {
    const { tree } = this;
    const draft = Page.detached();
    emptyIndexPage(draft, tree.layout.compact);
    write16(draft.bytes, LEVEL, height);
    write64(draft.bytes, INDEX_ID, tree.indexId);
    if (height === 0 && !tree.clustered) write64(draft.bytes, MAX_TRANSACTION_ID, this.transactionId);
    this.levels.push({ draft, lastRecord: infimum(draft), lastPage: NO_PAGE });
    return this.levels[height];
  }

  private publish(height: number): void {
    const { tree } = this;
    const level = this.levels[height];
    const { draft } = level;
    reserveSpace(tree.storage, tree.space, 1);
    level.lastPage = tree.storage.change((mtr) => {
      const page = tree.allocatePage(mtr, height, 0, 'up');
      copyDraft(mtr, tree, draft, page);
      chain(mtr, tree, level.lastPage, page.number);
      return page.number;
    });
    const pointer = nodePointer(tree, tree.keyOf(draft, firstRecord(draft)), level.lastPage);
    emptyIndexPage(draft, tree.layout.compact);
    level.lastRecord = infimum(draft);
    this.append(height + 1, pointer);
  }
}

/** All but the segment headers, which the root needs, and the free space in the middle. */
function copyDraft(mtr: MiniTransaction, tree: BTree, draft: Page, page: Page): void {
  page.advanceClock();
  const directory = slotOffset(slotCount(draft) - 1);
  mtr.writeBytes(page, SLOT_COUNT, draft.bytes, SLOT_COUNT, LEAF_SEGMENT);
  mtr.writeBytes(page, RECORDS, draft.bytes, RECORDS, draft.read16(HEAP_TOP));
  mtr.writeBytes(page, directory, draft.bytes, directory, PAGE_DATA_END);
  noteRoom(mtr, tree, page);
}
