/** Measuring, cutting, padding and joining strings. Positions count characters, from 1. */

import { materialized } from '../../../core/heap.ts';
import { characterLength, isAscii, leftCharacters } from '../../../core/text/characters.ts';
import { BINARY } from '../../../core/text/charsets.ts';
import type { Charset } from '../../../core/text/collation.ts';
import type { Integer } from '../../../core/value.ts';
import { asCount, asInteger, asText } from '../arguments.ts';
import {
  asSharedText,
  type BoundCall,
  type CallSite,
  NULLABLE,
  optional,
  orNull,
  type Result,
  rest,
  scalar,
  unread,
  withAliases,
} from '../define.ts';
import type { FunctionDefinition } from '../definition.ts';
import {
  bigintOfWidth,
  connectionText,
  knownCount,
  likeFirstArgument,
  sharedText,
  UNKNOWN_LENGTH,
} from '../results.ts';
import { fitsPacket, joinWithin, sizeOf } from './limits.ts';
import { mapCharacters, TextBuilder } from './text-builder.ts';

const SET_BITS = 64;
const LENGTH_TYPE = bigintOfWidth(10);

const sum = (lengths: readonly number[]): number => lengths.reduce((total, length) => total + length, 0);
const longest = (lengths: readonly number[]): number => lengths.reduce((most, length) => Math.max(most, length), 0);
const lengthOr = (count: number | undefined): number => (count === undefined || count < 0 ? UNKNOWN_LENGTH : count);

/** All but the first `count` characters. */
const skipCharacters = (text: string, count: number): string => text.slice(leftCharacters(text, count).length);

const left = (text: string, count: number): string => (count > 0 ? leftCharacters(text, count) : '');

const right = (text: string, count: number): string =>
  count > 0 ? skipCharacters(text, Math.max(0, characterLength(text) - count)) : '';

function substring(text: string, position: number, count: number): string {
  const start = position < 0 ? characterLength(text) + position : position - 1;
  return start < 0 ? '' : left(skipCharacters(text, start), count);
}

function reversed(text: string): string {
  const result = new TextBuilder();
  for (let end = text.length; end > 0; ) {
    const start = end - ((text.codePointAt(end - 2) ?? 0) > 0xffff ? 2 : 1);
    result.append(text.slice(start, end));
    end = start;
  }
  return result.toString();
}

/** Like the first argument, and no longer than the count at `at`. */
const cutTo =
  (at: number) =>
  (site: CallSite): Result =>
    sharedText(site, site.args.slice(0, 1), ([length]) =>
      Math.max(0, Math.min(length, knownCount(site, at) ?? length)),
    );

function trimmed(text: string, side: string, unwanted: string): string {
  let start = 0;
  let end = text.length;
  const step = unwanted.length;
  if (step === 0) return text;
  if (side !== 'trailing') while (text.startsWith(unwanted, start)) start += step;
  if (side !== 'leading') while (end - step >= start && text.endsWith(unwanted, end)) end -= step;
  return text.slice(start, end);
}

const trimResult = (site: CallSite): Result => sharedText(site, site.args.toSpliced(1, 1), ([length]) => length);

/** Each character maps to one that the set has, or stays: `ß` has no capital. */
function caseMapper(map: (text: string) => string, charset: Charset): (text: string) => string {
  if (charset === BINARY) return (bytes) => bytes;
  const mapCharacter = (character: string): string => {
    const mapped = map(character);
    if (mapped === character || character < '\x80') return mapped;
    // Unicode keeps the dot of `İ` as a second character, which MySQL drops.
    if (mapped === 'i\u0307') return 'i';
    return characterLength(mapped) === 1 && charset.firstInvalid(mapped) < 0 ? mapped : character;
  };
  return (text) => (isAscii(text) ? map(text) : mapCharacters(text, mapCharacter));
}

const caseFunction = (name: string, map: (text: string) => string): FunctionDefinition =>
  scalar(name, [asSharedText], likeFirstArgument, ({ collation }) => caseMapper(map, collation.charset));

function repeated(text: string, count: number, call: BoundCall): string | null {
  if (count <= 0 || text === '') return '';
  return fitsPacket(call, sizeOf(text, call) * count) ? materialized(text.repeat(count)) : null;
}

function padFunction(name: string, join: (text: string, padding: string) => string): FunctionDefinition {
  const result = (site: CallSite): Result =>
    sharedText(site, [site.args[0], site.args[2]], () => lengthOr(knownCount(site, 1)));
  const padder = (call: BoundCall) => (text: string, length: number, pad: string) => {
    if (length < 0) return null;
    const missing = length - characterLength(text);
    if (missing <= 0) return left(text, length);
    if (pad === '') return null;
    const padLength = characterLength(pad);
    const whole = Math.floor(missing / padLength);
    const part = left(pad, missing % padLength);
    if (!fitsPacket(call, sizeOf(text + part, call) + sizeOf(pad, call) * whole)) return null;
    return materialized(join(text, pad.repeat(whole) + part));
  };
  return scalar(name, [asSharedText, asCount, asSharedText], result, padder, NULLABLE);
}

