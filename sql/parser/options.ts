import type { Charset } from '../../core/text/collation.ts';

/** What changes how text is read: the client's character set, and flags of `sql_mode`. */
export interface ParseOptions {
  readonly charset: Pick<Charset, 'name' | 'fromBytes'>;
  readonly ansiQuotes: boolean;
  readonly pipesAsConcat: boolean;
  readonly noBackslashEscapes: boolean;
  readonly highNotPrecedence: boolean;
  readonly ignoreSpace: boolean;
  readonly realAsFloat: boolean;
}

export const DEFAULT_PARSE_OPTIONS: ParseOptions = {
  charset: { name: 'utf8mb4', fromBytes: (bytes) => Buffer.from(bytes, 'latin1').toString() },
  ansiQuotes: false,
  pipesAsConcat: false,
  noBackslashEscapes: false,
  highNotPrecedence: false,
  ignoreSpace: false,
  realAsFloat: false,
};
