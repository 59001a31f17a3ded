/** Functions that look into a document. */
import { wrongArguments } from '../../../core/errors/mysql-error.ts';
import { isJsonArray, isJsonObject, Json, type JsonValue, jsonChildren } from '../../../core/json/json.ts';
import { compareJson, jsonEqualityKey } from '../../../core/json/json-compare.ts';
import {
  canMatchMany,
  descendants,
  findJsonValues,
  type JsonPath,
  locationOf,
  matchJsonPath,
} from '../../../core/json/json-path.ts';
import { characterLength } from '../../../core/text/characters.ts';
import { UTF8MB4_BIN } from '../../../core/text/collations.ts';
import { jsonValueConverter } from '../../../core/types/convert.ts';
import { BIGINT, BOOLEAN, isBinaryString, isTextual, JSON_TYPE } from '../../../core/types/types.ts';
import type { Value } from '../../../core/value.ts';
import { asValue } from '../arguments.ts';
import { likeMatcher } from '../comparison/like-pattern.ts';
import { type BoundCall, NULLABLE, optional, type Reader, scalar } from '../define.ts';
import type { FunctionDefinition } from '../definition.ts';
import { asArray, asDocument, asOneOrAll, asUnicode, paths } from './operands.ts';

const ROOT: JsonPath = [];

const equal = (left: JsonValue, right: JsonValue): boolean => compareJson(left, right) === 0;

function extract(document: Json, wanted: JsonPath[]): Json | null {
  const found =
    wanted.length === 1
      ? findJsonValues(document.value, wanted[0])
      : wanted.flatMap((path) => findJsonValues(document.value, path));
  if (found.length === 0) return null;
  return new Json(wanted.length > 1 || canMatchMany(wanted[0]) ? found : found[0]);
}

/** Applies `compute` to what an optional path leads to. NULL if it leads nowhere. */
function atPath(document: Json, [path = ROOT]: JsonPath[], compute: (value: JsonValue) => Value): Value {
  const found = extract(document, [path]);
  return found === null ? null : compute(found.value);
}

function contains(target: JsonValue, candidate: JsonValue): boolean {
  if (isJsonObject(target)) {
    return (
      isJsonObject(candidate) &&
      [...candidate].every(([name, value]) => target.has(name) && contains(target.get(name) ?? null, value))
    );
  }
  if (!isJsonArray(target)) return equal(target, candidate);
  return asArray(candidate).every((wanted) => target.some((cell) => contains(cell, wanted)));
}

function overlaps(left: JsonValue, right: JsonValue): boolean {
  if (isJsonObject(left) && isJsonObject(right)) {
    return [...left].some(([name, value]) => right.has(name) && equal(value, right.get(name) ?? null));
  }
  const cells = new Set(asArray(left).map(jsonEqualityKey));
  return asArray(right).some((cell) => cells.has(jsonEqualityKey(cell)));
}

/** NULL means the default. */
const asEscape: Reader<string> = (expression, compiler) => {
  const read = asUnicode(expression, compiler);
  return () => {
    const character = read() ?? '\\';
    if (characterLength(character) > 1) throw wrongArguments('ESCAPE');
    return character;
  };
};

function search({
  args: [{ type }],
}: BoundCall): (document: Json, all: number, pattern: string, escapeCharacter: string, under: JsonPath[]) => Value {
  const collation = isTextual(type) && !isBinaryString(type) ? type.collation : UTF8MB4_BIN;
  return (document, all, pattern, escapeCharacter, under) => {
    const matches = likeMatcher(pattern, escapeCharacter, collation);
    const candidates = (under.length === 0 ? [ROOT] : under)
      .flatMap((path) => matchJsonPath(document.value, path))
      .flatMap(descendants);
    const found = [
      ...new Set(candidates.filter(({ value }) => typeof value === 'string' && matches(value)).map(locationOf)),
    ];
    if (found.length === 0) return null;
    return new Json(all === 1 && found.length > 1 ? found : found[0]);
  };
}

const lengthOf = (value: JsonValue): number =>
  isJsonArray(value) || isJsonObject(value) ? jsonChildren(value).length : 1;
const keysOf = (value: JsonValue): Json | null => (isJsonObject(value) ? new Json([...value.keys()]) : null);

export const memberOfOperator: FunctionDefinition = scalar(
  'member_of',
  [asValue, asDocument],
  BOOLEAN,
  ({ args, session }) => {
    const toJson = jsonValueConverter(args[0].type, session);
    return (value, array) => {
      const wanted = toJson(value);
      return Number(asArray(array.value).some((cell) => equal(cell, wanted)));
    };
  },
  NULLABLE,
);

export const searchFunctions: readonly FunctionDefinition[] = [
  scalar('json_extract', [asDocument, paths('many', 1)], JSON_TYPE, () => extract, NULLABLE),
  scalar(
    'json_length',
    [asDocument, paths('many', 0, 1)],
    BIGINT,
    () => (document, path) => atPath(document, path, lengthOf),
    NULLABLE,
  ),
  scalar(
    'json_keys',
    [asDocument, paths('one', 0, 1)],
    JSON_TYPE,
    () => (document, path) => atPath(document, path, keysOf),
    NULLABLE,
  ),
  scalar(
    'json_contains',
    [asDocument, asDocument, paths('one', 0, 1)],
    BOOLEAN,
    () => (target, candidate, path) => atPath(target, path, (value) => Number(contains(value, candidate.value))),
    NULLABLE,
  ),
  scalar(
    'json_contains_path',
    [asDocument, asOneOrAll, paths('many', 1)],
    BOOLEAN,
    () => (document, all, wanted) => {
      const exists = (path: JsonPath): boolean => matchJsonPath(document.value, path).length > 0;
      return Number(all === 1 ? wanted.every(exists) : wanted.some(exists));
    },
    NULLABLE,
  ),
  scalar(
    'json_overlaps',
    [asDocument, asDocument],
    BOOLEAN,
    () => (left, right) => Number(overlaps(left.value, right.value)),
    NULLABLE,
  ),
  scalar(
    'json_search',
    [asDocument, asOneOrAll, asUnicode, optional(asEscape, '\\'), paths('many', 0)],
    JSON_TYPE,
    search,
    NULLABLE,
  ),
];
