/**
 * Reads an argument as the kind of value that a function wants. One that is already held that way costs nothing more,
 * and one that is fixed for the execution is converted only once.
 */

import type { Decimal } from '../../core/decimal/decimal.ts';
import { impossibleConversion } from '../../core/errors/functions.ts';
import { Json } from '../../core/json/json.ts';
import { DateTime } from '../../core/temporal/date-time.ts';
import { BINARY, UTF8MB4 } from '../../core/text/charsets.ts';
import type { Collation } from '../../core/text/collation.ts';
import { BINARY_COLLATION } from '../../core/text/collations.ts';
import {
  converter,
  dateTimeConverter,
  decimalConverter,
  doubleConverter,
  integerConverter,
  isHeldAlike,
  jsonConverter,
  jsonValueConverter,
  textConverter,
  timeConverter,
  truthConverter,
} from '../../core/types/convert.ts';
import { holdsInteger, yearConverter } from '../../core/types/convert-number.ts';
import { comparedDateTime } from '../../core/types/convert-temporal.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import { BOOLEAN, isNumeric, isTemporal, varcharType } from '../../core/types/types.ts';
import type { ByteString, Integer, Value } from '../../core/value.ts';
import type { Expression } from '../resolver/expression.ts';
import { isFixedPerExecution, mayWait } from '../resolver/walk.ts';
import type { Session } from '../session/session.ts';
import { numericForm } from './constants.ts';
import type { Compiler, Evaluator } from './definition.ts';

export type Present = Exclude<Value, null>;
export type Conversion<T extends Value = Value> = (value: Present) => T | null;

/** Whether its value can be computed once for an execution, wherever it is first needed. */
export const isFixed = (expression: Expression): boolean => isFixedPerExecution(expression) && !mayWait(expression);

export function converted<T extends Value>(
  expression: Expression,
  compiler: Compiler,
  convert: Conversion<T>,
): Evaluator<T> {
  const slot = compiler.slotOf(expression);
  const { row } = compiler;
  const read = compiler.value(expression);
  const evaluate: Evaluator<T> = () => {
    const value = slot === undefined ? read() : row[slot];
    return value === null ? null : convert(value);
  };
  return isFixed(expression) ? compiler.perExecution(evaluate) : evaluate;
}

/** Integers narrower than BIGINT are always numbers. */
const holdsDouble = ({ kind, name }: SqlType): boolean =>
  kind === 'double' || (kind === 'integer' && name !== 'bigint');

const holdsCharacters = (type: SqlType): boolean => type.kind === 'string' && type.collation.charset !== BINARY;

function holdsText(type: SqlType, { charset }: Collation): boolean {
  const own = type.collation.charset;
  return type.kind === 'string' && (own === charset || (charset === UTF8MB4 && own !== BINARY));
}

function isHeldAs(from: SqlType, to: SqlType): boolean {
  if (from.kind === 'null' || to.kind === 'null') return true;
  if (to.kind === 'double') return holdsDouble(from);
  if (to.kind === 'year') return from.kind === 'year';
  return to.kind === 'string' ? holdsText(from, to.collation) : isHeldAlike(from, to);
}

/**
 * An implicit conversion; null when nothing need be done. Unlike a CAST, it makes text a JSON string, and what is no
 * date the zero date.
 */
export function conversionBetween(from: SqlType, to: SqlType, session: Session): Conversion | null {
  if (isHeldAs(from, to)) return null;
  if (to.kind === 'year') return yearConverter(from, session);
  if (to.kind === 'datetime') return comparedDateTime(from, session);
  if (isTemporal(to)) {
    const convert = converter(from, to, session);
    const zero = to.kind === 'time' ? 0 : DateTime.ZERO;
    return (value) => convert(value) ?? zero;
  }
  if (to.kind !== 'json') return converter(from, to, session);
  const toJsonValue = jsonValueConverter(from, session);
  return (value) => new Json(toJsonValue(value));
}

