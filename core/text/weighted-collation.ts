import type { ByteString } from '../value.ts';
import { trimTrailingSpaces } from './characters.ts';
import { isUnicode } from './charsets.ts';
import type { Charset, Collation } from './collation.ts';
import type { WeightTable } from './weight-table.ts';

const SPACE = 0x20;
const PRINTABLE_ASCII = /^[ -~]*$/;
/** Strengths, as counts of levels compared. */
const BASE_LETTERS = 1;
export const ACCENTS = 2;
export const CASE = 3;

/** Orders text by a table of weights. ASCII is compared in place; the rest by building sort keys. */
export class WeightedCollation implements Collation {
  readonly id: number;
  readonly name: string;
  readonly charset: Charset;
  readonly padsSpace: boolean;
  readonly caseSensitive: boolean;
  readonly isBinary = false;
  private readonly table: WeightTable;
  private readonly ascii: Uint16Array;
  private readonly strength: number;
  private asciiByWeight: Map<number, string> | null = null;

  constructor(id: number, name: string, charset: Charset, table: WeightTable, strength = BASE_LETTERS) {
    this.id = id;
    this.name = name;
    this.charset = charset;
    this.padsSpace = !name.includes('_0900_');
    this.caseSensitive = name.endsWith('_cs');
    this.table = table;
    this.ascii = table.ascii;
    this.strength = strength;
  }

  compare(left: string, right: string): number {
    const ascii = this.ascii;
    const shared = Math.min(left.length, right.length);
    let index = 0;
    for (; index < shared; index++) {
      const leftCode = left.charCodeAt(index);
      const rightCode = right.charCodeAt(index);
      if ((leftCode | rightCode) >= 0x80) break;
      if (leftCode === rightCode) continue;
      if (ascii[leftCode] === 0 || ascii[rightCode] === 0) break;
      if (ascii[leftCode] !== ascii[rightCode]) return ascii[leftCode] - ascii[rightCode];
    }
    if (index === shared && left.length !== right.length) {
      const order = this.tailOrder((left.length > shared ? left : right).charCodeAt(shared));
      if (order !== 0) return left.length > shared ? order : -order;
    } else if ((index === shared && this.strength < CASE) || left === right) return 0;
    const from = this.strength < CASE ? index : 0;
    return this.compareKeys(this.sortKey(left.slice(from)), this.sortKey(right.slice(from)));
  }

  compareBytes(
    left: Buffer,
    leftStart: number,
    leftEnd: number,
    right: Buffer,
    rightStart: number,
    rightEnd: number,
  ): number {
    const ascii = this.ascii;
    const excess = leftEnd - leftStart - (rightEnd - rightStart);
    const shared = excess > 0 ? rightEnd - rightStart : leftEnd - leftStart;
    let index = 0;
    for (; index < shared; index++) {
      const leftCode = left[leftStart + index];
      const rightCode = right[rightStart + index];
      if ((leftCode | rightCode) >= 0x80) break;
      if (leftCode === rightCode) continue;
      if (ascii[leftCode] === 0 || ascii[rightCode] === 0) break;
      if (ascii[leftCode] !== ascii[rightCode]) return ascii[leftCode] - ascii[rightCode];
    }
    if (index === shared && excess !== 0) {
      const order = this.tailOrder(excess > 0 ? left[leftStart + shared] : right[rightStart + shared]);
      if (order !== 0) return excess > 0 ? order : -order;
    } else if (index === shared && this.strength < CASE) return 0;
    const from = this.strength < CASE ? index : 0;
    const charset = this.charset;
    return this.compare(
      charset.decode(left, leftStart + from, leftEnd),
      charset.decode(right, rightStart + from, rightEnd),
    );
  }

  equalityKey(text: string): string {
    if (this.caseSensitive || this.strength > BASE_LETTERS) return this.unpaddedKey(text);
    if (PRINTABLE_ASCII.test(text)) return (this.padsSpace ? trimTrailingSpaces(text) : text).toLowerCase();
    // Spell each weight as the ASCII character that has it, so that 'É' meets the key that 'e' got above.
    this.asciiByWeight ??= new Map(
      Array.from({ length: 0x7f - SPACE }, (_, at) => [
        this.ascii[SPACE + at],
        String.fromCharCode(SPACE + at).toLowerCase(),
      ]),
    );
    const weights = this.unpaddedKey(text);
    let key = '';
    for (let at = 0; at < weights.length; at++)
      key += this.asciiByWeight.get(weights.charCodeAt(at)) ?? `\0${weights[at]}`;
    return key;
  }

  weightString(text: string): ByteString {
    const wide = isUnicode(this.charset);
    return this.sortKey(text).replace(/[\s\S]/g, (unit) => {
      const weight = unit.charCodeAt(0);
      return wide || weight > 0xff ? String.fromCharCode(weight >> 8, weight & 0xff) : unit;
    });
  }

  /** How a string compares with its own prefix, given the next character; 0 if that alone does not tell. */
  private tailOrder(code: number): number {
    if (code >= 0x80 || this.ascii[code] === 0) return 0;
    return this.padsSpace ? this.ascii[code] - this.ascii[SPACE] : 1;
  }

  private sortKey(text: string): string {
    let key = this.table.weigh(text, 0);
    for (let level = 1; level < this.strength; level++) key += `\0${this.table.weigh(text, level)}`;
    return key;
  }

  private unpaddedKey(text: string): string {
    const key = this.sortKey(text);
    let end = key.length;
    while (this.padsSpace && end > 0 && key.charCodeAt(end - 1) === this.ascii[SPACE]) end--;
    return key.slice(0, end);
  }

  private compareKeys(left: string, right: string): number {
    const length = this.padsSpace ? Math.max(left.length, right.length) : 0;
    const space = String.fromCharCode(this.ascii[SPACE]);
    const paddedLeft = left.padEnd(length, space);
    const paddedRight = right.padEnd(length, space);
    if (paddedLeft === paddedRight) return 0;
    return paddedLeft < paddedRight ? -1 : 1;
  }
}
