/** Parses JSON text. JSON.parse will not do: it rounds 64-bit integers, cannot tell 1 from 1.0, and words errors its own way. */

import { jsonTooDeep } from '../errors/values.ts';
import { requireHeap } from '../heap.ts';
import { INT64_MIN, UINT64_MAX } from '../integer.ts';
import { type JsonValue, jsonObject, MAX_JSON_DEPTH } from './json.ts';

/** Returned, not thrown: each caller has its own MySQL error for it, and JSON_VALID has none. */
export class JsonSyntaxFault {
  readonly reason: string;
  /** In bytes. */
  readonly position: number;

  constructor(reason: string, position: number) {
    this.reason = reason;
    this.position = position;
  }
}

export function parseJson(text: string): JsonValue | JsonSyntaxFault {
  try {
    return new JsonParser(text).document();
  } catch (thrown) {
    if (thrown instanceof JsonSyntaxFault) return thrown;
    throw thrown;
  }
}

const WHITE_SPACE = /[ \t\n\r]*/y;
const PLAIN_CHARACTERS = /[ !#-[\]-\uffff]*/y;
const INTEGER_PART = /-?(?:0|[1-9]\d*)/y;
const DIGITS = /\d+/y;
const EXPONENT_MARK = /[eE][+-]?/y;
const FOUR_HEX_DIGITS = /[\da-fA-F]{4}/y;
const LONGEST_INTEGER = 20;
/** A document takes up to sixty times the room of its text. */
const VALUES_PER_HEAP_CHECK = 16_384;

const WORDS = new Map<string, JsonValue>([
  ['n', null],
  ['t', true],
  ['f', false],
]);
const ESCAPES = new Map(Array.from('"\\/bfnrt', (letter, index) => [letter, '"\\/\b\f\n\r\t'[index]]));

class JsonParser {
  private readonly text: string;
  private at = 0;
  private valuesRead = 0;

  constructor(text: string) {
    this.text = text;
  }

  document(): JsonValue {
    this.match(WHITE_SPACE);
    if (this.at === this.text.length) this.fail('The document is empty.');
    const value = this.value(0);
    if (this.at < this.text.length) this.fail('The document root must not be followed by other values.');
    return value;
  }

  /** Takes the white space after it too. */
  private value(depth: number): JsonValue {
    if (++this.valuesRead % VALUES_PER_HEAP_CHECK === 0) requireHeap();
    let value: JsonValue;
    if (this.accept('[')) value = this.array(depth + 1);
    else if (this.accept('{')) value = this.object(depth + 1);
    else if (this.text[this.at] === '"') value = this.string();
    else value = this.word();
    this.match(WHITE_SPACE);
    return value;
  }

  private array(depth: number): JsonValue {
    if (depth > MAX_JSON_DEPTH) throw jsonTooDeep();
    const elements: JsonValue[] = [];
    if (this.accept(']')) return elements;
    do elements.push(this.value(depth));
    while (this.accept(','));
    if (!this.accept(']')) this.fail("Missing a comma or ']' after an array element.");
    return elements;
  }

  private object(depth: number): JsonValue {
    if (depth > MAX_JSON_DEPTH) throw jsonTooDeep();
    const members: [string, JsonValue][] = [];
    if (this.accept('}')) return jsonObject(members);
    do {
      if (this.text[this.at] !== '"') this.fail('Missing a name for object member.');
      const key = this.string();
      this.match(WHITE_SPACE);
      if (!this.accept(':')) this.fail('Missing a colon after a name of object member.');
      members.push([key, this.value(depth)]);
    } while (this.accept(','));
    if (!this.accept('}')) this.fail("Missing a comma or '}' after an object member.");
    return jsonObject(members);
  }

  private word(): JsonValue {
    const value = WORDS.get(this.text[this.at]);
    if (value === undefined) return this.number();
    for (const letter of String(value)) {
      if (this.text[this.at] !== letter) this.fail('Invalid value.');
      this.at++;
    }
    return value;
  }

  private number(): JsonValue {
    const start = this.at;
    const whole = this.match(INTEGER_PART);
    if (whole === '') this.fail('Invalid value.', this.text[start] === '-' ? start + 1 : start);
    if (this.text[this.at] === '.') {
      this.at++;
      if (this.match(DIGITS) === '') this.fail('Miss fraction part in number.');
    }
    if (this.match(EXPONENT_MARK) !== '' && this.match(DIGITS) === '') this.fail('Miss exponent in number.');
    if (this.at === start + whole.length && whole.length <= LONGEST_INTEGER) {
      const integer = BigInt(whole);
      if (integer >= INT64_MIN && integer <= UINT64_MAX) return integer;
    }
    const double = Number(this.text.slice(start, this.at));
    if (!Number.isFinite(double)) this.fail('Number too big to be stored in double.', start);
    return double;
  }

  private string(): string {
    let value = '';
    for (this.at++; ; ) {
      value += this.match(PLAIN_CHARACTERS);
      const next = this.text[this.at];
      if (next === '"') break;
      if (next === undefined || next === '\0') this.fail('Missing a closing quotation mark in string.');
      if (next !== '\\') this.fail('Invalid encoding in string.');
      value += this.escape();
    }
    this.at++;
    return value;
  }

  private escape(): string {
    const start = this.at;
    const letter = this.text[start + 1];
    this.at += 2;
    if (letter !== 'u') return ESCAPES.get(letter) ?? this.fail('Invalid escape character in string.', start);
    const unit = this.hexUnit(start);
    if (unit < 0xd800 || unit > 0xdfff) return String.fromCharCode(unit);
    const paired = unit < 0xdc00 && this.text.startsWith('\\u', this.at);
    this.at += 2;
    const low = paired ? this.hexUnit(start) : 0;
    if (low < 0xdc00 || low > 0xdfff) this.fail('The surrogate pair in string is invalid.', start);
    return String.fromCharCode(unit, low);
  }

  private hexUnit(escapeStart: number): number {
    const digits = this.match(FOUR_HEX_DIGITS);
    if (digits === '') this.fail('Incorrect hex digit after \\u escape in string.', escapeStart);
    return Number.parseInt(digits, 16);
  }

  private accept(punctuation: string): boolean {
    if (this.text[this.at] !== punctuation) return false;
    this.at++;
    this.match(WHITE_SPACE);
    return true;
  }

  private match(pattern: RegExp): string {
    const start = this.at;
    pattern.lastIndex = start;
    if (pattern.test(this.text)) this.at = pattern.lastIndex;
    return this.text.slice(start, this.at);
  }

  private fail(reason: string, at = this.at): never {
    throw new JsonSyntaxFault(reason, Buffer.byteLength(this.text.slice(0, at)));
  }
}
