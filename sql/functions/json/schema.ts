/** JSON Schema, draft 4. As in MySQL, a keyword whose own value is malformed is ignored, and so is `format`. */
import { jsonObjectRequired } from '../../../core/errors/json.ts';
import { notSupported } from '../../../core/errors/mysql-error.ts';
import { jsonTooDeep } from '../../../core/errors/values.ts';
import {
  isJsonArray,
  isJsonObject,
  Json,
  type JsonArray,
  type JsonObject,
  type JsonValue,
  jsonObject,
  MAX_JSON_DEPTH,
} from '../../../core/json/json.ts';
import { compareJson, isJsonNumber, jsonEqualityKey, jsonNumberToDecimal } from '../../../core/json/json-compare.ts';
import { characterLength } from '../../../core/text/characters.ts';
import { BOOLEAN, JSON_TYPE } from '../../../core/types/types.ts';
import { NULLABLE, scalar } from '../define.ts';
import type { FunctionDefinition } from '../definition.ts';
import { loadRe2 } from '../text/regular-expressions.ts';
import { asDocument } from './operands.ts';

/** A value, and the JSON pointer to it. */
interface Located {
  readonly value: JsonValue;
  readonly location: string;
}

interface Failure {
  readonly keyword: string;
  readonly schemaLocation: string;
  readonly documentLocation: string;
}

/** False when the keyword itself fails; a Failure when a schema below it does. */
type Rule = (rule: Located, subject: Located, schema: JsonObject, validator: Validator) => boolean | Failure;

/** `$ref` can go round in a circle without moving down the document. */
const MAX_NESTING = 4 * MAX_JSON_DEPTH;

function childOf({ value, location }: Located, key: string | number): Located {
  let child: JsonValue | undefined;
  if (isJsonArray(value)) child = value[Number(key)];
  else if (isJsonObject(value)) child = value.get(String(key));
  return {
    value: child ?? null,
    location: `${location}/${encodeURI(String(key).replaceAll('~', '~0').replaceAll('/', '~1'))}`,
  };
}

const cellsOf = (value: JsonValue): JsonArray => (isJsonArray(value) ? value : []);
const namesOf = (value: JsonValue | undefined): string[] =>
  value !== undefined && isJsonObject(value) ? [...value.keys()] : [];
const has = (value: JsonValue | undefined, name: JsonValue): boolean =>
  value !== undefined && isJsonObject(value) && typeof name === 'string' && value.has(name);

function schemaTypesOf(value: JsonValue): readonly JsonValue[] {
  if (value === null) return ['null'];
  if (isJsonNumber(value)) return typeof value === 'bigint' ? ['integer', 'number'] : ['number'];
  if (typeof value === 'boolean') return ['boolean'];
  if (isJsonArray(value)) return ['array'];
  return [isJsonObject(value) ? 'object' : 'string'];
}

/** `direction` is 1 for a lower limit, and -1 for an upper. */
const numberLimit =
  (direction: number, exclusive: string): Rule =>
  (rule, { value }, schema) =>
    !isJsonNumber(value) ||
    !isJsonNumber(rule.value) ||
    direction * compareJson(value, rule.value) >= (schema.get(exclusive) === true ? 1 : 0);

const sizeLimit =
  (direction: number, size: (value: JsonValue) => number | null): Rule =>
  (rule, { value }) =>
    typeof rule.value !== 'bigint' || direction * ((size(value) ?? Number(rule.value)) - Number(rule.value)) >= 0;

const stringSize = (value: JsonValue): number | null => (typeof value === 'string' ? characterLength(value) : null);
const arraySize = (value: JsonValue): number | null => (isJsonArray(value) ? value.length : null);
const objectSize = (value: JsonValue): number | null => (isJsonObject(value) ? value.size : null);

