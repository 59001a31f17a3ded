/** Conversions to JSON. */
import type { Decimal } from '../decimal/decimal.ts';
import { invalidJsonInArgument, jsonFromBinaryString } from '../errors/values.ts';
import { FIELD_TYPE, Json, JsonOpaque, JsonTemporal, type JsonValue } from '../json/json.ts';
import { JsonSyntaxFault, parseJson } from '../json/json-parser.ts';
import type { DateTime } from '../temporal/date-time.ts';
import type { Integer } from '../value.ts';
import type { ConversionContext } from './conversion-context.ts';
import { identity } from './convert-number.ts';
import { type Converter, textConverter } from './convert-text.ts';
import type { SqlType } from './sql-type.ts';
import { BOOLEAN, isBinaryString, isBlob, isTextual } from './types.ts';

/** A value as a part of a document, as JSON_ARRAY takes it: a string stays a string, and a condition is a boolean. */
export function jsonValueConverter(from: SqlType, context: ConversionContext): Converter<JsonValue> {
  const { kind } = from;
  if (kind === 'json') return (value) => (value as Json).value;
  if (from === BOOLEAN) return (value) => value !== 0;
  if (kind === 'integer' || kind === 'year') return (value) => BigInt(value as Integer);
  if (kind === 'decimal') return (value) => (value as Decimal).round(from.scale);
  if (kind === 'double') return identity;
  if (kind === 'timestamp') return (value) => new JsonTemporal(kind, context.timeZone.toLocal(value as DateTime));
  if (kind === 'date' || kind === 'datetime' || kind === 'time')
    return (value) => new JsonTemporal(kind, value as DateTime | number);
  const toText = textConverter(from, context);
  if (kind === 'bit') return (value) => new JsonOpaque(FIELD_TYPE.bit, toText(value));
  if (!isBinaryString(from)) return toText;
  const fieldType = isBlob(from) ? FIELD_TYPE.blob : FIELD_TYPE.varchar;
  return (value) => new JsonOpaque(fieldType, toText(value));
}

/** A value as a whole document, as CAST takes it: a string is parsed. Errors name a function and its argument. */
export function jsonConverter(
  from: SqlType,
  context: ConversionContext,
  name = 'cast_as_json',
  argument = 1,
): Converter<Json> {
  if (from.kind === 'json') return identity;
  const convert = jsonValueConverter(from, context);
  if (!isTextual(from)) return (value) => new Json(convert(value));
  return (value) => {
    const text = convert(value);
    if (typeof text !== 'string') throw jsonFromBinaryString();
    const parsed = parseJson(text);
    if (parsed instanceof JsonSyntaxFault) throw invalidJsonInArgument(argument, name, parsed.reason, parsed.position);
    return new Json(parsed);
  };
}
