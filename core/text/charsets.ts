/**
 * Character sets. Text is held as JavaScript strings, whatever its set.
 *
 * A malformed byte decodes to a lone surrogate (0xff becomes U+DCFF) and encodes back to itself. So a literal full of
 * raw bytes reaches a BLOB intact, and a text column can refuse it.
 */

import { createRequire } from 'node:module';
import { readByteString, readUtf8, writeByteString, writeUtf8 } from '../bytes/text.ts';
import { notSupported } from '../errors/mysql-error.ts';
import { unknownCharacterSet } from '../errors/values.ts';
import type { ByteString } from '../value.ts';
import { isAscii } from './characters.ts';
import type { Charset } from './collation.ts';

/** The byte-order mark that Windows programs put at the start of a UTF-8 file. */
export const UTF8_BOM: ByteString = '\xef\xbb\xbf';

const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /[\udc80-\udcff]/u;
const ESCAPED_BYTES = /([\udc80-\udcff])/gu;
/** Up to these lengths, a loop beats a call into the runtime. */
const SHORT_DECODE = 8;
const SHORT_ENCODE = 24;

const escapeByte = (byte: string): string => String.fromCharCode(ESCAPE_BASE + byte.charCodeAt(0));
const unescapeByte = (escaped: string): ByteString => String.fromCharCode(escaped.charCodeAt(0) - ESCAPE_BASE);

function decodeShortAscii(bytes: Buffer, start: number, end: number): string | null {
  if (end - start > SHORT_DECODE) return null;
  let text = '';
  for (let index = start; index < end; index++) {
    if (bytes[index] >= 0x80) return null;
    text += String.fromCharCode(bytes[index]);
  }
  return text;
}

function encodeShortAscii(text: string, target: Buffer, offset: number): boolean {
  if (text.length > SHORT_ENCODE) return false;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code >= 0x80) return false;
    target[offset + index] = code;
  }
  return true;
}

interface Encoding {
  /** Both see only input that is not all ASCII. */
  decode(bytes: ByteString): string;
  encode(text: string): ByteString;
  /** Matches each character that may be outside the set. */
  readonly suspects: RegExp;
  has?(character: string): boolean;
}

class AsciiSuperset implements Charset {
  readonly name: string;
  readonly description: string;
  readonly maxBytesPerCharacter: number;
  private readonly encoding: Encoding;

  constructor(name: string, description: string, maxBytesPerCharacter: number, encoding: Encoding) {
    this.name = name;
    this.description = description;
    this.maxBytesPerCharacter = maxBytesPerCharacter;
    this.encoding = encoding;
  }

  decode(bytes: Buffer, start: number, end: number): string {
    return decodeShortAscii(bytes, start, end) ?? this.fromBytes(readByteString(bytes, start, end));
  }

  encodeInto(text: string, target: Buffer, offset: number): number {
    if (encodeShortAscii(text, target, offset)) return offset + text.length;
    return offset + writeByteString(this.toBytes(text), target, offset);
  }

  byteLength(text: string): number {
    return this.toBytes(text).length;
  }

  fromBytes(bytes: ByteString): string {
    return isAscii(bytes) ? bytes : this.encoding.decode(bytes);
  }

  toBytes(text: string): ByteString {
    if (isAscii(text)) return text;
    const encode = (part: string): ByteString => this.encoding.encode(this.replaceInvalid(part));
    if (!ESCAPED_BYTE.test(text)) return encode(text);
    return text
      .split(ESCAPED_BYTES)
      .map((part, index) => (index % 2 === 0 ? encode(part) : unescapeByte(part)))
      .join('');
  }

  firstInvalid(text: string): number {
    const first = text.search(this.encoding.suspects);
    if (first < 0 || this.encoding.has === undefined) return first;
    for (const match of text.matchAll(this.encoding.suspects)) if (!this.encoding.has(match[0])) return match.index;
    return -1;
  }

  replaceInvalid(text: string): string {
    return text.replace(this.encoding.suspects, (character) => (this.encoding.has?.(character) ? character : '?'));
  }
}

/** Leaves well-formed text to the runtime's own UTF-8 routines. */
class Utf8 extends AsciiSuperset {
  override decode(bytes: Buffer, start: number, end: number): string {
    const text = decodeShortAscii(bytes, start, end) ?? readUtf8(bytes, start, end);
    return text.includes('\ufffd') ? super.decode(bytes, start, end) : text;
  }

  override encodeInto(text: string, target: Buffer, offset: number): number {
    if (encodeShortAscii(text, target, offset)) return offset + text.length;
    return SURROGATE.test(text) ? super.encodeInto(text, target, offset) : offset + writeUtf8(text, target, offset);
  }

  override firstInvalid(text: string): number {
    return SURROGATE.test(text) ? super.firstInvalid(text) : -1;
  }

  override byteLength(text: string): number {
    const size = Buffer.byteLength(text);
    return size === text.length || !SURROGATE.test(text) ? size : super.byteLength(text);
  }
}

const SURROGATE = /[\ud800-\udfff]/;
const UTF8_SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}|[\x80-\xff]/g;

