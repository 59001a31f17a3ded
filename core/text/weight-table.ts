/**
 * The weights that order a collation's characters. scripts/generate-collations.js writes the tables in tables/.
 *
 * `packed` is Brotli in base64. It lists, as varints, each character whose weights differ from the implicit ones:
 *
 *   gap from the previous code point | count of weights | each weight's zigzag difference from the previous entry's
 */
import { brotliDecompressSync } from 'node:zlib';
import { ByteReader } from '../bytes/byte-reader.ts';

export interface PackedWeights {
  /** The first weight of each ASCII character, or 0 if it is ignored. Most comparisons need no more. */
  readonly ascii: string;
  readonly packed: string;
}

/** Weights are the units of a string. */
type ImplicitWeights = (codePoint: number) => string;

const REPLACEMENT = 0xfffd;
const COMMON_SECONDARY = 0x20;
const COMMON_TERTIARY = 2;

const within = (codePoint: number, first: number, last: number): boolean => codePoint >= first && codePoint <= last;

/** The Unicode Collation Algorithm's two weights for a character that its table lacks. */
function derivedWeights(codePoint: number, base: number): [number, number] {
  return [base + (codePoint >> 15), (codePoint & 0x7fff) | 0x8000];
}

function legacyUnicodeWeights(codePoint: number): string {
  let base = 0xfbc0;
  if (within(codePoint, 0x4e00, 0x9fa5)) base = 0xfb40;
  else if (within(codePoint, 0x3400, 0x4db5)) base = 0xfb80;
  return String.fromCharCode(...derivedWeights(codePoint, base));
}

const HAN_EXTENSIONS = [
  [0x3400, 0x4db5],
  [0x20000, 0x2a6d6],
  [0x2a700, 0x2b734],
  [0x2b740, 0x2b81d],
  [0x2b820, 0x2cea1],
];
const TANGUT_FIRST = 0x17000;
const TANGUT_LAST = 0x18aff;

function unicode900Weights(codePoint: number): string {
  let base = 0xfbc0;
  if (within(codePoint, 0x4e00, 0x9fd5)) base = 0xfb40;
  else if (HAN_EXTENSIONS.some(([first, last]) => within(codePoint, first, last))) base = 0xfb80;
  const [high, low] = within(codePoint, TANGUT_FIRST, TANGUT_LAST)
    ? derivedWeights(codePoint - TANGUT_FIRST, 0xfb00)
    : derivedWeights(codePoint, base);
  return String.fromCharCode(high, COMMON_SECONDARY, COMMON_TERTIARY, low, 0, 0);
}

export const IMPLICIT_WEIGHTS = {
  codePoint: (codePoint) => String.fromCharCode(codePoint > 0xffff ? REPLACEMENT : codePoint),
  unicode400: (codePoint) => (codePoint > 0xffff ? String.fromCharCode(REPLACEMENT) : legacyUnicodeWeights(codePoint)),
  unicode520: legacyUnicodeWeights,
  unicode900: unicode900Weights,
} satisfies Record<string, ImplicitWeights>;

export class WeightTable {
  readonly ascii: Uint16Array;
  /** 3 when each weight is a primary, secondary and tertiary triple, in which 0 means none. Otherwise 1. */
  readonly levels: number;
  private readonly packed: string;
  private readonly implicit: ImplicitWeights;
  private listed: Map<number, string> | null = null;

  constructor(weights: PackedWeights, implicit: ImplicitWeights = IMPLICIT_WEIGHTS.codePoint, levels = 1) {
    this.ascii = Uint16Array.from(weights.ascii.split(' '), Number);
    this.levels = levels;
    this.packed = weights.packed;
    this.implicit = implicit;
  }

  /** The weights of `text` on one level, counted from 0. */
  weigh(text: string, level: number): string {
    let key = '';
    for (let index = 0; index < text.length; index++) {
      const codePoint = text.codePointAt(index) ?? 0;
      if (codePoint > 0xffff) index++;
      if (level === 0 && codePoint < 0x80 && this.ascii[codePoint] !== 0) {
        key += String.fromCharCode(this.ascii[codePoint]);
        continue;
      }
      this.listed ??= unpack(this.packed);
      const weights = this.listed.get(codePoint) ?? this.implicit(codePoint);
      if (this.levels === 1) key += weights;
      else for (let at = level; at < weights.length; at += this.levels) if (weights[at] !== '\0') key += weights[at];
    }
    return key;
  }
}

function unpack(packed: string): Map<number, string> {
  const reader = new ByteReader(brotliDecompressSync(Buffer.from(packed, 'base64')));
  const listed = new Map<number, string>();
  const previous: number[] = [];
  for (let codePoint = 0; reader.remaining > 0; ) {
    codePoint += reader.varint();
    let weights = '';
    for (let index = 0, count = reader.varint(); index < count; index++) {
      const zigzag = reader.varint();
      previous[index] = (previous[index] ?? 0) + ((zigzag >>> 1) ^ -(zigzag & 1));
      weights += String.fromCharCode(previous[index]);
    }
    listed.set(codePoint, weights);
  }
  return listed;
}