const combination =
  (isMet: (passed: number, total: number) => boolean): Rule =>
  (rule, subject, _, validator) => {
    const passed = cellsOf(rule.value).filter((_, index) => validator.check(childOf(rule, index), subject) === true);
    return !isJsonArray(rule.value) || isMet(passed.length, rule.value.length);
  };

/** The first outcome that is not a success. */
function all<T>(items: readonly T[], check: (item: T) => boolean | Failure): boolean | Failure {
  for (const item of items) {
    const outcome = check(item);
    if (outcome !== true) return outcome;
  }
  return true;
}

const indexesOf = (value: JsonValue): number[] => [...cellsOf(value).keys()];

const RULES: Record<string, Rule> = {
  $ref: ({ value }, subject, _, validator) => typeof value !== 'string' || validator.checkReference(value, subject),
  type: (rule, { value }) =>
    schemaTypesOf(value).some((type) => type === rule.value || cellsOf(rule.value).includes(type)),
  minimum: numberLimit(1, 'exclusiveMinimum'),
  maximum: numberLimit(-1, 'exclusiveMaximum'),
  multipleOf: (rule, { value }) => {
    if (!isJsonNumber(value) || !isJsonNumber(rule.value)) return true;
    const divisor = jsonNumberToDecimal(rule.value);
    return divisor.sign <= 0 || jsonNumberToDecimal(value).remainder(divisor).isZero();
  },
  minLength: sizeLimit(1, stringSize),
  maxLength: sizeLimit(-1, stringSize),
  pattern: (rule, { value }, _, validator) =>
    typeof value !== 'string' || typeof rule.value !== 'string' || (validator.matches(rule.value, value) ?? true),
  items: (rule, subject, _, validator) =>
    all(indexesOf(subject.value), (index) =>
      validator.check(isJsonArray(rule.value) ? childOf(rule, index) : rule, childOf(subject, index)),
    ),
  additionalItems: (rule, subject, schema, validator) => {
    const listed = arraySize(schema.get('items') ?? null) ?? Infinity;
    return all(
      indexesOf(subject.value).slice(listed),
      (index) => rule.value !== false && validator.check(rule, childOf(subject, index)),
    );
  },
  minItems: sizeLimit(1, arraySize),
  maxItems: sizeLimit(-1, arraySize),
  uniqueItems: (rule, { value }) =>
    rule.value !== true || new Set(cellsOf(value).map(jsonEqualityKey)).size === cellsOf(value).length,
  properties: (rule, subject, _, validator) =>
    all(namesOf(subject.value), (name) => validator.check(childOf(rule, name), childOf(subject, name))),
  patternProperties: (rule, subject, _, validator) =>
    all(namesOf(rule.value), (pattern) =>
      all(
        namesOf(subject.value),
        (name) => !validator.matches(pattern, name) || validator.check(childOf(rule, pattern), childOf(subject, name)),
      ),
    ),
  additionalProperties: (rule, subject, schema, validator) =>
    all(namesOf(subject.value), (name) => {
      const patterns = namesOf(schema.get('patternProperties'));
      if (has(schema.get('properties'), name) || patterns.some((pattern) => validator.matches(pattern, name)))
        return true;
      return rule.value !== false && validator.check(rule, childOf(subject, name));
    }),
  required: (rule, { value }) => !isJsonObject(value) || cellsOf(rule.value).every((name) => has(value, name)),
  minProperties: sizeLimit(1, objectSize),
  maxProperties: sizeLimit(-1, objectSize),
  dependencies: (rule, subject, _, validator) =>
    namesOf(subject.value).every((name) => {
      const needs = childOf(rule, name);
      return (
        cellsOf(needs.value).every((other) => has(subject.value, other)) && validator.check(needs, subject) === true
      );
    }),
  enum: (rule, { value }) =>
    !isJsonArray(rule.value) || rule.value.some((allowed) => compareJson(allowed, value) === 0),
  allOf: combination((passed, total) => passed === total),
  anyOf: combination((passed) => passed > 0),
  oneOf: combination((passed) => passed === 1),
  not: (rule, subject, _, validator) => !isJsonObject(rule.value) || validator.check(rule, subject) !== true,
};

