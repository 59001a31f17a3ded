/** The types of columns and of casts. */
import { castType } from '../ast/build.ts';
import type { DataType } from '../ast/data-type.ts';
import type { CastType } from '../ast/expression.ts';
import { type Reader, type Rule, rules } from '../reader.ts';
import { acceptCharsetKeyword, charsetName, unsupported } from './common.ts';
import { textLiteral } from './literal.ts';

type Name = DataType['name'];
type TextAttributes = Pick<DataType, 'charset' | 'binaryCollation'>;

const NATIONAL_CHARSET = 'utf8mb3';
/** FLOAT(p) is a DOUBLE beyond the first of these, and invalid beyond the second. */
const FLOAT_BITS = 24;
const DOUBLE_BITS = 53;

function plain(name: Name, length: number | null = null, charset: string | null = null): DataType {
  return {
    name,
    length,
    scale: null,
    unsigned: false,
    zerofill: false,
    charset,
    collation: null,
    binaryCollation: false,
    members: [],
  };
}

function requiredLength(reader: Reader): number {
  return reader.parenthesized(() =>
    reader.isType('decimal') ? Math.trunc(Number(reader.takeText())) : reader.integer(),
  );
}

function optionalLength(reader: Reader): number | null {
  return reader.is('(') ? requiredLength(reader) : null;
}

function lengthAndScale(reader: Reader, scaleRequired: boolean): Pick<DataType, 'length' | 'scale'> {
  if (!reader.accept('(')) return { length: null, scale: null };
  const length = reader.integer();
  if (scaleRequired && !reader.is(',')) throw reader.error();
  const scale = reader.accept(',') ? reader.integer() : null;
  reader.expect(')');
  return { length, scale };
}

function withSign(reader: Reader, type: DataType): DataType {
  let { unsigned, zerofill } = type;
  for (;;) {
    const word = reader.acceptOneOf('signed', 'unsigned', 'zerofill');
    if (word === null) return { ...type, unsigned, zerofill };
    unsigned ||= word !== 'signed';
    zerofill ||= word === 'zerofill';
  }
}

function textAttributes(reader: Reader): TextAttributes {
  if (reader.accept('byte')) return { charset: 'binary', binaryCollation: false };
  const binaryFirst = reader.accept('binary');
  let charset: string | null = null;
  if (reader.accept('ascii')) charset = 'latin1';
  else if (reader.accept('unicode')) charset = 'ucs2';
  else if (acceptCharsetKeyword(reader)) charset = charsetName(reader);
  return { charset, binaryCollation: binaryFirst || reader.accept('binary') };
}

const integer =
  (name: Name): Rule<DataType> =>
  (reader) =>
    withSign(reader, plain(name, optionalLength(reader)));

const sized =
  (name: Name, charset: string | null = null): Rule<DataType> =>
  (reader) =>
    plain(name, optionalLength(reader), charset);

const text =
  (name: Name, length: Rule<number | null> = (): null => null): Rule<DataType> =>
  (reader) => ({ ...plain(name, length(reader)), ...textAttributes(reader) });

const members =
  (name: Name): Rule<DataType> =>
  (reader) => ({
    ...plain(name),
    members: reader.parenthesizedList(() => textLiteral(reader, null)),
    ...textAttributes(reader),
  });

function decimal(reader: Reader): DataType {
  return withSign(reader, { ...plain('decimal'), ...lengthAndScale(reader, false) });
}

function float(reader: Reader): DataType {
  const { length, scale } = lengthAndScale(reader, false);
  if (length === null || scale !== null || length > DOUBLE_BITS)
    return withSign(reader, { ...plain('float', length), scale });
  return withSign(reader, plain(length > FLOAT_BITS ? 'double' : 'float'));
}

function double(reader: Reader, name: Name = 'double'): DataType {
  reader.accept('precision');
  return withSign(reader, { ...plain(name), ...lengthAndScale(reader, true) });
}

function char(reader: Reader): DataType {
  return reader.accept('varying') ? text('varchar', requiredLength)(reader) : text('char', optionalLength)(reader);
}

function national(reader: Reader, varying: boolean): DataType {
  const type =
    varying || reader.acceptOneOf('varying', 'varchar') !== null
      ? plain('varchar', requiredLength(reader), NATIONAL_CHARSET)
      : plain('char', optionalLength(reader), NATIONAL_CHARSET);
  return { ...type, binaryCollation: reader.accept('binary') };
}

