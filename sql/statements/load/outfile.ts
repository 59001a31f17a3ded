/** SELECT ... INTO OUTFILE and INTO DUMPFILE. */

import { moreThanOneRow } from '../../../core/errors/queries.ts';
import type { Task } from '../../../core/fiber.ts';
import { BINARY, charsetNamed, GBK } from '../../../core/text/charsets.ts';
import type { Charset } from '../../../core/text/collation.ts';
import { textConverter } from '../../../core/types/convert-text.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { isNumeric } from '../../../core/types/types.ts';
import type { ByteString, Row, Value } from '../../../core/value.ts';
import type { Runner } from '../../executor/executable.ts';
import type { Into } from '../../parser/ast/query.ts';
import type { Outcome, ResultColumn } from '../../session/result.ts';
import { DISCARD_ROWS, NOTHING_CHANGED } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import type { Layout } from './format.ts';
import { fixedWidthOf, layoutOf } from './format.ts';
import { OutgoingFile } from './server-files.ts';

type FileTarget = Exclude<Into, { kind: 'variables' }>;
type FieldWriter = (value: Value) => ByteString;

/** With no CHARACTER SET, text is written in its column's own. */
function bytesOf(type: SqlType, wanted: Charset | null, session: Session): (value: NonNullable<Value>) => ByteString {
  const text = textConverter(type, session);
  const own = type.collation.charset;
  const charset = own === BINARY || wanted === null || wanted === BINARY ? own : wanted;
  return (value) => charset.toBytes(text(value));
}

/** Puts the escape before each byte that a reader would take for a mark. */
function escaper(layout: Layout, quoted: boolean, isGbk: boolean): (bytes: ByteString) => ByteString {
  if (layout.escape === '') return (bytes) => bytes;
  // A quote that is its own escape can escape nothing else.
  const others = layout.escape === layout.quote ? [] : [quoted ? layout.quote : layout.separator, layout.lineEnd, '\0'];
  const marks = [layout.escape, ...others].filter((mark) => mark !== '');
  const codes = marks.map((mark) => `\\x${mark.charCodeAt(0).toString(16).padStart(2, '0')}`).join('');
  const pattern = new RegExp(`${isGbk ? '[\\x81-\\xfe][\\x40-\\xfe]|' : ''}[${codes}]`, 'g');
  return (bytes) =>
    bytes.replace(pattern, (found) => (found.length > 1 ? found : layout.escape + (found === '\0' ? '0' : found)));
}

function fieldWriter(type: SqlType, layout: Layout, charset: Charset | null, session: Session): FieldWriter {
  const bytes = bytesOf(type, charset, session);
  const quote = layout.quotesTextOnly && isNumeric(type) ? '' : layout.quote;
  const escaped = escaper(layout, quote !== '', (charset ?? type.collation.charset) === GBK);
  if (layout.fixedWidth) {
    const width = fixedWidthOf(type);
    return (value) => escaped((value === null ? '' : bytes(value)).padEnd(width));
  }
  const nothing = layout.escape === '' || layout.escape === layout.quote ? 'NULL' : `${layout.escape}N`;
  return (value) => (value === null ? nothing : quote + escaped(bytes(value)) + quote);
}

function rowWriter(
  target: FileTarget,
  types: readonly SqlType[],
  session: Session,
): (values: readonly Value[]) => ByteString {
  if (target.kind === 'dumpfile') {
    const writers = types.map((type) => bytesOf(type, null, session));
    return (values) => values.map((value, at) => (value === null ? '\0' : writers[at](value))).join('');
  }
  const layout = layoutOf(target.format);
  const charset = target.format.charset === null ? null : charsetNamed(target.format.charset);
  const writers = types.map((type) => fieldWriter(type, layout, charset, session));
  return (values) =>
    layout.linePrefix +
    values.map((value, at) => writers[at](value)).join(layout.separator) +
    (layout.lineEnd || layout.separator);
}

/** Turns a query that sends its rows into one that writes them. */
export function writingFile(
  target: FileTarget,
  columns: readonly ResultColumn[],
  send: Runner,
  session: Session,
): Runner {
  const bytesOfRow = rowWriter(
    target,
    columns.map(({ type }) => type),
    session,
  );
  return function* (): Task<Outcome> {
    const file = new OutgoingFile(target.path, session);
    let affectedRows = 0;
    function row(slots: Row, firstSlot: number): null {
      if (++affectedRows > 1 && target.kind === 'dumpfile') throw moreThanOneRow();
      file.write(bytesOfRow(slots.slice(firstSlot, firstSlot + columns.length)));
      return null;
    }
    try {
      yield* send({ ...DISCARD_ROWS, row });
      file.finish();
    } catch (error) {
      file.abandon();
      throw error;
    }
    return { ...NOTHING_CHANGED, affectedRows };
  };
}
