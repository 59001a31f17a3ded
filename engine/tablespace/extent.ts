/**
 * The descriptor of 64 pages in a row.
 *
 *   | owning segment:8 | list node:12 | state:4 | two bits a page, the lower set when it is free:16 |
 */
import type { Page } from '../buffer/page.ts';
import { EXTENT_PAGES, NO_PAGE, PAGES_PER_DESCRIPTOR_PAGE } from '../page/file-page.ts';
import type { MiniTransaction } from '../redo/mini-transaction.ts';
import { type Address, address, addressOffset, addressPage } from './file-list.ts';
import { SPACE_HEADER_END } from './space-header.ts';
import type { Tablespace } from './tablespace.ts';

const DESCRIPTOR_SIZE = 40;
const OWNER = 0;
const LIST_NODE = 8;
const STATE = 20;
const BITMAP = 24;

export const ExtentState = { free: 1, fragments: 2, fullFragments: 3, segment: 4 } as const;

const descriptorPageOf = (pageNumber: number): number => pageNumber - (pageNumber % PAGES_PER_DESCRIPTOR_PAGE);

export class Extent {
  readonly firstPage: number;
  private readonly page: Page;
  private readonly offset: number;

  /** The extent that holds `pageNumber`, on the page that describes it. */
  constructor(descriptorPage: Page, pageNumber: number) {
    this.firstPage = pageNumber - (pageNumber % EXTENT_PAGES);
    this.page = descriptorPage;
    this.offset = SPACE_HEADER_END + ((this.firstPage % PAGES_PER_DESCRIPTOR_PAGE) / EXTENT_PAGES) * DESCRIPTOR_SIZE;
  }

  static of(space: Tablespace, pageNumber: number): Extent {
    return new Extent(space.page(descriptorPageOf(pageNumber)), pageNumber);
  }

  static atNode(space: Tablespace, node: Address): Extent {
    const index = (addressOffset(node) - LIST_NODE - SPACE_HEADER_END) / DESCRIPTOR_SIZE;
    return Extent.of(space, addressPage(node) + index * EXTENT_PAGES);
  }

  get node(): Address {
    return address(this.page.number, this.offset + LIST_NODE);
  }

  get state(): number {
    return this.page.read32(this.offset + STATE);
  }

  get usedCount(): number {
    let used = 0;
    for (let index = 0; index < EXTENT_PAGES; index++) if (!this.isFree(index)) used++;
    return used;
  }

  belongsTo(segmentId: number): boolean {
    return this.state === ExtentState.segment && this.page.read64(this.offset + OWNER) === segmentId;
  }

  isFree(pageNumber: number): boolean {
    return (this.page.read8(this.byteOf(pageNumber)) & freeBit(pageNumber)) !== 0;
  }

  /** The first free page at or after the hint's place in an extent, wrapping round; or NO_PAGE. */
  findFree(hint: number): number {
    for (let step = 0; step < EXTENT_PAGES; step++) {
      const pageNumber = this.firstPage + ((hint + step) % EXTENT_PAGES);
      if (this.isFree(pageNumber)) return pageNumber;
    }
    return NO_PAGE;
  }

  setFree(mtr: MiniTransaction, pageNumber: number, free: boolean): void {
    const at = this.byteOf(pageNumber);
    mtr.write8(
      this.page,
      at,
      free ? this.page.read8(at) | freeBit(pageNumber) : this.page.read8(at) & ~freeBit(pageNumber),
    );
  }

  setState(mtr: MiniTransaction, state: number): void {
    mtr.write32(this.page, this.offset + STATE, state);
  }

  giveTo(mtr: MiniTransaction, segmentId: number): void {
    this.setState(mtr, ExtentState.segment);
    mtr.write64(this.page, this.offset + OWNER, segmentId);
  }

  /** Makes it a free extent of free pages. */
  reset(mtr: MiniTransaction): void {
    mtr.fill(this.page, this.offset + BITMAP, DESCRIPTOR_SIZE - BITMAP, 0xff);
    this.setState(mtr, ExtentState.free);
  }

  private byteOf(pageNumber: number): number {
    return this.offset + BITMAP + ((pageNumber % EXTENT_PAGES) >> 2);
  }
}

const freeBit = (pageNumber: number): number => 1 << ((pageNumber & 3) * 2);
