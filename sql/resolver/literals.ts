/** Gives literals their values and types, and lifts some into parameters for the plan cache. */

import { Decimal } from '../../core/decimal/decimal.ts';
import { illegalNumber, wrongTemporalLiteral } from '../../core/errors/queries.ts';
import { invalidCharacterString, truncatedWrongValue } from '../../core/errors/values.ts';
import { INT64_MAX, toInteger, UINT64_MAX } from '../../core/integer.ts';
import { BINARY, charsetNamed, transcoder } from '../../core/text/charsets.ts';
import type { Charset, Collation } from '../../core/text/collation.ts';
import { BINARY_COLLATION, defaultCollation, SYSTEM_COLLATION } from '../../core/text/collations.ts';
import { dateTimeConverter, timeConverter } from '../../core/types/convert.ts';
import { readDecimal } from '../../core/types/number-text.ts';
import { FLOATING_SCALE, type SqlType } from '../../core/types/sql-type.ts';
import {
  BIGINT,
  BOOLEAN,
  decimalType,
  doubleType,
  integerType,
  NULL_TYPE,
  stringTypeFor,
  temporalType,
  varcharType,
} from '../../core/types/types.ts';
import type { ByteString, Value } from '../../core/value.ts';
import { defaultCoercibility } from '../functions/call.ts';
import { constant } from '../functions/constants.ts';
import { toHex } from '../functions/text/character-sets.ts';
import type { BareValue } from '../parser/ast/dml.ts';
import type * as ast from '../parser/ast/expression.ts';
import type { Session } from '../session/session.ts';
import { refusingWarnings } from '../session/strict-context.ts';
import type { Constant, Parameter } from './expression.ts';
import type { Environment } from './scope.ts';

/** Any integer of this many digits is a safe one. */
const SAFE_DIGITS = 15;
/** Leaves room for leading zeros. */
const LONGEST_INTEGER_TEXT = 80;
const LIFTED_STRING_LENGTH = 16383;
/** By the number of digits. The items of a long list share them. */
const SAFE_INTEGER_TYPES = Array.from({ length: SAFE_DIGITS + 1 }, (_, digits) =>
  integerType('bigint', false, digits + 1),
);

/** Literals are written in one character set, and take the collation of another. */
export type LiteralText = Pick<Environment, 'literalCharset' | 'literalCollation'>;

export type PlainLiteral = ast.NumberLiteral | ast.StringLiteral;

function numberConstant({ form, text }: ast.NumberLiteral, session: Session): Constant {
  if (form === 'integer' && text.length <= SAFE_DIGITS) return constant(Number(text), SAFE_INTEGER_TYPES[text.length]);
  if (form === 'integer' && text.length <= LONGEST_INTEGER_TEXT) {
    const value = toInteger(BigInt(text));
    if (value <= UINT64_MAX) return constant(value, integerType('bigint', value > INT64_MAX, text.length + 1));
  }
  if (form !== 'float') {
    const { value, reading } = readDecimal(text);
    if (reading === 'overflow') session.warn(truncatedWrongValue('DECIMAL', text));
    return constant(value, decimalType(Math.max(value.integerDigits, 1) + value.scale, value.scale));
  }
  const value = Number(text);
  if (!Number.isFinite(value)) throw illegalNumber(text);
  return constant(value, doubleType(FLOATING_SCALE, text.length));
}

function textConstant(text: string, collation: Collation): Constant {
  return constant(text, stringTypeFor(text.length, collation));
}

function introduced(bytes: ByteString, introducer: string): Constant {
  const charset = charsetNamed(introducer);
  return textConstant(charset.fromBytes(bytes), defaultCollation(charset));
}

function wellFormed(literal: Constant): Constant {
  const { charset } = literal.type.collation;
  const text = String(literal.value);
  const invalid = charset.firstInvalid(text);
  if (invalid < 0) return literal;
  throw invalidCharacterString(charset.name, toHex(charset.toBytes(text.slice(invalid, invalid + 3))));
}

function decodeLiteral(bytes: ByteString, from: Charset, to: Charset): string {
  if (from === to || from === BINARY || to === BINARY) return to.fromBytes(bytes);
  const text = from.fromBytes(bytes);
  return transcoder(from, to)?.(text) ?? text;
}

