/** Strings and numbers written another way: in another base, quoted, or as they sound. */

import { wrongValueForFunction } from '../../../core/errors/functions.ts';
import { INT64_MAX, INT64_MIN, UINT64_MAX } from '../../../core/integer.ts';
import { isIntegral, isNumeric } from '../../../core/types/types.ts';
import type { ByteString, Integer } from '../../../core/value.ts';
import { asBytes, asCount, asDecimal, asInteger, asText } from '../arguments.ts';
import { asSharedText, type BoundCall, NULLABLE, orNull, overloaded, type Reader, scalar } from '../define.ts';
import type { FunctionDefinition } from '../definition.ts';
import { binaryText, connectionText, firstByteLength, sharedText } from '../results.ts';
import { toHex } from './character-sets.ts';
import { fitsPacket, sizeOf } from './limits.ts';
import { mapCharacters, TextBuilder } from './text-builder.ts';

const LONGEST_NUMERAL = 65;
const BASE64_LINE = 76;

const hexOfInteger = (value: Integer): string => BigInt.asUintN(64, BigInt(value)).toString(16).toUpperCase();

const hex = overloaded(([{ type }]) => (isIntegral(type) ? 'integer' : isNumeric(type) ? 'fraction' : 'text'), {
  integer: scalar('hex', [asInteger], connectionText(16), () => hexOfInteger),
  fraction: scalar('hex', [asDecimal], connectionText(16), () => (value) => {
    const whole = value.toInteger();
    return hexOfInteger(whole <= INT64_MIN || whole > UINT64_MAX ? UINT64_MAX : whole);
  }),
  text: scalar(
    'hex',
    [asBytes],
    connectionText((site) => firstByteLength(site) * 2),
    (call) => (bytes) => (fitsPacket(call, bytes.length * 2) ? toHex(bytes) : null),
    NULLABLE,
  ),
});

const unhexer = (call: BoundCall) => (digits: string) => {
  if (/[^\da-f]/i.test(digits)) {
    call.session.warn(wrongValueForFunction('string', `'${digits}'`, 'unhex'));
    return null;
  }
  return Buffer.from(digits.length % 2 === 0 ? digits : `0${digits}`, 'hex').toString('latin1');
};

/** Reads as many digits as there are. A negative base means a signed number. */
function parseNumeral(text: string, base: number): bigint {
  const radix = Math.abs(base);
  const trimmed = text.trimStart();
  const negative = trimmed.startsWith('-');
  let size = 0n;
  for (let at = negative || trimmed.startsWith('+') ? 1 : 0; size <= UINT64_MAX; at++) {
    const digit = Number.parseInt(trimmed.charAt(at), radix);
    if (Number.isNaN(digit)) break;
    size = size * BigInt(radix) + BigInt(digit);
  }
  const value = negative ? -size : size;
  if (base > 0) return size > UINT64_MAX ? UINT64_MAX : value;
  if (value < INT64_MIN) return INT64_MIN;
  return negative || size <= INT64_MAX ? value : INT64_MAX;
}

const isBase = (base: number): boolean => Math.abs(base) >= 2 && Math.abs(base) <= 36;

/** A BIT is its value, whatever the base it is said to be in. */
const asNumeral: Reader<string | Integer> = (expression, compiler) =>
  expression.type.kind === 'bit' ? asInteger(expression, compiler) : asText(expression, compiler);

function convertBase(numeral: string | Integer, from: number, to: number): string | null {
  if (numeral === '' || !isBase(from) || !isBase(to)) return null;
  const value = typeof numeral === 'string' ? parseNumeral(numeral, from) : BigInt(numeral);
  return (to < 0 ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value)).toString(Math.abs(to)).toUpperCase();
}

const baseFunction = (name: string, base: number): FunctionDefinition =>
  scalar(
    name,
    [asNumeral],
    connectionText(LONGEST_NUMERAL),
    () => (numeral) => convertBase(numeral, 10, base),
    NULLABLE,
  );

function base64Length(bytes: number): number {
  const digits = Math.ceil(bytes / 3) * 4;
  return digits + Math.max(0, Math.ceil(digits / BASE64_LINE) - 1);
}

const toBase64 = (bytes: ByteString): string =>
  Buffer.from(bytes, 'latin1')
    .toString('base64')
    .replace(/.{76}(?!$)/g, '$&\n');

function fromBase64(text: string): ByteString | null {
  const digits = text.replace(/[ \t-\r]/g, '');
  const isValid = digits.length % 4 === 0 && !/[^A-Za-z\d+/]/.test(digits.replace(/={1,2}$/, ''));
  return isValid ? Buffer.from(digits, 'base64').toString('latin1') : null;
}

const QUOTE_ESCAPES = new Map([
  ['\\', '\\\\'],
  ["'", "\\'"],
  ['\0', '\\0'],
  ['\x1a', '\\Z'],
]);

const quoter = (call: BoundCall) => (text: string | undefined) => {
  if (text === undefined) return 'NULL';
  let escapes = 0;
  for (const character of text) if (QUOTE_ESCAPES.has(character)) escapes++;
  if (!fitsPacket(call, sizeOf(text, call) + escapes + 2)) return null;
  return `'${escapes === 0 ? text : mapCharacters(text, (character) => QUOTE_ESCAPES.get(character) ?? character)}'`;
};

/** The letters of each Soundex digit, from 1. */
const SOUND_GROUPS = ['BFPV', 'CGJKQSXZ', 'DT', 'L', 'MN', 'R'];
const SHORTEST_SOUNDEX = 4;

/** The original algorithm, which drops vowels before it drops repeats, and does not stop at four characters. */
function soundex(text: string): string {
  const code = new TextBuilder();
  let last = 0;
  for (const character of text) {
    const letter = character < '\x80' ? character.toUpperCase() : character;
    if (letter < 'A' || (letter > 'Z' && letter < 'À')) continue;
    const digit = SOUND_GROUPS.findIndex((group) => group.includes(letter)) + 1;
    if (code.length === 0) code.append(letter);
    else if (digit !== 0 && digit !== last) code.append(String(digit));
    last = digit || last;
  }
  return code.length === 0 ? '' : code.toString().padEnd(SHORTEST_SOUNDEX, '0');
}

export const encodingFunctions: readonly FunctionDefinition[] = [
  hex,
  scalar(
    'unhex',
    [asText],
    binaryText((site) => Math.ceil(firstByteLength(site) / 2)),
    unhexer,
    NULLABLE,
  ),
  scalar('conv', [asNumeral, asCount, asCount], connectionText(LONGEST_NUMERAL), () => convertBase, NULLABLE),
  baseFunction('bin', 2),
  baseFunction('oct', 8),
  scalar(
    'to_base64',
    [asBytes],
    connectionText((site) => base64Length(firstByteLength(site))),
    (call) => (bytes) => (fitsPacket(call, base64Length(bytes.length)) ? toBase64(bytes) : null),
    NULLABLE,
  ),
  scalar(
    'from_base64',
    [asText],
    binaryText((site) => Math.ceil(firstByteLength(site) * 0.75)),
    () => fromBase64,
    NULLABLE,
  ),
  scalar(
    'quote',
    [orNull(asSharedText)],
    (site) => sharedText(site, site.args, ([length]) => Math.max(length * 2 + 2, 'NULL'.length)),
    quoter,
    NULLABLE,
  ),
  scalar(
    'soundex',
    [asSharedText],
    (site) => sharedText(site, site.args, ([length]) => Math.max(length, SHORTEST_SOUNDEX)),
    () => soundex,
  ),
];