/** A character that the other set lacks would become `?`, and match one. Constants are checked with their collations. */
function lossless(convert: Conversion, from: Collation, to: Collation): Conversion {
  return (text) => {
    if (to.charset.firstInvalid(text as string) >= 0) throw impossibleConversion(from.name, to.name);
    return convert(text);
  };
}

/** The expression as it is read where a value of `type` is wanted. */
export const formFor = (expression: Expression, type: SqlType): Expression =>
  isNumeric(type) ? numericForm(expression) : expression;

/** What turns the expression's own values into `type`'s; null when nothing need be done. */
export function conversionOf(expression: Expression, type: SqlType, session: Session): Conversion | null {
  const source = formFor(expression, type);
  const convert = conversionBetween(source.type, type, session);
  if (convert !== null && source.kind === 'parameter' && holdsCharacters(source.type) && holdsCharacters(type)) {
    return lossless(convert, source.type.collation, type.collation);
  }
  if (source === expression || source.kind !== 'constant') return convert;
  // A bit pattern is held as a string: its number stands in for whatever is passed.
  const number = source.value as Integer;
  return () => (convert === null ? number : convert(number));
}

export function asType(expression: Expression, compiler: Compiler, type: SqlType): Evaluator {
  const convert = conversionOf(expression, type, compiler.session);
  return convert === null ? compiler.value(expression) : converted(expression, compiler, convert);
}

function reader<T extends Value>(
  isHeld: (type: SqlType) => boolean,
  converterFrom: (type: SqlType, session: Session) => Conversion<T>,
  formOf: (expression: Expression) => Expression = (expression): Expression => expression,
): (expression: Expression, compiler: Compiler) => Evaluator<T> {
  return (expression, compiler) => {
    const source = formOf(expression);
    if (source.type.kind === 'null' || isHeld(source.type)) return compiler.value(source) as Evaluator<T>;
    return converted(source, compiler, converterFrom(source.type, compiler.session));
  };
}

function toTruth(type: SqlType, session: Session): Conversion<number> {
  const isTrue = truthConverter(type, session);
  return (value) => (isTrue(value) ? 1 : 0);
}

export const asValue = (expression: Expression, compiler: Compiler): Evaluator => compiler.value(expression);
export const asInteger = reader<Integer>(holdsInteger, integerConverter, numericForm);
export const asDouble = reader<number>(holdsDouble, doubleConverter, numericForm);
export const asDecimal = reader<Decimal>(({ kind }) => kind === 'decimal', decimalConverter, numericForm);
/** 1, 0 or null. */
export const asTruth = reader<number>((type) => type === BOOLEAN, toTruth, numericForm);
/** In the argument's own character set. */
export const asText = reader<string>(({ kind }) => kind === 'string', textConverter);
export const asDateTime = reader<DateTime>(({ kind }) => kind === 'datetime' || kind === 'date', dateTimeConverter);
export const asTime = reader<number>(({ kind }) => kind === 'time', timeConverter);
export const asJson = reader<Json>(({ kind }) => kind === 'json', jsonConverter);

/** A position, a length or a count: an integer of which only the size matters once it is past 2^53. */
export function asCount(expression: Expression, compiler: Compiler): Evaluator<number> {
  const read = asInteger(expression, compiler);
  return () => {
    const value = read();
    return typeof value === 'bigint' ? Number(value) : value;
  };
}

export function asTextIn(expression: Expression, compiler: Compiler, collation: Collation): Evaluator<string> {
  const { type } = expression;
  if (type.kind === 'null' || holdsText(type, collation)) return compiler.value(expression) as Evaluator<string>;
  return converted(expression, compiler, textConverter(type, compiler.session, collation));
}

/** Text that is converted only because it meets text of another collation. */
export const asOperandText = (expression: Expression, compiler: Compiler, collation: Collation): Evaluator<string> =>
  asType(expression, compiler, varcharType(0, collation)) as Evaluator<string>;

/** The argument's text, encoded in its own character set. */
export const asBytes = (expression: Expression, compiler: Compiler): Evaluator<ByteString> =>
  asTextIn(expression, compiler, BINARY_COLLATION);