function utf8Encoding(suspects: RegExp): Encoding {
  const decodeValid = (bytes: ByteString): string => Buffer.from(bytes, 'latin1').toString();
  return {
    suspects,
    decode(bytes: ByteString): string {
      const text = decodeValid(bytes);
      if (!text.includes('\ufffd')) return text;
      return bytes.replace(UTF8_SEQUENCE, (found) => (found.length === 1 ? escapeByte(found) : decodeValid(found)));
    },
    encode: (text: string): ByteString => Buffer.from(text).toString('latin1'),
  };
}

/** MySQL's latin1 is Windows-1252, whose five gaps stand for themselves. These are 0x80 to 0x9f. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const latin1Encoding: Encoding = {
  suspects: /[\x80-\x9f\u0100-\u{10ffff}]/gu,
  has: (character) => WINDOWS_1252.includes(character),
  decode: (bytes) => bytes.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]),
  encode: (text) => text.replace(/[\u0100-\uffff]/g, (wide) => String.fromCharCode(0x80 + WINDOWS_1252.indexOf(wide))),
};

const asciiEncoding: Encoding = {
  suspects: /[\x80-\u{10ffff}]/gu,
  decode: (bytes) => bytes.replace(/[\x80-\xff]/g, escapeByte),
  encode: (text) => text,
};

/** Loaded on first use: few servers ever see GBK. */
function gbkEncoding(): Encoding {
  let loaded: typeof import('iconv-lite') | undefined;
  const iconv = (): typeof import('iconv-lite') => {
    loaded ??= createRequire(import.meta.url)('iconv-lite') as typeof import('iconv-lite');
    return loaded;
  };
  const encode = (text: string): ByteString => iconv().encode(text, 'cp936').toString('latin1');
  const decodeCharacter = (bytes: ByteString): string => {
    const text = bytes.length === 2 ? iconv().decode(Buffer.from(bytes, 'latin1'), 'cp936') : '\ufffd';
    return text.includes('\ufffd') ? bytes.replace(/[\x80-\xff]/g, escapeByte) : text;
  };
  return {
    suspects: asciiEncoding.suspects,
    has: (character) => encode(character).charCodeAt(0) > 0x80,
    decode: (bytes) => bytes.replace(/[\x81-\xfe][\x40-\x7e\x80-\xfe]|[\x80-\xff]/g, decodeCharacter),
    encode,
  };
}

export const BINARY: Charset = {
  name: 'binary',
  description: 'Binary pseudo charset',
  maxBytesPerCharacter: 1,
  decode: (bytes, start, end) => decodeShortAscii(bytes, start, end) ?? readByteString(bytes, start, end),
  encodeInto: (text, target, offset) =>
    offset + (encodeShortAscii(text, target, offset) ? text.length : writeByteString(text, target, offset)),
  byteLength: (text) => text.length,
  fromBytes: (bytes) => bytes,
  toBytes: (text) => text,
  firstInvalid: () => -1,
  replaceInvalid: (text) => text,
};

export const UTF8MB4: Charset = new Utf8('utf8mb4', 'UTF-8 Unicode', 4, utf8Encoding(/[\ud800-\udfff]/gu));
export const UTF8MB3: Charset = new Utf8(
  'utf8mb3',
  'UTF-8 Unicode',
  3,
  utf8Encoding(/[\ud800-\udfff\u{10000}-\u{10ffff}]/gu),
);
export const LATIN1: Charset = new AsciiSuperset('latin1', 'cp1252 West European', 1, latin1Encoding);
export const ASCII: Charset = new AsciiSuperset('ascii', 'US ASCII', 1, asciiEncoding);
export const GBK: Charset = new AsciiSuperset('gbk', 'GBK Simplified Chinese', 2, gbkEncoding());

export const CHARSETS: readonly Charset[] = [ASCII, BINARY, GBK, LATIN1, UTF8MB3, UTF8MB4];

const BY_NAME = new Map([...CHARSETS.map((charset) => [charset.name, charset] as const), ['utf8', UTF8MB3]]);

const LEFT_OUT = new Set(
  `armscii8 big5 cp1250 cp1251 cp1256 cp1257 cp850 cp852 cp866 cp932 dec8 eucjpms euckr gb18030 gb2312 geostd8 greek
   hebrew hp8 keybcs2 koi8r koi8u latin2 latin5 latin7 macce macroman sjis swe7 tis620 ucs2 ujis utf16 utf16le utf32`.split(
    /\s+/,
  ),
);

/** Whether MySQL has it, even if it is left out here. */
export const isMysqlCharset = (name: string): boolean =>
  findCharset(name) !== undefined || LEFT_OUT.has(name.toLowerCase());

export function findCharset(name: string): Charset | undefined {
  return BY_NAME.get(name.toLowerCase());
}

export function charsetNamed(name: string): Charset {
  const charset = findCharset(name);
  if (charset !== undefined) return charset;
  throw isMysqlCharset(name) ? notSupported(`character set ${name}`) : unknownCharacterSet(name);
}

export const isUnicode = (charset: Charset): boolean => charset === UTF8MB4 || charset === UTF8MB3;

/** How text changes on its way from one set to another; null if it never does. Bytes are reread, not converted. */
export function transcoder(from: Charset, to: Charset): ((text: string) => string) | null {
  if (from === to) return null;
  if (to === BINARY) return (text) => from.toBytes(text);
  if (from === BINARY) return (bytes) => to.fromBytes(bytes);
  return to === UTF8MB4 ? null : (text) => to.replaceInvalid(text);
}
