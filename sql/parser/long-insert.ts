/**
 * Reads a very long INSERT of plain literals from its packet, a window at a time. V8 maps fresh memory for each string
 * above 128 KB, and the page faults of making the statement one string are a tenth of the cost of storing its rows.
 */
import { isAscii } from 'node:buffer';
import { readByteString } from '../../core/bytes/text.ts';
import { MysqlError } from '../../core/errors/mysql-error.ts';
import type { ByteString } from '../../core/value.ts';
import type { Insert, InsertedValue } from './ast/dml.ts';
import { BareRowScanner } from './grammar/bare-row.ts';
import { COMMA } from './lexer/characters.ts';
import { MOST_TOKENS } from './lexer/lexer.ts';
import type { ParseOptions } from './options.ts';
import { parseInsertOpening } from './parser.ts';

export const LONG_STATEMENT = 120 * 1024;
const WINDOW_SIZE = 60 * 1024;
const ONLY_AN_ENDING = /^[ \t-\r;]*$/;

export interface LongInsert {
  readonly statement: Insert;
  /** The windows, joined. V8 copies them into one string only if that is read. */
  readonly text: ByteString;
  readonly firstWindow: ByteString;
}

/** Null for any other statement, and for one with a fault: the parser then reads it whole. */
export function scanLongInsert(bytes: Buffer, start: number, end: number, options: ParseOptions): LongInsert | null {
  const firstWindow = readByteString(bytes, start, Math.min(start + WINDOW_SIZE, end));
  const opening = tryOpening(firstWindow, options);
  if (opening === null) return null;
  const rows: InsertedValue[][] = [];
  let text = '';
  let tokens = 0;
  let window = firstWindow;
  for (let windowStart = start, at = opening.rowsStart; ; at = 0) {
    const scanner = new BareRowScanner(window, options);
    const isLast = windowStart + window.length === end;
    for (let row = scanner.rowAt(at); row !== null; row = scanner.rowAt(at)) {
      const rowEnd = scanner.at;
      const goesOn = scanner.skipBlanks() === COMMA;
      if (!goesOn && !isLast) break;
      rows.push(row);
      at = scanner.at + 1;
      if (goesOn) continue;
      if (!ONLY_AN_ENDING.test(window.slice(rowEnd))) return null;
      const source = { kind: 'rows', rows, isAscii: isAscii(bytes.subarray(start, end)) } as const;
      const statement: Insert = { source, rowAlias: null, onDuplicate: [], ...opening.head };
      return { statement, text: text + window.slice(0, rowEnd), firstWindow };
    }
    tokens += scanner.tokens;
    if (at === 0 || isLast || tokens > MOST_TOKENS) return null;
    text += window.slice(0, at);
    windowStart += at;
    window = readByteString(bytes, windowStart, Math.min(windowStart + WINDOW_SIZE, end));
  }
}

function tryOpening(window: ByteString, options: ParseOptions): ReturnType<typeof parseInsertOpening> {
  try {
    return parseInsertOpening(window, options);
  } catch (error) {
    if (error instanceof MysqlError) return null;
    throw error;
  }
}