class Validator {
  private readonly root: Located;
  private readonly patterns = new Map<string, ((text: string) => boolean) | null>();
  /** References can reach one schema by exponentially many ways. */
  private readonly referred = new Map<string, true | Failure>();
  private nesting = 0;

  constructor(schema: JsonObject) {
    this.root = { value: schema, location: '#' };
  }

  validate(document: JsonValue): true | Failure {
    this.nesting = 0;
    this.referred.clear();
    return this.check(this.root, { value: document, location: '#' });
  }

  check(schema: Located, subject: Located): true | Failure {
    if (!isJsonObject(schema.value)) return true;
    if (++this.nesting > MAX_NESTING) throw jsonTooDeep();
    let outcome: true | Failure = true;
    for (const [keyword, rule] of Object.entries(RULES)) {
      if (outcome !== true || !schema.value.has(keyword)) continue;
      outcome = rule(childOf(schema, keyword), subject, schema.value, this) || {
        keyword,
        schemaLocation: schema.location,
        documentLocation: subject.location,
      };
    }
    this.nesting--;
    return outcome;
  }

  checkReference(reference: string, subject: Located): true | Failure {
    const key = `${subject.location} ${reference}`;
    const outcome = this.referred.get(key) ?? this.check(this.resolve(reference), subject);
    this.referred.set(key, outcome);
    return outcome;
  }

  private resolve(reference: string): Located {
    if (!reference.startsWith('#')) throw notSupported('references in JSON Schema');
    const keys = reference.split('/').slice(1);
    return keys.reduce((parent, key) => childOf(parent, key.replaceAll('~1', '/').replaceAll('~0', '~')), this.root);
  }

  /** Undefined for a malformed pattern. */
  matches(pattern: string, text: string): boolean | undefined {
    if (!this.patterns.has(pattern)) this.patterns.set(pattern, compilePattern(pattern));
    return this.patterns.get(pattern)?.(text);
  }
}

function compilePattern(pattern: string): ((text: string) => boolean) | null {
  const { RE2JS } = loadRe2();
  try {
    const compiled = RE2JS.compile(pattern);
    return (text) => compiled.matcher(text).find();
  } catch {
    return null;
  }
}

/** Keeps the validator while rows bring the same schema. */
function validating<T>(name: string, describe: (outcome: true | Failure) => T): (schema: Json, document: Json) => T {
  let known: { readonly schema: Json; readonly validator: Validator } | undefined;
  return (schema, document) => {
    if (!isJsonObject(schema.value)) throw jsonObjectRequired(1, name);
    if (known?.schema !== schema) known = { schema, validator: new Validator(schema.value) };
    return describe(known.validator.validate(document.value));
  };
}

function report(outcome: true | Failure): Json {
  if (outcome === true) return new Json(jsonObject([['valid', true]]));
  const { keyword, schemaLocation, documentLocation } = outcome;
  const reason = `The JSON document location '${documentLocation}' failed requirement '${keyword}' at JSON Schema location '${schemaLocation}'`;
  return new Json(
    jsonObject([
      ['valid', false],
      ['reason', reason],
      ['schema-location', schemaLocation],
      ['document-location', documentLocation],
      ['schema-failed-keyword', keyword],
    ]),
  );
}

export const schemaFunctions: readonly FunctionDefinition[] = [
  scalar(
    'json_schema_valid',
    [asDocument, asDocument],
    BOOLEAN,
    ({ name }) => validating(name, (outcome) => Number(outcome === true)),
    NULLABLE,
  ),
  scalar(
    'json_schema_validation_report',
    [asDocument, asDocument],
    JSON_TYPE,
    ({ name }) => validating(name, report),
    NULLABLE,
  ),
];
