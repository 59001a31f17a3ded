import type { ConversionContext } from '../../../core/types/conversion-context.ts';
import { textConverter } from '../../../core/types/convert.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { isBinaryString } from '../../../core/types/types.ts';
import type { Value } from '../../../core/value.ts';
import type { Cell } from './api.ts';

const PRINTABLE = /^[ -~\t\n]*$/;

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