const inserter = (call: BoundCall) => (text: string, position: number, count: number, added: string) => {
  if (position < 1 || position > characterLength(text)) return text;
  const after = count < 0 ? '' : skipCharacters(text, position - 1 + count);
  return joinWithin([left(text, position - 1), added, after], '', call);
};

const isSet = (bits: Integer, bit: number): boolean => bit < SET_BITS && ((BigInt(bits) >> BigInt(bit)) & 1n) === 1n;

const setExporter = (call: BoundCall) => (bits: Integer, on: string, off: string, separator: string, count: number) => {
  const length = count < 0 || count > SET_BITS ? SET_BITS : count;
  const parts = Array.from({ length }, (_, bit) => (isSet(bits, bit) ? on : off));
  return joinWithin(parts, separator, call);
};

const setMaker = (call: BoundCall) => (bits: Integer, members: (string | undefined)[]) =>
  joinWithin(
    members.filter((member, bit): member is string => member !== undefined && isSet(bits, bit)),
    ',',
    call,
  );

const separatedJoiner = (call: BoundCall) => (separator: string, parts: (string | undefined)[]) =>
  joinWithin(
    parts.filter((part) => part !== undefined),
    separator,
    call,
  );

const byteCounter = ({ args }: BoundCall): ((text: string) => number) => {
  const { charset } = args[0].type.collation;
  return (text) => charset.byteLength(text);
};

const ofAll = (site: CallSite): Result => sharedText(site, site.args, sum);
const ofLater = (length: (lengths: number[]) => number) => (site: CallSite) =>
  sharedText(site, site.args.slice(1), length);
const withSeparators = (site: CallSite): Result =>
  sharedText(site, site.args, ([separator, ...parts]) => sum(parts) + separator * (parts.length - 1));

export const stringFunctions: readonly FunctionDefinition[] = [
  ...withAliases(scalar('length', [asText], LENGTH_TYPE, byteCounter), 'octet_length'),
  scalar('bit_length', [asText], LENGTH_TYPE, (call) => {
    const bytesOf = byteCounter(call);
    return (text) => bytesOf(text) * 8;
  }),
  ...withAliases(
    scalar('char_length', [asText], LENGTH_TYPE, () => characterLength),
    'character_length',
  ),
  ...withAliases(
    caseFunction('upper', (text) => text.toUpperCase()),
    'ucase',
  ),
  ...withAliases(
    caseFunction('lower', (text) => text.toLowerCase()),
    'lcase',
  ),
  scalar('reverse', [asSharedText], likeFirstArgument, () => reversed),

  scalar('left', [asSharedText, asCount], cutTo(1), () => left),
  scalar('right', [asSharedText, asCount], cutTo(1), () => right),
  ...withAliases(
    scalar('substring', [asSharedText, asCount, optional(asCount, Infinity)], cutTo(2), () => substring),
    'substr',
    'mid',
  ),
  scalar('trim', [asSharedText, optional(asText, 'both'), optional(asSharedText, ' ')], trimResult, () => trimmed),
  scalar('ltrim', [asSharedText], likeFirstArgument, () => (text) => trimmed(text, 'leading', ' ')),
  scalar('rtrim', [asSharedText], likeFirstArgument, () => (text) => trimmed(text, 'trailing', ' ')),

  scalar('concat', [rest(asSharedText)], ofAll, (call) => (parts) => joinWithin(parts, '', call), NULLABLE),
  scalar('concat_ws', [asSharedText, rest(orNull(asSharedText))], withSeparators, separatedJoiner, NULLABLE),
  scalar(
    'insert',
    [asSharedText, asCount, asCount, asSharedText],
    (site) => sharedText(site, [site.args[0], site.args[3]], sum),
    inserter,
    NULLABLE,
  ),
  scalar(
    'repeat',
    [asSharedText, asCount],
    (site) =>
      sharedText(site, site.args.slice(0, 1), ([length]) =>
        Math.min(length * lengthOr(knownCount(site, 1)), UNKNOWN_LENGTH),
      ),
    (call) => (text, count) => repeated(text, count, call),
    NULLABLE,
  ),
  scalar(
    'space',
    [asCount],
    connectionText((site) => lengthOr(knownCount(site, 0))),
    (call) => (count) => repeated(' ', count, call),
    NULLABLE,
  ),
  padFunction('lpad', (text, padding) => padding + text),
  padFunction('rpad', (text, padding) => text + padding),

  scalar(
    'elt',
    [asCount, rest(unread(asSharedText))],
    ofLater(longest),
    () => (at, items) => items[at - 1]?.() ?? null,
    NULLABLE,
  ),
  scalar(
    'make_set',
    [asInteger, rest(orNull(asSharedText))],
    ofLater((lengths) => sum(lengths) + lengths.length - 1),
    setMaker,
    NULLABLE,
  ),
  scalar(
    'export_set',
    [asInteger, asSharedText, asSharedText, optional(asSharedText, ','), optional(asCount, SET_BITS)],
    (site) =>
      sharedText(
        site,
        site.args.slice(1, 4),
        ([on, off, separator = 1]) => (Math.max(on, off) + separator) * SET_BITS - separator,
      ),
    setExporter,
    NULLABLE,
  ),
];
