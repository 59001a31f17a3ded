/** CAST, and the conversions that nobody writes. */
import { Decimal, MAX_DECIMAL_PRECISION, MAX_DECIMAL_SCALE } from '../../core/decimal/decimal.ts';
import { displayWidthTooLarge } from '../../core/errors/columns.ts';
import {
  castToComplement,
  precisionBelowScale,
  precisionTooBig,
  scaleTooBig,
  valueOutOfRange,
} from '../../core/errors/functions.ts';
import { outOfRangeForColumn, truncatedWrongValue } from '../../core/errors/values.ts';
import { asSigned, asUnsigned, UINT64_MAX } from '../../core/integer.ts';
import type { DateTime } from '../../core/temporal/date-time.ts';
import { clampTime, MAX_FRACTION_DIGITS, roundTime, truncateTime } from '../../core/temporal/time.ts';
import { leftCharacters } from '../../core/text/characters.ts';
import { charsetNamed } from '../../core/text/charsets.ts';
import { COERCIBILITY } from '../../core/text/coercibility.ts';
import type { Collation } from '../../core/text/collation.ts';
import { BINARY_COLLATION, binaryCollation, defaultCollation } from '../../core/text/collations.ts';
import { MAX_YEAR, MIN_YEAR } from '../../core/types/assign-number.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import {
  BLOB_BYTES,
  DATE,
  decimalType,
  FLOAT,
  isTemporal,
  isTextual,
  JSON_TYPE,
  stringTypeFor,
  temporalType,
  YEAR,
} from '../../core/types/types.ts';
import type { Integer } from '../../core/value.ts';
import type { CastType } from '../parser/ast/expression.ts';
import type { Expression } from '../resolver/expression.ts';
import type { Session } from '../session/session.ts';
import { asDateTime, asDecimal, asDouble, asJson, asTime, asType, conversionOf } from './arguments.ts';
import { bindCall } from './call.ts';
import { numericForm } from './constants.ts';
import { type BoundCall, define, NULLABLE, type Reader, scalar } from './define.ts';
import type { Compiler, Evaluator, FunctionDefinition } from './definition.ts';
import { describeArgument } from './describe.ts';
import { bigintOfWidth, COMPUTED_DOUBLE, lengthIn } from './results.ts';
import { asValidText } from './text/character-sets.ts';
import { fitsPacket } from './text/limits.ts';

const CAST = 'cast';
const CAST_INTEGER_WIDTH = 21;
const DEFAULT_PRECISION = 10;
/** FLOAT(p) is a FLOAT up to the first of these precisions, and a DOUBLE up to the second. */
const FLOAT_BITS = 24;
const DOUBLE_BITS = 53;

type Caster = (target: CastType, source: Expression, session: Session) => FunctionDefinition;

const asResultInteger: Reader<Integer> = (expression, compiler, { type }) =>
  asType(expression, compiler, type) as Evaluator<Integer>;

/** Unlike a negative integer, a negative DECIMAL does not wrap around. */
const clampedToUnsigned =
  ({ session }: BoundCall) =>
  (value: Decimal): Integer => {
    const whole = value.toInteger();
    if (whole >= 0 && whole <= UINT64_MAX) return whole;
    session.warn(truncatedWrongValue('DECIMAL', value.toString()));
    return whole < 0 ? 0 : UINT64_MAX;
  };

function toInteger({ name }: CastType, source: Expression): FunctionDefinition {
  const unsigned = name === 'unsigned';
  const reinterpret = unsigned ? asUnsigned : asSigned;
  const { type } = numericForm(source);
  const result = bigintOfWidth(CAST_INTEGER_WIDTH, unsigned);
  if (unsigned && type.kind === 'decimal') return scalar(CAST, [asDecimal], result, clampedToUnsigned);
  return scalar(CAST, [asResultInteger], result, ({ session }) => {
    if (type.kind !== 'string') return reinterpret;
    return (value) => {
      const reread = reinterpret(value);
      if (reread !== value) session.warn(castToComplement(unsigned));
      return reread;
    };
  });
}

function toDecimal(target: CastType, source: Expression): FunctionDefinition {
  const scale = target.scale ?? 0;
  const precision = target.length || (scale === 0 ? DEFAULT_PRECISION : 0);
  if (precision < scale) throw precisionBelowScale('');
  if (precision > MAX_DECIMAL_PRECISION)
    throw precisionTooBig(precision, describeArgument(source), MAX_DECIMAL_PRECISION);
  if (scale > MAX_DECIMAL_SCALE) throw scaleTooBig(scale, describeArgument(source), MAX_DECIMAL_SCALE);
  const largest = Decimal.largest(precision, scale);
  return scalar(CAST, [asDecimal], decimalType(precision, scale), ({ session }) => (value) => {
    const rounded = value.round(scale);
    if (rounded.fits(precision - scale)) return rounded;
    session.warn(outOfRangeForColumn(`cast(${describeArgument(source)} as decimal(${precision},${scale}))`, 1));
    return rounded.sign < 0 ? largest.negate() : largest;
  });
}

