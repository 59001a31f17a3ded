/** How date and time functions read their arguments. */
import { incorrectValue } from '../../../core/errors/values.ts';
import type { DateTime } from '../../../core/temporal/date-time.ts';
import { readDateTime, readTime } from '../../../core/temporal/read-temporal.ts';
import { MAX_FRACTION_DIGITS } from '../../../core/temporal/time.ts';
import { quietly } from '../../../core/types/conversion-context.ts';
import { type Converter, dateTimeConverter, textConverter, timeConverter } from '../../../core/types/convert.ts';
import { timeReader } from '../../../core/types/convert-temporal.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { hasDate, isTemporal, isTextual } from '../../../core/types/types.ts';
import type { Expression } from '../../resolver/expression.ts';
import type { Session } from '../../session/session.ts';
import { asDateTime, asText, asTime, converted } from '../arguments.ts';
import { knownValue } from '../constants.ts';
import type { Compiler, Evaluator } from '../definition.ts';

/** Gives only dates that can be counted from: null for one with a zero month or day. */
export function calendarDateConverter(from: SqlType, session: Session): Converter<DateTime | null> {
  const convert = dateTimeConverter(from, session);
  const toText = textConverter(from, session);
  return (value) => {
    const date = convert(value);
    if (date === null || !date.hasZeroPart()) return date;
    if (!isTemporal(from)) session.warn(incorrectValue('datetime', toText(value)));
    return null;
  };
}

export const asCalendarDate = (expression: Expression, compiler: Compiler): Evaluator<DateTime> =>
  converted(expression, compiler, calendarDateConverter(expression.type, compiler.session));

/** A date with a time if the argument is or spells one, and otherwise a time. */
export function asTimeOrDateTime(expression: Expression, compiler: Compiler): Evaluator<DateTime | number> {
  const { type } = expression;
  if (isTemporal(type)) return hasDate(type) ? asDateTime(expression, compiler) : asTime(expression, compiler);
  const read = timeReader(type, quietly(compiler.session));
  const toTime = timeConverter(type, compiler.session);
  return converted<DateTime | number>(expression, compiler, (value) => read(value)?.dateTime ?? toTime(value));
}

/** Digits after the point of a number of seconds. */
export function secondsScale({ type }: Expression): number {
  return isTextual(type) || type.kind === 'json' ? MAX_FRACTION_DIGITS : Math.min(type.scale, MAX_FRACTION_DIGITS);
}

/** The digits of a second's fraction in an argument. Those of a constant string are counted. */
export function fractionScale(expression: Expression, readAs: 'time' | 'datetime', session: Session): number {
  const text = isTextual(expression.type) ? knownValue(expression, asText, session) : undefined;
  if (typeof text !== 'string') return secondsScale(expression);
  return (readAs === 'time' ? readTime(text) : readDateTime(text))?.scale ?? MAX_FRACTION_DIGITS;
}
