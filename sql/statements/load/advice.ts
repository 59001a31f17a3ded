/**
 * Notices when a file does not match the statement that loads it. MySQL loads whatever comes out, often with no
 * warning. Here the same rows are loaded, and a warning names the cause and the clause to use.
 */

import { misreadFile } from '../../../core/errors/files.ts';
import { MysqlError } from '../../../core/errors/mysql-error.ts';
import { isAscii } from '../../../core/text/characters.ts';
import { BINARY, isUnicode, UTF8_BOM, UTF8MB4 } from '../../../core/text/charsets.ts';
import type { Charset } from '../../../core/text/collation.ts';
import type { ByteString } from '../../../core/value.ts';
import { quoteString } from '../../parser/print/quote.ts';
import type { Session } from '../../session/session.ts';
import type { Layout } from './format.ts';
import type { Field, RecordReader } from './record-reader.ts';

const SEPARATORS = ['\t', ',', ';', '|'];
const UTF16_START = /^(?:\xff\xfe|\xfe\xff|(?:[ -~\t]\0){4}|(?:\0[ -~\t]){4})/;
/** Excel's first line, which declares the separator. */
const SEPARATOR_LINE = /^"?sep=.$/i;

const shown = (bytes: ByteString): string => quoteString(bytes).replaceAll('\t', '\\t');
const isUtf8 = (bytes: ByteString): boolean => UTF8MB4.firstInvalid(UTF8MB4.fromBytes(bytes)) < 0;

export interface ExpectedField {
  readonly name: string;
  /** Whether any bytes will do. */
  readonly isBinary: boolean;
}

export class Advisor {
  /** Each piece of advice, given once for its cause. */
  private readonly given = new Map<string, string>();
  private readonly layout: Layout;
  private readonly charset: Charset;
  private readonly expected: readonly ExpectedField[];
  private readonly session: Session;

  constructor(layout: Layout, charset: Charset, expected: readonly ExpectedField[], session: Session) {
    this.layout = layout;
    this.charset = charset;
    this.expected = expected;
    this.session = session;
  }

  /** Looks at the start of the file, and returns it without its byte-order mark. */
  inspectHead(head: ByteString): ByteString {
    if (this.charset === BINARY) return head;
    if (UTF16_START.test(head) && !this.expected[0].isBinary) {
      throw misreadFile(
        'The file is in UTF-16, which cannot be loaded; save it as UTF-8 and use CHARACTER SET utf8mb4',
      );
    }
    const found = /\r\n|\n/.exec(head)?.[0] ?? (head.slice(0, -1).includes('\r') ? '\r' : null);
    const { lineEnd } = this.layout;
    const differs = found === '\r\n' ? lineEnd !== found : !head.includes(lineEnd);
    if (found !== null && /^(?:\r|\n|\r\n)$/.test(lineEnd) && differs) this.adviseLineEnd(found);
    if (!head.startsWith(UTF8_BOM)) return head;
    if (!isUnicode(this.charset)) this.adviseUtf8();
    return head.slice(UTF8_BOM.length);
  }

  inspectRecord(fields: readonly Field[], reader: RecordReader, row: number): void {
    const { layout, expected } = this;
    const { raw, strayEscape } = reader;
    if (row === 1) this.inspectFirst(fields, raw);
    if (layout.lineEnd === '\n' && raw.endsWith('\r') && !expected.at(-1)?.isBinary) this.adviseLineEnd('\r\n');
    if (layout.lineEnd === '\r\n' && fields.length > expected.length && raw.includes('\n')) this.adviseLineEnd('\n');
    if (fields.length < expected.length) this.inspectSeparator(raw, row);
    if (row === 1 && fields.length > 1 && fields.slice(1).every((field) => field !== null && /^ \S/.test(field))) {
      const spaced = shown(`${layout.separator} `);
      this.advise(
        'spaces',
        `Row 1 has a space after each separator, which is kept; use FIELDS TERMINATED BY ${spaced}`,
      );
    }
    if (layout.quote === '' && raw.includes('"')) this.inspectQuotes(fields, row);
    if (reader.endedInQuotes)
      this.advise(
        'unclosed',
        `Row ${row} opens a quote that is never closed; check ENCLOSED BY and LINES TERMINATED BY`,
      );
    if (strayEscape !== null) {
      this.advise(
        'escape',
        `Row ${row} has ${strayEscape}, which loses its ${layout.escape}; if the file has no escapes, use ESCAPED BY ''`,
      );
    }
    if (this.charset !== BINARY && !this.given.has('encoding') && !isAscii(raw)) this.inspectEncoding(fields, row);
  }

  /** An error that a mismatch may have caused says so, since nobody reads the warnings of a statement that failed. */
  explain(error: unknown): unknown {
    if (!(error instanceof MysqlError) || this.given.size === 0) return error;
    return new MysqlError(
      error.errno,
      error.sqlState,
      [error.message.replace(/\.$/, ''), ...this.given.values()].join('. '),
    );
  }

  private inspectFirst(fields: readonly Field[], raw: ByteString): void {
    const names = new Set(this.expected.map(({ name }) => name.toLowerCase()));
    const isName = (field: Field): boolean =>
      names.has(
        this.charset
          .fromBytes(field ?? '')
          .replace(/^["\s]+|["\s]+$/g, '')
          .toLowerCase(),
      );
    if (SEPARATOR_LINE.test(raw.trimEnd()) || (fields.length > 0 && fields.every(isName))) {
      this.advise('header', 'Row 1 looks like a header; skip it with IGNORE n LINES');
    }
  }

  private inspectSeparator(raw: ByteString, row: number): void {
    if (this.layout.fixedWidth) return;
    const separator = SEPARATORS.find(
      (each) => each !== this.layout.separator && raw.split(each).length >= this.expected.length,
    );
    if (separator !== undefined)
      this.advise(
        'separator',
        `Row ${row} has its fields separated by ${shown(separator)}; use FIELDS TERMINATED BY ${shown(separator)}`,
      );
  }

  private inspectQuotes(fields: readonly Field[], row: number): void {
    const opens = fields.findIndex((field, at) => field?.startsWith('"') && !this.expected[at]?.isBinary);
    if (opens < 0 || (fields.length === this.expected.length && !/."\r?$/s.test(fields[opens] ?? ''))) return;
    this.advise('quotes', `Row ${row} has a field in quotes, which are kept; use FIELDS OPTIONALLY ENCLOSED BY '"'`);
  }

  private inspectEncoding(fields: readonly Field[], row: number): void {
    const text = fields.find((field, at) => field !== null && !isAscii(field) && !this.expected[at]?.isBinary);
    if (!text || isUtf8(text) === isUnicode(this.charset)) return;
    if (isUtf8(text)) this.adviseUtf8();
    else
      this.advise(
        'encoding',
        `Row ${row} is not in UTF-8; name the file's encoding, as in CHARACTER SET latin1 for Windows-1252`,
      );
  }

  private adviseUtf8(): void {
    this.advise(
      'encoding',
      `The file looks like UTF-8, but is read as ${this.charset.name}; use CHARACTER SET utf8mb4`,
    );
  }

  private adviseLineEnd(found: ByteString): void {
    this.advise('line end', `The file has lines that end in ${shown(found)}; use LINES TERMINATED BY ${shown(found)}`);
  }

  private advise(cause: string, advice: string): void {
    if (this.given.has(cause)) return;
    this.given.set(cause, advice);
    this.session.warnOnly(misreadFile(advice));
  }
}
