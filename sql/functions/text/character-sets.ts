/** COLLATE, CONVERT ... USING, and the functions that look at how text is encoded. */
import { wrongCollationForCharset } from '../../../core/errors/functions.ts';
import { invalidCharacterString } from '../../../core/errors/values.ts';
import { integerFromBytes, integerToBytes } from '../../../core/integer.ts';
import { characterLength, leftCharacters } from '../../../core/text/characters.ts';
import { BINARY, charsetNamed } from '../../../core/text/charsets.ts';
import { COERCIBILITY } from '../../../core/text/coercibility.ts';
import type { Collation } from '../../../core/text/collation.ts';
import { BINARY_COLLATION, collationNamed, defaultCollation } from '../../../core/text/collations.ts';
import { changeType, isNumeric, isTemporal, isTextual, stringTypeFor } from '../../../core/types/types.ts';
import type { ByteString, Integer, Value } from '../../../core/value.ts';
import type { Expression } from '../../resolver/expression.ts';
import type { Session } from '../../session/session.ts';
import { asBytes, asCount, asInteger, asText, asTextIn, converted } from '../arguments.ts';
import { isKeyword, keywordOf } from '../constants.ts';
import {
  type BoundCall,
  type CallSite,
  define,
  NULLABLE,
  optional,
  type Reader,
  type Result,
  scalar,
} from '../define.ts';
import type { Binding, Compiler, Evaluator, FunctionDefinition } from '../definition.ts';
import { bigintOfWidth, binaryText, firstByteLength, knownCount, lengthIn, systemText } from '../results.ts';
import { fitsPacket } from './limits.ts';

const NAME_LENGTH = 64;
const CHAR_BYTES = 4;
const MOST_WEIGHT_BYTES = 8;

export const toHex = (bytes: ByteString): string => Buffer.from(bytes, 'latin1').toString('hex').toUpperCase();

/** Bytes that are not text in the character set are NULL, with a warning. */
function decoded(bytes: ByteString, { charset }: Collation, session: Session): string | null {
  const text = charset.fromBytes(bytes);
  const invalid = charset.firstInvalid(text);
  if (invalid < 0) return text;
  session.warn(invalidCharacterString(charset.name, toHex(charset.toBytes(text.slice(invalid, invalid + 3)))));
  return null;
}

/** Text in the call's collation, for an explicit conversion. */
export const asValidText: Reader<string> = (expression, compiler, { collation, session }) =>
  expression.type.kind === 'string' && expression.type.collation.charset === BINARY
    ? converted(expression, compiler, (bytes) => decoded(bytes as ByteString, collation, session))
    : asTextIn(expression, compiler, collation);

function bindCollate({ args: [value, name] }: CallSite): Binding {
  const collation = collationNamed(keywordOf(name));
  const { charset } = value.type.collation;
  const holdsText = isTextual(value.type) || value.type.kind === 'json' || value.type.kind === 'null';
  if (holdsText && charset !== collation.charset) throw wrongCollationForCharset(collation.name, charset.name);
  return {
    type:
      value.type.kind === 'string'
        ? changeType(value.type, { collation })
        : stringTypeFor(lengthIn(value, collation), collation),
    nullable: value.nullable,
    coercibility: COERCIBILITY.explicit,
    compile: (compiler: Compiler): Evaluator => asTextIn(value, compiler, collation),
  };
}

function convertedResult({ args: [value, name] }: CallSite): Result {
  const collation = defaultCollation(charsetNamed(keywordOf(name)));
  return { type: stringTypeFor(lengthIn(value, collation), collation), coercibility: COERCIBILITY.implicit };
}

/** The code's lowest four bytes, without leading zeros. */
const codeToBytes = (code: Integer): ByteString => integerToBytes(code, CHAR_BYTES).replace(/^\0{1,3}/, '');

/** The last argument may name a character set. NULL codes are skipped. */
function bindChar({ args, session }: CallSite): Binding {
  const using = isKeyword(args[args.length - 1]);
  const codes = using ? args.slice(0, -1) : args;
  const collation = using ? defaultCollation(charsetNamed(keywordOf(args[codes.length]))) : BINARY_COLLATION;
  const compile = (compiler: Compiler): Evaluator => {
    const readers = codes.map((code) => asInteger(code, compiler));
    return () => {
      const present = readers.map((read) => read()).filter((code) => code !== null);
      return decoded(present.map(codeToBytes).join(''), collation, session);
    };
  };
  return { type: stringTypeFor(codes.length * CHAR_BYTES, collation), nullable: true, compile };
}

/** A function of its argument's type alone. */
const aboutType = (name: string, result: Result, answer: (argument: Expression) => Value): FunctionDefinition =>
  define(name, 1, ({ args }) => {
    const value = answer(args[0]);
    return { ...result, nullable: false, compile: (): Evaluator => () => value };
  });

function weigher(call: BoundCall): (text: string, form?: string, length?: number) => ByteString | null {
  const { type } = call.args[0];
  const { collation } = type;
  return (text, form, length = 0) => {
    if (!fitsPacket(call, Math.max(length, text.length * 2))) return null;
    if (form === 'binary') return collation.charset.toBytes(text).slice(0, length).padEnd(length, '\0');
    if (!isTextual(type)) return null;
    if (form === undefined) return collation.weightString(text);
    const kept = leftCharacters(text, length);
    return collation.weightString(collation.padsSpace ? kept + ' '.repeat(length - characterLength(kept)) : kept);
  };
}

const weightType = binaryText((site) => (knownCount(site, 2) ?? firstByteLength(site)) * MOST_WEIGHT_BYTES);

export const characterSetOperators: readonly FunctionDefinition[] = [
  define('collate', 2, bindCollate),
  scalar('convert_using', [asValidText, asText], convertedResult, () => (text) => text, NULLABLE),
];

export const characterSetFunctions: readonly FunctionDefinition[] = [
  define('char', [1, Infinity], bindChar),
  aboutType('charset', systemText(NAME_LENGTH)(), ({ type }) => type.collation.charset.name),
  aboutType('collation', systemText(NAME_LENGTH)(), ({ type }) => type.collation.name),
  aboutType('coercibility', { type: bigintOfWidth(10) }, ({ type, coercibility }) =>
    isNumeric(type) || isTemporal(type) ? COERCIBILITY.numeric : coercibility,
  ),
  scalar('ascii', [asBytes], bigintOfWidth(3), () => (bytes) => bytes.charCodeAt(0) || 0),
  scalar('ord', [asText], bigintOfWidth(21), ({ args }) => {
    const { charset } = args[0].type.collation;
    return (text) => integerFromBytes(charset.toBytes(leftCharacters(text, 1)));
  }),
  scalar('weight_string', [asText, optional(asText), optional(asCount)], weightType, weigher, NULLABLE),
];
