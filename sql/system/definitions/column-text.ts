/** The parts of a column's definition as SHOW CREATE TABLE and the catalog both write them. */

import { integerFromBytes } from '../../../core/integer.ts';
import { DateTime } from '../../../core/temporal/date-time.ts';
import type { ConversionContext } from '../../../core/types/conversion-context.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { isBinaryString, isTextual } from '../../../core/types/types.ts';
import type { ByteString } from '../../../core/value.ts';

export const hasCharset = (type: SqlType): boolean => isTextual(type) && !isBinaryString(type);

const ESCAPES = new Map([
  ["'", "''"],
  ['\\', '\\\\'],
  ['\0', '\\0'],
  ['\n', '\\n'],
  ['\r', '\\r'],
]);

/** A string in a definition, where MySQL doubles quotes instead of escaping them. */
export const quoteDefinitionText = (text: string): string =>
  `'${text.replace(/['\\\0\n\r]/g, (found) => ESCAPES.get(found) ?? found)}'`;

export const currentTimestampText = ({ scale }: SqlType): string => `CURRENT_TIMESTAMP${scale > 0 ? `(${scale})` : ''}`;

export const hexadecimalText = (bytes: ByteString): string =>
  `0x${Buffer.from(bytes, 'latin1').toString('hex').toUpperCase()}`;

/** A literal default as the session sees it, without quotes. */
export function shownDefault(type: SqlType, text: string, context: ConversionContext): string {
  if (type.kind === 'bit') return `b'${integerFromBytes(text).toString(2)}'`;
  if (type.kind !== 'timestamp') return text;
  const [year, month, day, hour, minute, second] = text.split(/\D/).map(Number);
  const fraction = text.includes('.') ? text.slice(text.indexOf('.')) : '';
  return context.timeZone.toLocal(new DateTime(year, month, day, hour, minute, second)).format(0) + fraction;
}
