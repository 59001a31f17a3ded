/** The system tablespace's header page: the roots of the dictionary, and the id counters. */
import { BTree } from '../btree/tree.ts';
import type { Page } from '../buffer/page.ts';
import { PAGE_DATA, PAGE_TYPE, PageType } from '../page/file-page.ts';
import type { MiniTransaction } from '../redo/mini-transaction.ts';
import type { Storage } from '../storage/storage.ts';

const HEADER_PAGE = 7;
const MAGIC = PAGE_DATA;
const CATALOG_ROOT = MAGIC + 4;
const NOTEBOOK_ROOT = CATALOG_ROOT + 4;
const TRANSACTION_ID_LIMIT = NOTEBOOK_ROOT + 4;
const NEXT_OBJECT_ID = TRANSACTION_ID_LIMIT + 6;
const BINLOG_TAIL_PAGE = NEXT_OBJECT_ID + 4;

const MAGIC_NUMBER = 0x496e666d;

export const CATALOG_ID = 1;
export const NOTEBOOK_ID = 2;
const FIRST_OBJECT_ID = 16;

export class SystemHeader {
  private readonly storage: Storage;

  constructor(storage: Storage) {
    this.storage = storage;
    if (this.page.read32(MAGIC) !== MAGIC_NUMBER) this.initialize();
  }

  get catalogRoot(): number {
    return this.page.read32(CATALOG_ROOT);
  }

  get notebookRoot(): number {
    return this.page.read32(NOTEBOOK_ROOT);
  }

  /** 0 until it is first needed. */
  get binlogTailPage(): number {
    return this.page.read32(BINLOG_TAIL_PAGE);
  }

  setBinlogTailPage(mtr: MiniTransaction, pageNumber: number): void {
    mtr.write32(this.page, BINLOG_TAIL_PAGE, pageNumber);
  }

  /** No transaction id from here up has been used. */
  get transactionIdLimit(): number {
    return this.page.read48(TRANSACTION_ID_LIMIT);
  }

  raiseTransactionIdLimit(limit: number): void {
    const { page } = this;
    const mtr = this.storage.begin();
    mtr.write48(page, TRANSACTION_ID_LIMIT, limit);
    mtr.commit();
  }

  /** For a table, an index or a tablespace. No id is used twice. */
  newObjectId(): number {
    const { page } = this;
    const id = page.read32(NEXT_OBJECT_ID);
    const mtr = this.storage.begin();
    mtr.write32(page, NEXT_OBJECT_ID, id + 1);
    mtr.commit();
    return id;
  }

  private get page(): Page {
    return this.storage.system.page(HEADER_PAGE);
  }

  private initialize(): void {
    const { storage } = this;
    const catalogRoot = BTree.create(storage, storage.system, CATALOG_ID);
    const notebookRoot = BTree.create(storage, storage.system, NOTEBOOK_ID);
    const { page } = this;
    const mtr = storage.begin();
    mtr.write16(page, PAGE_TYPE, PageType.system);
    mtr.write32(page, MAGIC, MAGIC_NUMBER);
    mtr.write32(page, CATALOG_ROOT, catalogRoot);
    mtr.write32(page, NOTEBOOK_ROOT, notebookRoot);
    mtr.write48(page, TRANSACTION_ID_LIMIT, 1);
    mtr.write32(page, NEXT_OBJECT_ID, FIRST_OBJECT_ID);
    mtr.commit();
  }
}
