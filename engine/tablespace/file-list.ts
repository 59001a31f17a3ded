/**
 * A doubly linked list whose base and nodes lie on the pages of one tablespace.
 *
 *   base   | length:4 | first:6 | last:6 |          node   | previous:6 | next:6 |
 */
import { NO_PAGE } from '../page/file-page.ts';
import type { MiniTransaction } from '../redo/mini-transaction.ts';
import type { Tablespace } from './tablespace.ts';

/** A page number and an offset, as the 48-bit number that their six bytes spell. */
export type Address = number;

const OFFSETS = 0x10000;
export const address = (pageNumber: number, offset: number): Address => pageNumber * OFFSETS + offset;
export const addressPage = (at: Address): number => Math.floor(at / OFFSETS);
export const addressOffset = (at: Address): number => at % OFFSETS;
export const NO_ADDRESS: Address = address(NO_PAGE, 0);

export const BASE_SIZE = 16;
export const NODE_SIZE = 12;
const FIRST = 4;
const LAST = 10;
const PREVIOUS = 0;
const NEXT = 6;

export class FileList {
  private readonly space: Tablespace;
  private readonly base: Address;

  constructor(space: Tablespace, base: Address) {
    this.space = space;
    this.base = base;
  }

  get length(): number {
    return this.space.page(addressPage(this.base)).read32(addressOffset(this.base));
  }

  get first(): Address {
    return this.read(this.base + FIRST);
  }

  get last(): Address {
    return this.read(this.base + LAST);
  }

  next(node: Address): Address {
    return this.read(node + NEXT);
  }

  previous(node: Address): Address {
    return this.read(node + PREVIOUS);
  }

  initialize(mtr: MiniTransaction): void {
    this.setLength(mtr, 0);
    this.join(mtr, NO_ADDRESS, NO_ADDRESS);
  }

  addLast(mtr: MiniTransaction, node: Address): void {
    this.join(mtr, this.last, node);
    this.join(mtr, node, NO_ADDRESS);
    this.setLength(mtr, this.length + 1);
  }

  remove(mtr: MiniTransaction, node: Address): void {
    this.join(mtr, this.previous(node), this.next(node));
    this.setLength(mtr, this.length - 1);
  }

  private join(mtr: MiniTransaction, left: Address, right: Address): void {
    this.write(mtr, left === NO_ADDRESS ? this.base + FIRST : left + NEXT, right);
    this.write(mtr, right === NO_ADDRESS ? this.base + LAST : right + PREVIOUS, left);
  }

  private setLength(mtr: MiniTransaction, length: number): void {
    mtr.write32(this.space.page(addressPage(this.base)), addressOffset(this.base), length);
  }

  private read(at: Address): Address {
    return this.space.page(addressPage(at)).read48(addressOffset(at));
  }

  private write(mtr: MiniTransaction, at: Address, value: Address): void {
    mtr.write48(this.space.page(addressPage(at)), addressOffset(at), value);
  }
}