function long(reader: Reader): DataType {
  if (reader.accept('varbinary')) return plain('mediumtext', null, 'binary');
  if (!reader.accept('varchar')) reader.acceptAll('char', 'varying');
  return text('mediumtext')(reader);
}

const SPATIAL_TYPES = Object.fromEntries(
  'geometry point linestring polygon multipoint multilinestring multipolygon geometrycollection geomcollection'
    .split(' ')
    .map((name) => [name, unsupported('spatial types')]),
);

const DATA_TYPES = rules<DataType>({
  ...SPATIAL_TYPES,
  tinyint: integer('tinyint'),
  int1: integer('tinyint'),
  smallint: integer('smallint'),
  int2: integer('smallint'),
  mediumint: integer('mediumint'),
  middleint: integer('mediumint'),
  int3: integer('mediumint'),
  int: integer('int'),
  integer: integer('int'),
  int4: integer('int'),
  bigint: integer('bigint'),
  int8: integer('bigint'),
  bool: () => plain('tinyint', 1),
  boolean: () => plain('tinyint', 1),
  serial: () => ({ ...plain('bigint'), unsigned: true }),
  decimal,
  dec: decimal,
  numeric: decimal,
  fixed: decimal,
  float,
  float4: float,
  double,
  float8: double,
  real: (reader) => double(reader, reader.options.realAsFloat ? 'float' : 'double'),
  bit: sized('bit'),
  char,
  character: char,
  varchar: text('varchar', requiredLength),
  varcharacter: text('varchar', requiredLength),
  nchar: (reader) => national(reader, false),
  nvarchar: (reader) => national(reader, true),
  national: (reader) => national(reader, reader.expectOneOf('char', 'character', 'varchar') === 'varchar'),
  binary: sized('char', 'binary'),
  varbinary: (reader) => plain('varchar', requiredLength(reader), 'binary'),
  tinytext: text('tinytext'),
  text: text('text', optionalLength),
  mediumtext: text('mediumtext'),
  longtext: text('longtext'),
  long,
  tinyblob: () => plain('tinytext', null, 'binary'),
  blob: sized('text', 'binary'),
  mediumblob: () => plain('mediumtext', null, 'binary'),
  longblob: () => plain('longtext', null, 'binary'),
  enum: members('enum'),
  set: members('set'),
  year: (reader) => ({ ...integer('year')(reader), unsigned: false, zerofill: false }),
  date: () => plain('date'),
  datetime: sized('datetime'),
  timestamp: sized('timestamp'),
  time: sized('time'),
  json: () => plain('json'),
});

export function parseDataType(reader: Reader): DataType {
  const type = reader.choose(DATA_TYPES)(reader);
  return reader.accept('collate') ? { ...type, collation: charsetName(reader) } : type;
}

const integerCast =
  (name: CastType['name']): Rule<CastType> =>
  (reader) => {
    reader.acceptOneOf('int', 'integer');
    return castType(name);
  };

const charCast: Rule<CastType> = (reader) => ({
  ...castType('char', optionalLength(reader)),
  ...textAttributes(reader),
});
const decimalCast: Rule<CastType> = (reader) => ({ ...castType('decimal'), ...lengthAndScale(reader, false) });

const CAST_TYPES = rules<CastType>({
  ...SPATIAL_TYPES,
  binary: (reader) => castType('binary', optionalLength(reader)),
  char: charCast,
  character: charCast,
  nchar: (reader) => ({ ...castType('char', optionalLength(reader)), charset: NATIONAL_CHARSET }),
  signed: integerCast('signed'),
  unsigned: integerCast('unsigned'),
  decimal: decimalCast,
  dec: decimalCast,
  float: (reader) => castType((optionalLength(reader) ?? 0) > FLOAT_BITS ? 'double' : 'float'),
  double: (reader) => {
    reader.accept('precision');
    return castType('double');
  },
  real: (reader) => castType(reader.options.realAsFloat ? 'float' : 'double'),
  date: () => castType('date'),
  time: (reader) => castType('time', optionalLength(reader)),
  datetime: (reader) => castType('datetime', optionalLength(reader)),
  year: () => castType('year'),
  json: () => castType('json'),
});

export function parseCastType(reader: Reader): CastType {
  return reader.choose(CAST_TYPES)(reader);
}
