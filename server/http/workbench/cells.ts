/** Values as the text that the page shows. */
import { TimeZone } from '../../../core/temporal/time-zone.ts';
import type { ConversionContext } from '../../../core/types/conversion-context.ts';
import { textConverter } from '../../../core/types/convert.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { BIGINT_UNSIGNED, isBinaryString } from '../../../core/types/types.ts';
import type { Value } from '../../../core/value.ts';
import type { Table } from '../../../engine/handler.ts';
import type { FieldDescription } from '../../../engine/storage-admin.ts';
import type { Instance } from '../../../sql/session/instance.ts';
import type { Cell } from './api.ts';

const PRINTABLE = /^[ -~\t\n]*$/;
const LONGEST_FIELD = 200;

/** Makes values of one type into text, cut at `longest` characters. Bytes that are not text become hexadecimal. */
export function cellWriter(type: SqlType, context: ConversionContext, longest: number): (value: Value) => Cell {
  const toText = textConverter(type, context);
  const isBytes = type.kind === 'bit' || isBinaryString(type);
  return (value) => {
    if (value === null) return null;
    const whole = toText(value);
    const start = whole.slice(0, longest);
    const asHex = isBytes && (type.kind === 'bit' || !PRINTABLE.test(start));
    const text = asHex ? `0x${Buffer.from(start, 'latin1').toString('hex').toUpperCase()}` : start;
    // A slice would keep the whole value alive, so it is copied.
    return whole.length > longest ? Buffer.from(`${text}…`).toString() : text;
  };
}

/** A record's fields are shown as they are stored, so a TIMESTAMP is in UTC. */
export function fieldWriter(instance: Instance, { definition }: Table): (field: FieldDescription) => Cell {
  const context = {
    sqlMode: instance.globals.sql_mode,
    timeZone: TimeZone.UTC,
    statementTime: 0,
    abortsOnWarning: false,
    rowNumber: 1,
    warn(): void {},
    note(): void {},
  };
  const types = [...definition.columns.map(({ type }) => type), BIGINT_UNSIGNED];
  const writers = types.map((type) => cellWriter(type, context, LONGEST_FIELD));
  return ({ column, value, external }) =>
    external ? `${writers[column](value) ?? ''} (on overflow pages)`.trim() : writers[column](value);
}
