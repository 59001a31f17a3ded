import type { FileFormat } from '../ast/query.ts';
import type { Reader } from '../reader.ts';
import { acceptCharsetKeyword, charsetName } from './common.ts';

/** The CHARACTER SET, FIELDS and LINES clauses. */
export function parseFileFormat(reader: Reader): FileFormat {
  const format: { -readonly [Key in keyof FileFormat]: FileFormat[Key] } = {
    charset: acceptCharsetKeyword(reader) ? charsetName(reader) : null,
    fieldsTerminatedBy: null,
    enclosedBy: null,
    optionallyEnclosed: false,
    escapedBy: null,
    linesStartingBy: null,
    linesTerminatedBy: null,
  };
  if (reader.accept('fields') || reader.accept('columns')) {
    do {
      if (reader.acceptAll('terminated', 'by')) format.fieldsTerminatedBy = reader.bytes();
      else if (reader.acceptAll('escaped', 'by')) format.escapedBy = reader.bytes();
      else {
        format.optionallyEnclosed = reader.accept('optionally');
        reader.expectAll('enclosed', 'by');
        format.enclosedBy = reader.bytes();
      }
    } while (['terminated', 'escaped', 'optionally', 'enclosed'].includes(reader.token));
  }
  if (reader.accept('lines')) {
    do {
      const part = reader.expectOneOf('starting', 'terminated');
      reader.expect('by');
      format[part === 'starting' ? 'linesStartingBy' : 'linesTerminatedBy'] = reader.bytes();
    } while (reader.is('starting') || reader.is('terminated'));
  }
  return format;
}
