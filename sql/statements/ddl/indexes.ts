/** Checks a draft's indexes, names them, and puts them in MySQL's order. */

import {
  blobKeyWithoutLength,
  cannotIndexColumn,
  duplicateIndex,
  duplicateKeyName,
  functionalPrimaryKey,
  jsonInKey,
  keyTooLong,
  multiplePrimaryKeys,
  tooManyKeyParts,
  tooManyKeys,
  unknownKeyColumn,
  wrongIndexName,
  wrongPrefixKey,
} from '../../../core/errors/constraints.ts';
import { duplicateColumn } from '../../../core/errors/queries.ts';
import { leftCharacters } from '../../../core/text/characters.ts';
import { columnCodec } from '../../../core/types/column-codec.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { isBlob } from '../../../core/types/types.ts';
import type { ColumnDefinition, IndexDefinition, KeyPart, RowFormat, TableDefinition } from '../../../engine/schema.ts';
import type { Session } from '../../session/session.ts';
import { plainColumn } from './column.ts';
import type { DraftIndex, DraftKeyPart } from './draft.ts';
import { defineFulltextIndex } from './fulltext-index.ts';
import { checkName, findNamed, positionOf, repeatedName, sameName } from './names.ts';
import { keepsBlobPrefix } from './sizes.ts';
import { keyPartType } from './stored-expressions.ts';

const PRIMARY = 'PRIMARY';
const MAX_INDEXES = 64;
const MAX_KEY_PARTS = 16;
const MAX_KEY_BYTES = 3072;
/** For one part, in the row formats that keep a prefix of long values in the record. */
const MAX_OLD_PART_BYTES = 767;
/** Leaves room for `_99`. */
const MAX_BASE_NAME_LENGTH = 61;

function samePart(left: DraftKeyPart, right: DraftKeyPart | undefined): boolean {
  if (right === undefined || !('column' in left && 'column' in right)) return false;
  return sameName(left.column, right.column) && left.prefixLength === right.prefixLength;
}

/** An index made for a foreign key gives way to any other that starts with its columns; of two alike, the later stays. */
function withoutRedundant(indexes: readonly DraftIndex[]): DraftIndex[] {
  const givesWay = (index: DraftIndex, at: number): boolean =>
    indexes.some(
      (other, otherAt) =>
        other !== index &&
        other.kind !== 'fulltext' &&
        index.parts.every((part, position) => samePart(part, other.parts[position])) &&
        (!other.implicit || other.parts.length > index.parts.length || otherAt > at),
    );
  return indexes.filter((index, at) => !index.implicit || !givesWay(index, at));
}

function nameOf(index: DraftIndex, table: TableDefinition, isTaken: (name: string) => boolean): string {
  if (index.kind === 'primary') return PRIMARY;
  if (index.name !== null) {
    checkName(index.name, wrongIndexName);
    if (sameName(index.name, PRIMARY)) throw wrongIndexName(index.name);
    return index.name;
  }
  const [first] = index.parts;
  const base = 'column' in first ? (findNamed(table.columns, first.column)?.name ?? first.column) : 'functional_index';
  let name = base;
  for (let number = 2; sameName(name, PRIMARY) || isTaken(name); number++) {
    name = `${leftCharacters(base, MAX_BASE_NAME_LENGTH)}_${number}`;
  }
  return name;
}

const bytesPerCharacter = (type: SqlType): number => type.collation.charset.maxBytesPerCharacter;

function partBytes(type: SqlType, prefixLength: number): number {
  return prefixLength > 0 ? prefixLength * bytesPerCharacter(type) : columnCodec(type).maxSize;
}

