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
