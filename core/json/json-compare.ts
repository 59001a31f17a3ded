/** The order of JSON values: by kind first, and then within the kind. */
import { Decimal } from '../decimal/decimal.ts';
import { compareCodePoints } from '../text/characters.ts';
import {
  compareJsonKeys,
  isJsonArray,
  isJsonObject,
  type JsonArray,
  type JsonObject,
  JsonOpaque,
  JsonTemporal,
  type JsonValue,
  jsonTypeName,
} from './json.ts';

const KINDS = [
  'NULL',
  'NUMBER',
  'STRING',
  'OBJECT',
  'ARRAY',
  'BOOLEAN',
  'DATE',
  'TIME',
  'DATETIME',
  'OPAQUE',
  'BIT',
  'BLOB',
];

export type JsonNumber = number | bigint | Decimal;

export const isJsonNumber = (value: JsonValue): value is JsonNumber =>
  typeof value === 'number' || typeof value === 'bigint' || value instanceof Decimal;

export function jsonNumberToDecimal(value: JsonNumber): Decimal {
  if (value instanceof Decimal) return value;
  return typeof value === 'number' ? Decimal.fromNumber(value) : Decimal.fromInteger(value);
}

const rank = (value: JsonValue): number => KINDS.indexOf(isJsonNumber(value) ? 'NUMBER' : jsonTypeName(value));

export function compareJson(left: JsonValue, right: JsonValue): number {
  if (isJsonNumber(left) && isJsonNumber(right)) return jsonNumberToDecimal(left).compare(jsonNumberToDecimal(right));
  if (typeof left === 'string' && typeof right === 'string') return compareCodePoints(left, right);
  if (isJsonArray(left) && isJsonArray(right)) return compareArrays(left, right);
  if (isJsonObject(left) && isJsonObject(right)) return compareObjects(left, right);
  const order = rank(left) - rank(right);
  if (order !== 0) return order;
  if (left instanceof JsonOpaque && right instanceof JsonOpaque) return compareCodePoints(left.bytes, right.bytes);
  if (left instanceof JsonTemporal && right instanceof JsonTemporal) {
    if (typeof left.value === 'number' || typeof right.value === 'number')
      return Number(left.value) - Number(right.value);
    return left.value.compare(right.value);
  }
  return Number(left) - Number(right);
}

function compareArrays(left: JsonArray, right: JsonArray): number {
  for (let index = 0; index < left.length && index < right.length; index++) {
    const order = compareJson(left[index], right[index]);
    if (order !== 0) return order;
  }
  return left.length - right.length;
}

function compareObjects(left: JsonObject, right: JsonObject): number {
  if (left.size !== right.size) return left.size - right.size;
  const others = [...right];
  for (const [index, [key, value]] of [...left].entries()) {
    const order = compareJsonKeys(key, others[index][0]) || compareJson(value, others[index][1]);
    if (order !== 0) return order;
  }
  return 0;
}

/** Equal exactly for values that compare equal. */
export function jsonEqualityKey(value: JsonValue): string {
  if (isJsonNumber(value)) return jsonNumberToDecimal(value).normalize().toString();
  if (isJsonArray(value)) return `[${value.map(jsonEqualityKey)}]`;
  if (isJsonObject(value))
    return `{${Array.from(value, ([key, member]) => JSON.stringify(key) + jsonEqualityKey(member))}}`;
  return `${rank(value)}${JSON.stringify(value instanceof JsonOpaque ? value.bytes : String(value))}`;
}
