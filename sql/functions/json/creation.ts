/** Functions that make JSON, turn it into text, or describe it. */
import { nullJsonKey } from '../../../core/errors/functions.ts';
import { incorrectArgumentType } from '../../../core/errors/json.ts';
import { invalidJsonInArgument, jsonFromBinaryString } from '../../../core/errors/values.ts';
import {
  formatJson,
  type Json,
  type JsonValue,
  jsonDepth,
  jsonObject,
  jsonTypeName,
  unquotedJson,
} from '../../../core/json/json.ts';
import { encodeJson } from '../../../core/json/json-binary.ts';
import { JsonSyntaxFault, parseJson } from '../../../core/json/json-parser.ts';
import { UTF8MB4_BIN } from '../../../core/text/collations.ts';
import { textConverter } from '../../../core/types/convert.ts';
import {
  BIGINT,
  BOOLEAN,
  displayLength,
  isBinaryString,
  isTextual,
  JSON_TYPE,
  stringTypeFor,
  varcharType,
} from '../../../core/types/types.ts';
import type { Value } from '../../../core/value.ts';
import { asValue } from '../arguments.ts';
import { type BoundCall, define, NULLABLE, scalar } from '../define.ts';
import type { FunctionDefinition } from '../definition.ts';
import { argumentPairs, asDocument, asUnicode, checkedDocument, elementReader, JSON_TEXT } from './operands.ts';

/** `\u0000` is the longest that a character becomes. */
const ESCAPE_LENGTH = 6;

/** Gives the text of the first argument, which must be a character string. */
function characterString({ name, args: [{ type }], session }: BoundCall): (value: Value) => string {
  const toText = textConverter(type, session);
  return (value) => {
    if (!isTextual(type)) throw incorrectArgumentType(1, name);
    if (isBinaryString(type)) throw jsonFromBinaryString();
    return toText(value);
  };
}

function unquote(call: BoundCall): (value: Value) => string {
  if (call.args[0].type.kind === 'json') return (value) => unquotedJson((value as Json).value);
  const toText = characterString(call);
  return (value) => {
    const text = toText(value);
    if (text.length < 2 || !text.startsWith('"') || !text.endsWith('"')) return text;
    const parsed = parseJson(text);
    if (parsed instanceof JsonSyntaxFault) throw invalidJsonInArgument(1, call.name, parsed.reason, parsed.position);
    return unquotedJson(parsed);
  };
}

function isValid({ args: [{ type }], session }: BoundCall): (value: Value) => number {
  if (!isTextual(type) || isBinaryString(type)) return () => (type.kind === 'json' ? 1 : 0);
  const toText = textConverter(type, session);
  return (value) => (parseJson(toText(value)) instanceof JsonSyntaxFault ? 0 : 1);
}

function memberName(name: string | null): string {
  if (name === null) throw nullJsonKey();
  return name;
}

export const creationFunctions: readonly FunctionDefinition[] = [
  define('json_array', [0, Infinity], ({ args }) => ({
    type: JSON_TYPE,
    nullable: true,
    compile: (compiler) => {
      const elements = args.map((argument) => elementReader(argument, compiler));
      return () => checkedDocument(elements.map((read) => read()));
    },
  })),
  define('json_object', [0, Infinity], (site) => {
    const pairs = argumentPairs(site, 0);
    if (pairs.some(([name]) => isBinaryString(name.type))) throw jsonFromBinaryString();
    return {
      type: JSON_TYPE,
      nullable: true,
      compile: (compiler) => {
        const members = pairs.map(
          ([name, value]) => [asUnicode(name, compiler), elementReader(value, compiler)] as const,
        );
        return () =>
          checkedDocument(
            jsonObject(members.map(([name, value]): [string, JsonValue] => [memberName(name()), value()])),
          );
      },
    };
  }),
  scalar(
    'json_quote',
    [asValue],
    ({ args }) => stringTypeFor(displayLength(args[0].type) * ESCAPE_LENGTH + 2, UTF8MB4_BIN),
    (call) => {
      const toText = characterString(call);
      return (value) => formatJson(toText(value));
    },
    NULLABLE,
  ),
  scalar('json_unquote', [asValue], () => JSON_TEXT, unquote, NULLABLE),
  scalar(
    'json_pretty',
    [asDocument],
    () => JSON_TEXT,
    () => (document) => formatJson(document.value, ''),
    NULLABLE,
  ),
  scalar('json_valid', [asValue], BOOLEAN, isValid, NULLABLE),
  scalar(
    'json_type',
    [asDocument],
    varcharType(17, UTF8MB4_BIN),
    () => (document) => jsonTypeName(document.value),
    NULLABLE,
  ),
  scalar('json_depth', [asDocument], BIGINT, () => (document) => jsonDepth(document.value), NULLABLE),
  scalar('json_storage_size', [asDocument], BIGINT, () => (document) => encodeJson(document.value).length, NULLABLE),
  // An update rewrites a document whole, and so never leaves free space inside it.
  scalar('json_storage_free', [asDocument], BIGINT, () => () => 0, NULLABLE),
];
