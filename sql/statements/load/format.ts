import { blobInFixedRows, wrongFieldSeparator } from '../../../core/errors/files.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { displayLength, isBlob, isTextual } from '../../../core/types/types.ts';
import type { ByteString } from '../../../core/value.ts';
import type { FileFormat } from '../../parser/ast/query.ts';

/** How rows are laid out in a file: the FIELDS and LINES clauses, with MySQL's defaults. All are bytes, and may be empty. */
export interface Layout {
  readonly separator: ByteString;
  readonly quote: ByteString;
  /** On output, only text is quoted. */
  readonly quotesTextOnly: boolean;
  readonly escape: ByteString;
  readonly linePrefix: ByteString;
  readonly lineEnd: ByteString;
  /** With neither a separator nor quotes, each field takes its column's display width. */
  readonly fixedWidth: boolean;
}

export function layoutOf(format: FileFormat): Layout {
  const separator = format.fieldsTerminatedBy ?? '\t';
  const quote = format.enclosedBy ?? '';
  const layout = {
    separator,
    quote,
    quotesTextOnly: format.optionallyEnclosed,
    escape: format.escapedBy ?? '\\',
    linePrefix: format.linesStartingBy ?? '',
    lineEnd: format.linesTerminatedBy ?? '\n',
    fixedWidth: separator === '' && quote === '',
  };
  if (quote.length > 1 || layout.escape.length > 1) throw wrongFieldSeparator();
  return layout;
}

export function fixedWidthOf(type: SqlType): number {
  if (isBlob(type)) throw blobInFixedRows();
  return displayLength(type) * (isTextual(type) ? type.collation.charset.maxBytesPerCharacter : 1);
}
