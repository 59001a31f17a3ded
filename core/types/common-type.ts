/** The type that several values share: as the results of one CASE or UNION column, or as the sides of a comparison. */
import { MAX_DECIMAL_PRECISION } from '../decimal/decimal.ts';
import { BINARY } from '../text/charsets.ts';
import type { Collation } from '../text/collation.ts';
import { BINARY_COLLATION, DEFAULT_COLLATION } from '../text/collations.ts';
import { FLOATING_SCALE, type SqlType } from './sql-type.ts';
import {
  BIGINT,
  BIGINT_UNSIGNED,
  BLOB_BYTES,
  type BlobName,
  BOOLEAN,
  bitType,
  blobNameFor,
  DOUBLE,
  decimalType,
  displayLength,
  doubleType,
  floatType,
  hasDate,
  INTEGER_TYPES,
  type IntegerName,
  integerBytes,
  integerType,
  isBinaryString,
  isBlob,
  isIntegral,
  isNumeric,
  isTemporal,
  isTextual,
  JSON_TYPE,
  NULL_TYPE,
  precisionOf,
  stringType,
  stringTypeFor,
  type TemporalKind,
  temporalType,
  YEAR,
} from './types.ts';

const greatest = (types: readonly SqlType[], measure: (type: SqlType) => number): number =>
  types.reduce((most, type) => Math.max(most, measure(type)), 0);

const scaleOf = (type: SqlType): number => type.scale;
const wholeDigits = (type: SqlType): number => precisionOf(type) - type.scale;

function bytesOf(type: SqlType): number {
  if (type.kind === 'integer') return integerBytes(type);
  return type.kind === 'year' ? 2 : 8;
}

function commonDecimal(types: readonly SqlType[]): SqlType {
  const scale = greatest(types, scaleOf);
  const unsigned = types.every((type) => type.unsigned);
  return decimalType(greatest(types, wholeDigits) + scale, scale, unsigned);
}

function commonInteger(types: readonly SqlType[]): SqlType {
  if (types.every((type) => type === BOOLEAN)) return BOOLEAN;
  if (types.every((type) => type.kind === 'year')) return YEAR;
  if (types.every((type) => type.kind === 'bit')) return bitType(greatest(types, (type) => type.length));
  const unsigned = types.every((type) => type.unsigned);
  // Among signed types, an unsigned one needs the next size up.
  const bytes = greatest(types, (type) => bytesOf(type) + (type.unsigned && !unsigned ? 1 : 0));
  const name = (Object.keys(INTEGER_TYPES) as IntegerName[]).find(
    (candidate) => INTEGER_TYPES[candidate].bytes >= bytes,
  );
  if (name === undefined) return commonDecimal(types);
  return integerType(
    name,
    unsigned,
    greatest(types, (type) => type.length + (type.unsigned && !unsigned ? 1 : 0)),
  );
}

function commonDouble(types: readonly SqlType[]): SqlType {
  const scale = greatest(types, scaleOf);
  const length = scale < FLOATING_SCALE ? greatest(types, wholeDigits) + scale : undefined;
  const fitsFloat = types.every((type) => type.name === 'float' || (isIntegral(type) && bytesOf(type) < 4));
  return fitsFloat ? floatType(scale, length) : doubleType(scale, length);
}

function commonString(types: readonly SqlType[], collation: Collation): SqlType {
  const length = greatest(types, (type) => {
    const widens = collation.charset === BINARY && !isBlob(type);
    return displayLength(type) * (widens ? type.collation.charset.maxBytesPerCharacter : 1);
  });
  const blobBytes = greatest(types, (type) => (isBlob(type) ? (BLOB_BYTES[type.name as BlobName] ?? type.length) : 0));
  if (blobBytes > 0) return stringType(blobNameFor(Math.max(blobBytes, length)), length, collation);
  // BINARY(n) would pad the shorter values.
  const isChar = types.every(
    (type) => type.name === 'char' && (collation.charset !== BINARY || type.length === length),
  );
  return isChar ? stringType('char', length, collation) : stringTypeFor(length, collation);
}

/** For callers with no coercibilities to weigh. */
function firstCollation(types: readonly SqlType[]): Collation {
  if (types.some((type) => isBinaryString(type) || type.kind === 'bit')) return BINARY_COLLATION;
  return types.find((type) => isTextual(type) || type.kind === 'json')?.collation ?? DEFAULT_COLLATION;
}

/** A string result gets `collation`, which comes from coercibility.ts. */
export function commonType(allTypes: readonly SqlType[], collation?: Collation): SqlType {
  const types = allTypes.filter((type) => type.kind !== 'null');
  if (types.length === 0) return NULL_TYPE;
  if (types.every(isIntegral)) return commonInteger(types);
  if (types.every(isNumeric))
    return types.some((type) => type.kind === 'double') ? commonDouble(types) : commonDecimal(types);
  if (types.every((type) => type.kind === 'json')) return JSON_TYPE;
  if (!types.every(isTemporal)) return commonString(types, collation ?? firstCollation(types));
  const kind = types.every((type) => type.kind === types[0].kind) ? (types[0].kind as TemporalKind) : 'datetime';
  return temporalType(kind, greatest(types, scaleOf));
}

const isExact = (type: SqlType): boolean => isIntegral(type) || type.kind === 'decimal';

/** Both sides are converted to this type, and then compared. Strings compare by `collation`. */
export function comparisonType(left: SqlType, right: SqlType, collation?: Collation): SqlType {
  const types = [left, right].filter((type) => type.kind !== 'null');
  if (types.length === 0) return BIGINT;
  if (types.some((type) => type.kind === 'json')) return JSON_TYPE;
  if (types.every(isTextual)) return stringTypeFor(greatest(types, displayLength), collation ?? firstCollation(types));
  if (types.every(isIntegral)) return types.every((type) => type.unsigned) ? BIGINT_UNSIGNED : BIGINT;
  if (types.every(isTemporal)) return commonType(types);
  if (!types.some(isNumeric)) return temporalType(types.some(hasDate) ? 'datetime' : 'time', 6);
  if (!types.every((type) => isExact(type) || isTemporal(type))) return DOUBLE;
  return decimalType(MAX_DECIMAL_PRECISION, greatest(types, scaleOf));
}