const toDouble = (): FunctionDefinition => scalar(CAST, [asDouble], COMPUTED_DOUBLE, () => (value) => value);

function toFloat({ length }: CastType, source: Expression): FunctionDefinition {
  if (length !== null && length > DOUBLE_BITS) throw precisionTooBig(length, 'CAST', DOUBLE_BITS);
  if (length !== null && length > FLOAT_BITS) return toDouble();
  return scalar(CAST, [asDouble], FLOAT, () => (value) => {
    const rounded = Math.fround(value);
    if (!Number.isFinite(rounded)) throw valueOutOfRange('DOUBLE', `cast(${describeArgument(source)} as float)`);
    return rounded;
  });
}

function textCollation(target: CastType, session: Session): Collation {
  if (target.name === 'binary') return BINARY_COLLATION;
  const connection = session.variables.collation_connection;
  const charset = target.charset === null ? connection.charset : charsetNamed(target.charset);
  if (target.binaryCollation) return binaryCollation(charset);
  return target.charset === null ? connection : defaultCollation(charset);
}

/** Text is cut to the length, and a binary string is also padded to it. */
function fitting(length: number, call: BoundCall): (text: string) => string | null {
  const isBinary = call.collation === BINARY_COLLATION;
  return (text) => {
    const kept = leftCharacters(text, length);
    if (kept !== text) call.session.warn(truncatedWrongValue(`${isBinary ? 'BINARY' : 'CHAR'}(${length})`, text));
    if (!isBinary) return kept;
    return fitsPacket({ ...call, name: 'cast_as_binary' }, length) ? kept.padEnd(length, '\0') : null;
  };
}

function toText(target: CastType, source: Expression, session: Session): FunctionDefinition {
  const { length } = target;
  if (length !== null && length > BLOB_BYTES.longtext) throw displayWidthTooLarge('cast as char', BLOB_BYTES.longtext);
  const collation = textCollation(target, session);
  const result = {
    type: stringTypeFor(length ?? lengthIn(source, collation), collation),
    coercibility: COERCIBILITY.implicit,
  };
  return scalar(
    CAST,
    [asValidText],
    () => result,
    (call) => (length === null ? (text): string => text : fitting(length, call)),
    NULLABLE,
  );
}

function fractionDigits({ length }: CastType): number {
  if (length !== null && length > MAX_FRACTION_DIGITS) throw precisionTooBig(length, 'CAST', MAX_FRACTION_DIGITS);
  return length ?? 0;
}

const toDate = (): FunctionDefinition => scalar(CAST, [asDateTime], DATE, () => (value) => value.date(), NULLABLE);

function toDateTime(target: CastType, _source: Expression, session: Session): FunctionDefinition {
  const scale = fractionDigits(target);
  const fit = (value: DateTime): DateTime | null =>
    session.sqlMode.timeTruncateFractional ? value.truncate(scale) : value.round(scale);
  return scalar(CAST, [asDateTime], temporalType('datetime', scale), () => fit, NULLABLE);
}

function toTime(target: CastType, _source: Expression, session: Session): FunctionDefinition {
  const scale = fractionDigits(target);
  const fit = (time: number): number =>
    session.sqlMode.timeTruncateFractional ? truncateTime(time, scale) : clampTime(roundTime(time, scale));
  return scalar(CAST, [asTime], temporalType('time', scale), () => fit, NULLABLE);
}

function toYear(_target: CastType, { type }: Expression, session: Session): FunctionDefinition {
  if (isTemporal(type)) return scalar(CAST, [asDateTime], YEAR, () => (value) => value.year, NULLABLE);
  const checked = (year: Integer): Integer | null => {
    if (year === 0 || (year >= MIN_YEAR && year <= MAX_YEAR)) return year;
    session.warn(truncatedWrongValue('YEAR', String(year)));
    return null;
  };
  return scalar(CAST, [asResultInteger], YEAR, () => checked, NULLABLE);
}

const toJson = (): FunctionDefinition => scalar(CAST, [asJson], JSON_TYPE, () => (value) => value, NULLABLE);

const CASTERS: Readonly<Record<CastType['name'], Caster>> = {
  signed: toInteger,
  unsigned: toInteger,
  decimal: toDecimal,
  float: toFloat,
  double: toDouble,
  char: toText,
  binary: toText,
  date: toDate,
  datetime: toDateTime,
  time: toTime,
  year: toYear,
  json: toJson,
};

export function castTo(expression: Expression, target: CastType, session: Session): Expression {
  return bindCall(CASTERS[target.name](target, expression, session), [expression], session);
}

/** An implicit conversion. The expression itself when its values are already held that way. */
export function coerceTo(expression: Expression, type: SqlType, session: Session): Expression {
  if (conversionOf(expression, type, session) === null) return expression;
  const coercion = define('coerce', 1, () => ({
    type,
    nullable: expression.nullable,
    coercibility: isTextual(type) ? expression.coercibility : undefined,
    compile: (compiler: Compiler): Evaluator => asType(expression, compiler, type),
  }));
  return bindCall(coercion, [expression], session);
}
