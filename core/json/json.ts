/**
 * JSON documents as immutable trees.
 *
 *   null, boolean, string   themselves
 *   bigint                  INTEGER
 *   number                  DOUBLE
 *   Decimal                 DECIMAL
 *   array                   ARRAY
 *   Map                     OBJECT, with its keys in MySQL's order: build it with jsonObject()
 *   JsonTemporal            DATE, DATETIME, TIME
 *   JsonOpaque              BLOB, BIT, OPAQUE
 */
import { Decimal } from '../decimal/decimal.ts';
import { INT64_MAX } from '../integer.ts';
import type { DateTime } from '../temporal/date-time.ts';
import { formatTime } from '../temporal/time.ts';
import { compareCodePoints } from '../text/characters.ts';
import { formatDouble } from '../types/double-text.ts';
import type { ByteString } from '../value.ts';

export type JsonArray = readonly JsonValue[];
export type JsonObject = ReadonlyMap<string, JsonValue>;
export type JsonValue =
  null | boolean | string | bigint | number | Decimal | JsonTemporal | JsonOpaque | JsonArray | JsonObject;

export const MAX_JSON_DEPTH = 100;

/** The protocol's type numbers, which tag the SQL values inside a document. */
export const FIELD_TYPE = {
  timestamp: 7,
  date: 10,
  time: 11,
  datetime: 12,
  varchar: 15,
  bit: 16,
  decimal: 246,
  blob: 252,
};
const FIRST_STRING_FIELD_TYPE = 249;

export class JsonTemporal {
  readonly kind: 'date' | 'datetime' | 'timestamp' | 'time';
  readonly value: DateTime | number;

  constructor(kind: JsonTemporal['kind'], value: DateTime | number) {
    this.kind = kind;
    this.value = value;
  }

  toString(): string {
    if (typeof this.value === 'number') return formatTime(this.value, 6);
    return this.kind === 'date' ? this.value.formatDate() : this.value.format(6);
  }
}

export class JsonOpaque {
  readonly fieldType: number;
  readonly bytes: ByteString;

  constructor(fieldType: number, bytes: ByteString) {
    this.fieldType = fieldType;
    this.bytes = bytes;
  }

  toString(): string {
    const encoded = Buffer.from(this.bytes, 'latin1').toString('base64');
    return `base64:type${this.fieldType}:${encoded.replace(/.{76}(?!$)/g, '$&\n')}`;
  }
}

/** An SQL value of type JSON. The wrapper tells JSON's null from SQL's. */
export class Json {
  readonly value: JsonValue;

  constructor(value: JsonValue) {
    this.value = value;
  }

  toString(): string {
    return formatJson(this.value);
  }
}

export const isJsonArray = (value: JsonValue): value is JsonArray => Array.isArray(value);
export const isJsonObject = (value: JsonValue): value is JsonObject => value instanceof Map;

/** Shorter keys first, then by their bytes. */
export function compareJsonKeys(left: string, right: string): number {
  return Buffer.byteLength(left) - Buffer.byteLength(right) || compareCodePoints(left, right);
}

/** Of entries with the same key, the last wins. */
export function jsonObject(entries: Iterable<readonly [string, JsonValue]>): JsonObject {
  return new Map([...entries].sort(([left], [right]) => compareJsonKeys(left, right)));
}

/** An array's elements or an object's values; none for a scalar. */
export function jsonChildren(value: JsonValue): JsonArray {
  if (isJsonArray(value)) return value;
  return isJsonObject(value) ? [...value.values()] : [];
}

export function jsonDepth(value: JsonValue): number {
  return 1 + jsonChildren(value).reduce<number>((deepest, child) => Math.max(deepest, jsonDepth(child)), 0);
}

/** What JSON_TYPE returns. */
export function jsonTypeName(value: JsonValue): string {
  if (value === null) return 'NULL';
  if (typeof value === 'boolean') return 'BOOLEAN';
  if (typeof value === 'string') return 'STRING';
  if (typeof value === 'number') return 'DOUBLE';
  if (typeof value === 'bigint') return value > INT64_MAX ? 'UNSIGNED INTEGER' : 'INTEGER';
  if (value instanceof Decimal) return 'DECIMAL';
  if (value instanceof JsonTemporal) return value.kind === 'timestamp' ? 'DATETIME' : value.kind.toUpperCase();
  if (value instanceof JsonOpaque) {
    if (value.fieldType === FIELD_TYPE.bit) return 'BIT';
    return value.fieldType === FIELD_TYPE.varchar || value.fieldType >= FIRST_STRING_FIELD_TYPE ? 'BLOB' : 'OPAQUE';
  }
  return isJsonArray(value) ? 'ARRAY' : 'OBJECT';
}

/** MySQL's text of a value. With an `indent`, it is JSON_PRETTY's. */
export function formatJson(value: JsonValue, indent: string | null = null): string {
  if (typeof value === 'number') return formatDouble(value).replace(/^-?\d+$/, '$&.0');
  if (typeof value === 'string') return JSON.stringify(value);
  if (value instanceof JsonTemporal || value instanceof JsonOpaque) return JSON.stringify(value.toString());
  if (value === null || typeof value !== 'object' || value instanceof Decimal) return String(value);
  const inner = indent === null ? null : `${indent}  `;
  const items = isJsonArray(value)
    ? value.map((element) => formatJson(element, inner))
    : Array.from(value, ([key, member]) => `${JSON.stringify(key)}: ${formatJson(member, inner)}`);
  const body =
    inner === null || items.length === 0 ? items.join(', ') : `\n${inner}${items.join(`,\n${inner}`)}\n${indent}`;
  return isJsonArray(value) ? `[${body}]` : `{${body}}`;
}

/** What JSON_UNQUOTE and `->>` return. */
export function unquotedJson(value: JsonValue): string {
  const quoted = typeof value === 'string' || value instanceof JsonTemporal || value instanceof JsonOpaque;
  return quoted ? value.toString() : formatJson(value);
}