/** The prefix that a key part really gets: 0 for the whole value. */
function prefixOf(
  { name, type }: ColumnDefinition,
  written: number | null,
  index: DraftIndex,
  format: RowFormat,
  session: Session,
): number {
  if (type.kind === 'json') throw jsonInKey(name);
  if (isBlob(type) && written === null) throw blobKeyWithoutLength(name);
  let prefix = written ?? 0;
  if (written !== null && !isBlob(type)) {
    const fits = type.kind === 'string' && written <= type.length;
    // An old index keeps up with a column that has shrunk, or has stopped being a string.
    if (!fits && index.isNew) throw wrongPrefixKey();
    if (!fits || written === type.length) prefix = 0;
  }
  const bytes = partBytes(type, prefix);
  if (bytes === 0) throw cannotIndexColumn(name);
  const limit = Math.min(
    keepsBlobPrefix(format) ? MAX_OLD_PART_BYTES : MAX_KEY_BYTES,
    isBlob(type) ? type.length : Infinity,
  );
  if (bytes <= limit) return prefix;
  if (index.kind !== 'plain' || session.sqlMode.strict) throw keyTooLong(limit);
  session.warnOnly(keyTooLong(limit));
  return Math.floor(limit / bytesPerCharacter(type));
}

/** `columns` gains a hidden column for each functional part. */
function defineIndex(
  index: DraftIndex,
  name: string,
  table: TableDefinition,
  columns: ColumnDefinition[],
  session: Session,
): IndexDefinition {
  if (index.parts.length > MAX_KEY_PARTS) throw tooManyKeyParts(MAX_KEY_PARTS);
  const repeated = repeatedName(index.parts.flatMap((part) => ('column' in part ? [part.column] : [])));
  if (repeated !== undefined) throw duplicateColumn(repeated);
  if (index.kind === 'fulltext') return defineFulltextIndex(index, name, table, session);
  const parts = index.parts.map((part, position): KeyPart => {
    const { descending } = part;
    if ('column' in part) {
      const column = positionOf(table.columns, part.column);
      if (column < 0) throw unknownKeyColumn(part.column);
      return {
        column,
        prefixLength: prefixOf(columns[column], part.prefixLength, index, table.rowFormat, session),
        descending,
      };
    }
    if (index.kind === 'primary') throw functionalPrimaryKey();
    const hidden = plainColumn(`!hidden!${name}!${position}!0`, keyPartType(part.sql, name, table, session), true);
    columns.push({ ...hidden, generated: { sql: part.sql, stored: false }, visibility: 'hidden' });
    return {
      column: columns.length - 1,
      prefixLength: prefixOf(hidden, null, index, table.rowFormat, session),
      descending,
    };
  });
  const bytes = parts.reduce((sum, part) => sum + partBytes(columns[part.column].type, part.prefixLength), 0);
  if (bytes > MAX_KEY_BYTES) throw keyTooLong(MAX_KEY_BYTES);
  const { kind, visible, implicit, comment } = index;
  return { name, kind, parts, visible, implicit, comment };
}

/** Primary, unique without NULLs, unique, plain, fulltext; and among unique ones, those on whole values first. */
function rank({ kind, parts }: IndexDefinition, columns: readonly ColumnDefinition[]): number {
  if (kind === 'fulltext') return 6;
  if (kind !== 'unique') return kind === 'primary' ? 0 : 5;
  const nullable = parts.some((part) => columns[part.column].nullable);
  return 1 + (nullable ? 2 : 0) + (parts.some((part) => part.prefixLength > 0) ? 1 : 0);
}

const sameKey = (left: IndexDefinition, right: IndexDefinition): boolean =>
  left.kind === right.kind && JSON.stringify(left.parts) === JSON.stringify(right.parts);

/** Gives `table`, which has its columns already, the draft's indexes. */
export function withIndexes(table: TableDefinition, drafts: readonly DraftIndex[], session: Session): TableDefinition {
  const wanted = withoutRedundant(drafts);
  if (wanted.length > MAX_INDEXES) throw tooManyKeys(MAX_INDEXES);
  if (wanted.filter((index) => index.kind === 'primary').length > 1) throw multiplePrimaryKeys();
  const columns = [...table.columns];
  const indexes: IndexDefinition[] = [];
  const isTaken = (name: string): boolean => findNamed(indexes, name) !== undefined;
  for (const draft of wanted) {
    const name = nameOf(draft, table, isTaken);
    if (isTaken(name)) throw duplicateKeyName(name);
    const index = defineIndex(draft, name, table, columns, session);
    if (draft.isNew && indexes.some((other) => sameKey(index, other))) {
      session.warnOnly(duplicateIndex(name, table.database, table.name));
    }
    indexes.push(index);
  }
  indexes.sort((left, right) => rank(left, columns) - rank(right, columns));
  return { ...table, columns, indexes };
}
