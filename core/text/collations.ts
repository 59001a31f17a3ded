/** Every collation, under MySQL's names and ids. */
import { present } from '../assert.ts';
import { notSupported } from '../errors/mysql-error.ts';
import { unknownCollation } from '../errors/values.ts';
import { ByteOrderCollation } from './byte-order-collation.ts';
import { ASCII, BINARY, GBK, isMysqlCharset, LATIN1, UTF8MB3, UTF8MB4 } from './charsets.ts';
import type { Charset, Collation } from './collation.ts';
import tables from './tables/weights.json' with { type: 'json' };
import { IMPLICIT_WEIGHTS, WeightTable } from './weight-table.ts';
import { ACCENTS, CASE, WeightedCollation } from './weighted-collation.ts';

const general = new WeightTable(tables.utf8mb4_general_ci);
const unicode400 = new WeightTable(tables.utf8mb4_unicode_ci, IMPLICIT_WEIGHTS.unicode400);
const unicode520 = new WeightTable(tables.utf8mb4_unicode_520_ci, IMPLICIT_WEIGHTS.unicode520);
const unicode900 = new WeightTable(tables.utf8mb4_0900, IMPLICIT_WEIGHTS.unicode900, CASE);

const withOwnTable = (id: number, name: keyof typeof tables, charset: Charset): Collation =>
  new WeightedCollation(id, name, charset, new WeightTable(tables[name]));

export const BINARY_COLLATION: Collation = new ByteOrderCollation(63, 'binary', BINARY);
export const DEFAULT_COLLATION: Collation = new WeightedCollation(255, 'utf8mb4_0900_ai_ci', UTF8MB4, unicode900);
/** Of identifiers and other metadata. */
export const SYSTEM_COLLATION: Collation = new WeightedCollation(33, 'utf8mb3_general_ci', UTF8MB3, general);
/** Of JSON's text. */
export const UTF8MB4_BIN: Collation = new ByteOrderCollation(46, 'utf8mb4_bin', UTF8MB4);

/** Within each character set, the default collation comes first. */
export const COLLATIONS: readonly Collation[] = [
  withOwnTable(11, 'ascii_general_ci', ASCII),
  new ByteOrderCollation(65, 'ascii_bin', ASCII),
  BINARY_COLLATION,
  withOwnTable(28, 'gbk_chinese_ci', GBK),
  new ByteOrderCollation(87, 'gbk_bin', GBK),
  withOwnTable(8, 'latin1_swedish_ci', LATIN1),
  new ByteOrderCollation(47, 'latin1_bin', LATIN1),
  withOwnTable(15, 'latin1_danish_ci', LATIN1),
  withOwnTable(48, 'latin1_general_ci', LATIN1),
  withOwnTable(49, 'latin1_general_cs', LATIN1),
  withOwnTable(5, 'latin1_german1_ci', LATIN1),
  withOwnTable(31, 'latin1_german2_ci', LATIN1),
  withOwnTable(94, 'latin1_spanish_ci', LATIN1),
  SYSTEM_COLLATION,
  new ByteOrderCollation(83, 'utf8mb3_bin', UTF8MB3),
  new WeightedCollation(214, 'utf8mb3_unicode_520_ci', UTF8MB3, unicode520),
  new WeightedCollation(192, 'utf8mb3_unicode_ci', UTF8MB3, unicode400),
  DEFAULT_COLLATION,
  UTF8MB4_BIN,
  new WeightedCollation(305, 'utf8mb4_0900_as_ci', UTF8MB4, unicode900, ACCENTS),
  new WeightedCollation(278, 'utf8mb4_0900_as_cs', UTF8MB4, unicode900, CASE),
  new ByteOrderCollation(309, 'utf8mb4_0900_bin', UTF8MB4),
  new WeightedCollation(45, 'utf8mb4_general_ci', UTF8MB4, general),
  new WeightedCollation(246, 'utf8mb4_unicode_520_ci', UTF8MB4, unicode520),
  new WeightedCollation(224, 'utf8mb4_unicode_ci', UTF8MB4, unicode400),
];

const BY_NAME = new Map(COLLATIONS.map((collation) => [collation.name, collation]));
const BY_ID = new Map(COLLATIONS.map((collation) => [collation.id, collation]));

export function findCollation(name: string): Collation | undefined {
  return BY_NAME.get(name.toLowerCase().replace(/^utf8_/, 'utf8mb3_'));
}

export function collationNamed(name: string): Collation {
  const collation = findCollation(name);
  if (collation !== undefined) return collation;
  const isPlausible = isMysqlCharset(name.split('_')[0]) && /_(ci|cs|ks|bin)$/i.test(name);
  throw isPlausible ? notSupported(`collation ${name}`) : unknownCollation(name);
}

export function collationById(id: number): Collation | undefined {
  return BY_ID.get(id);
}

export function defaultCollation(charset: Charset): Collation {
  const found = COLLATIONS.find((collation) => collation.charset === charset);
  return present(found, 'a default collation');
}

export function binaryCollation(charset: Charset): Collation {
  const found = COLLATIONS.find((collation) => collation.charset === charset && collation.isBinary);
  return present(found, 'a binary collation');
}
