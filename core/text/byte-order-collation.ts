import type { ByteString } from '../value.ts';
import { compareCodePoints, trimTrailingSpaces } from './characters.ts';
import { BINARY, isUnicode, UTF8MB4 } from './charsets.ts';
import type { Charset, Collation } from './collation.ts';

const SPACE = 0x20;

/** Orders text by its encoded bytes. */
export class ByteOrderCollation implements Collation {
  readonly id: number;
  readonly name: string;
  readonly charset: Charset;
  readonly padsSpace: boolean;
  readonly caseSensitive = true;
  readonly isBinary = true;
  /** Whether the order of code points is already that of the bytes. */
  private readonly ordersCodePoints: boolean;

  constructor(id: number, name: string, charset: Charset) {
    this.id = id;
    this.name = name;
    this.charset = charset;
    this.padsSpace = charset !== BINARY && !name.includes('_0900_');
    this.ordersCodePoints = charset === BINARY || isUnicode(charset);
  }

  compare(leftText: string, rightText: string): number {
    const left = this.ordersCodePoints ? leftText : this.charset.toBytes(leftText);
    const right = this.ordersCodePoints ? rightText : this.charset.toBytes(rightText);
    if (!this.padsSpace || left.length === right.length) return compareCodePoints(left, right);
    const longer = left.length > right.length ? left : right;
    const shorter = left.length > right.length ? right : left;
    if (!longer.startsWith(shorter)) return compareCodePoints(left, right);
    for (let index = shorter.length; index < longer.length; index++) {
      const order = longer.charCodeAt(index) - SPACE;
      if (order !== 0) return left.length > right.length ? order : -order;
    }
    return 0;
  }

  compareBytes(
    left: Buffer,
    leftStart: number,
    leftEnd: number,
    right: Buffer,
    rightStart: number,
    rightEnd: number,
  ): number {
    let leftAt = leftStart;
    let rightAt = rightStart;
    for (; leftAt < leftEnd && rightAt < rightEnd; leftAt++, rightAt++) {
      if (left[leftAt] !== right[rightAt]) return left[leftAt] - right[rightAt];
    }
    if (!this.padsSpace) return leftEnd - leftAt - (rightEnd - rightAt);
    for (; leftAt < leftEnd; leftAt++) if (left[leftAt] !== SPACE) return left[leftAt] - SPACE;
    for (; rightAt < rightEnd; rightAt++) if (right[rightAt] !== SPACE) return SPACE - right[rightAt];
    return 0;
  }

  equalityKey(text: string): string {
    return this.padsSpace ? trimTrailingSpaces(text) : text;
  }

  weightString(text: string): ByteString {
    if (!this.padsSpace || !isUnicode(this.charset)) return this.charset.toBytes(text);
    return text.replace(/[\s\S]/gu, (character) => {
      const codePoint = character.codePointAt(0) ?? 0;
      const low = String.fromCharCode((codePoint >> 8) & 0xff, codePoint & 0xff);
      return this.charset === UTF8MB4 ? String.fromCharCode(codePoint >> 16) + low : low;
    });
  }
}