function temporalConstant({ type: kind, text }: ast.TemporalLiteral, session: Session): Constant {
  const refuse = (): never => {
    throw wrongTemporalLiteral(kind.toUpperCase(), text);
  };
  const strict = { ...refusingWarnings(session, () => true), warn: refuse };
  const from = varcharType(text.length, SYSTEM_COLLATION);
  const hasTime = /\d[ T]+\d|^\s*\d{12}/.test(text);
  if (kind !== 'time' && hasTime !== (kind === 'datetime')) refuse();
  const value = (kind === 'time' ? timeConverter : dateTimeConverter)(from, strict)(text) ?? refuse();
  const scale = kind === 'date' ? 0 : Math.min(/\.(\d*)\s*$/.exec(text)?.[1].length ?? 0, 6);
  return constant(value, temporalType(kind, scale));
}

export const sessionText = ({ variables }: Session): LiteralText => ({
  literalCharset: variables.character_set_client,
  literalCollation: variables.collation_connection,
});

export function resolveLiteral(
  literal: ast.Literal,
  session: Session,
  text: LiteralText = sessionText(session),
): Constant {
  switch (literal.kind) {
    case 'null':
      return constant(null, NULL_TYPE);
    case 'boolean':
      return constant(Number(literal.value), BOOLEAN);
    case 'number':
      return numberConstant(literal, session);
    case 'temporal':
      return temporalConstant(literal, session);
    case 'binary':
      if (literal.introducer !== null) return wellFormed(introduced(literal.bytes, literal.introducer));
      return { ...textConstant(literal.bytes, BINARY_COLLATION), bitPattern: true };
    case 'string':
      if (literal.introducer !== null) return introduced(literal.bytes, literal.introducer);
      return textConstant(
        decodeLiteral(literal.bytes, text.literalCharset, text.literalCollation.charset),
        text.literalCollation,
      );
  }
}

/**
 * The value of a literal whose type need not depend on it, or undefined for another: a long number, or a string with an
 * introducer. Such values skip the resolver, in cached plans and in long VALUES lists.
 */
export function plainValue(literal: PlainLiteral, text: LiteralText): Value | undefined {
  if (literal.kind === 'string') {
    if (literal.introducer !== null) return undefined;
    return decodeLiteral(literal.bytes, text.literalCharset, text.literalCollation.charset);
  }
  if (literal.text.length > SAFE_DIGITS) return undefined;
  if (literal.form === 'decimal') return Decimal.parse(literal.text);
  return literal.form === 'integer' ? Number(literal.text) : undefined;
}

export const bareValue = (value: BareValue, text: LiteralText): BareValue =>
  typeof value === 'number' ? value : decodeLiteral(value, text.literalCharset, text.literalCollation.charset);

/** The type that a plain value shares with all others of its kind. */
export function plainType(value: Value, text: LiteralText): SqlType {
  if (typeof value === 'string') return varcharType(LIFTED_STRING_LENGTH, text.literalCollation);
  return value instanceof Decimal ? decimalType(SAFE_DIGITS + value.scale, value.scale) : BIGINT;
}

export function hasPlainType(value: Value, type: SqlType): boolean {
  if (value instanceof Decimal) return type.kind === 'decimal' && type.scale === value.scale;
  return type.kind === (typeof value === 'string' ? 'string' : 'integer');
}

export function parameterOf(slot: number, type: SqlType): Parameter {
  return { kind: 'parameter', type, nullable: type.kind === 'null', coercibility: defaultCoercibility(type), slot };
}

/** Null if the literal must stay a constant, to which a cached plan is then pinned. */
export function liftLiteral(literal: PlainLiteral, environment: Environment): Parameter | null {
  const value = environment.liftsLiterals && literal.start >= 0 ? plainValue(literal, environment) : undefined;
  if (value === undefined) return null;
  const { resolution } = environment;
  const slot = resolution.newSlots(1);
  const type = plainType(value, environment);
  resolution.row[slot] = value;
  resolution.liftedLiterals.push({ start: literal.start, slot, type });
  return parameterOf(slot, type);
}
