/**
 * Conversions between types. Each factory looks at the types once, and returns a function for values that are not null.
 * These are the conversions of expressions, which warn and carry on; storing into a column is in assign.ts.
 */
import type { Value } from '../value.ts';
import type { ConversionContext } from './conversion-context.ts';
import { jsonConverter } from './convert-json.ts';
import { decimalConverter, doubleConverter, holdsInteger, identity, integerConverter } from './convert-number.ts';
import { dateTimeConverter, timeConverter } from './convert-temporal.ts';
import { type Converter, textConverter } from './convert-text.ts';
import type { SqlType } from './sql-type.ts';
import { hasDate } from './types.ts';

export { jsonConverter, jsonValueConverter } from './convert-json.ts';
export { decimalConverter, doubleConverter, integerConverter, truthConverter } from './convert-number.ts';
export { dateTimeConverter, timeConverter } from './convert-temporal.ts';
export { type Converter, textConverter } from './convert-text.ts';

/** Changes how a value is held, to a type that common-type.ts chose. It neither rounds nor cuts to `to`'s size. */
export function converter(from: SqlType, to: SqlType, context: ConversionContext): Converter<Value> {
  if (to.kind === 'string') return textConverter(from, context, to.collation);
  if (from.kind === to.kind || from.kind === 'null') return identity;
  if (holdsInteger(to)) return integerConverter(from, context, to.unsigned);
  if (to.kind === 'decimal') return decimalConverter(from, context);
  if (to.kind === 'double') return doubleConverter(from, context);
  if (to.kind === 'time') return timeConverter(from, context);
  if (to.kind === 'json') return jsonConverter(from, context);
  if (!hasDate(to)) return identity;
  const toDateTime = dateTimeConverter(from, context, true);
  if (to.kind === 'datetime') return toDateTime;
  return (value) => {
    const local = toDateTime(value);
    if (local === null) return null;
    return to.kind === 'date' ? local.date() : context.timeZone.toUtc(local);
  };
}

/** Whether `converter` would leave every value as it is, so that a caller can skip it. */
export function isHeldAlike(from: SqlType, to: SqlType): boolean {
  if (to.kind === 'string') return from.kind === 'string' && from.collation.charset === to.collation.charset;
  return (
    from.kind === to.kind ||
    (holdsInteger(from) && holdsInteger(to)) ||
    (from.kind === 'date' && to.kind === 'datetime')
  );
}
