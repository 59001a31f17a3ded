/**
 * Decides how an ALTER TABLE is carried out. There are two questions: whether the rows can stay where they are here,
 * and which algorithm MySQL would use, which decides what ALGORITHM= and LOCK= may ask and how many rows are reported.
 */

import { alterNotPossible, alterNotPossibleBecause } from '../../../core/errors/schema.ts';
import { wrongUsage } from '../../../core/errors/syntax.ts';
import { columnCodec } from '../../../core/types/column-codec.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import type { CheckDefinition, ColumnDefinition, IndexDefinition, TableDefinition } from '../../../engine/schema.ts';
import type { AlterTable } from '../../parser/ast/ddl.ts';
import { clusteredIndexOf } from '../../system/definitions/keys.ts';
import { ONE_BYTE_LENGTH } from './sizes.ts';

export interface TableChange {
  readonly before: TableDefinition;
  readonly after: TableDefinition;
  /** For each column of `after`, its position in `before`, or null. */
  readonly sources: readonly (number | null)[];
  /** Whether rows must be checked against a new foreign key. */
  readonly verifiesForeignKeys: boolean;
  /** FORCE, ENGINE= and ORDER BY. */
  readonly forced: boolean;
}

const hasOneLengthByte = (maxSize: number): boolean => maxSize <= ONE_BYTE_LENGTH;

/** Whether every value of the old type is already a value of the new one, in the same bytes. */
function keepsValues(before: SqlType, after: SqlType): boolean {
  const alike = (['name', 'scale', 'unsigned', 'collation'] as const).every((field) => before[field] === after[field]);
  if (!alike || before.kind === 'integer') return alike;
  const [oldSize, newSize] = [columnCodec(before).maxSize, columnCodec(after).maxSize];
  if (before.name === 'varchar') return newSize >= oldSize && hasOneLengthByte(oldSize) === hasOneLengthByte(newSize);
  if (before.members.length === 0) return before.length === after.length;
  return oldSize === newSize && before.members.every((member, at) => member === after.members[at]);
}

function keepsColumn(before: ColumnDefinition, after: ColumnDefinition): boolean {
  const sameExpression = after.generated === null || after.generated.sql === before.generated?.sql;
  return keepsValues(before.type, after.type) && sameExpression && (before.autoIncrement || !after.autoIncrement);
}

/** Why MySQL would copy the table: its reason, or an empty string where it gives none. Null if it would not. */
export function reasonToCopy({ before, after, sources, verifiesForeignKeys }: TableChange): string | null {
  if (before.temporary) return '';
  if (verifiesForeignKeys) return 'Adding foreign keys needs foreign_key_checks=OFF';
  if (before.indexes[0]?.kind === 'primary' && clusteredIndexOf(after) === undefined) {
    return 'Dropping a primary key is not allowed without also adding a new primary key';
  }
  for (const [position, column] of after.columns.entries()) {
    const source = sources[position];
    if (source === null && column.generated?.stored) return '';
    if (source !== null && !keepsColumn(before.columns[source], column)) return 'Cannot change column type INPLACE';
  }
  const wasEnforced = ({ sql }: CheckDefinition): boolean =>
    before.checks.some((old) => old.enforced && old.sql === sql);
  return after.checks.some((check) => check.enforced && !wasEnforced(check)) ? '' : null;
}

/** Whether each column keeps its place, its values and its NULLs. */
export function keepsRows({ before, after, sources, forced }: TableChange): boolean {
  const stays = (column: ColumnDefinition, at: number): boolean =>
    sources[at] === at && column.nullable === before.columns[at].nullable;
  return !forced && after.columns.length === before.columns.length && after.columns.every(stays);
}

function isInstantInMysql({ before, after, sources, forced }: TableChange): boolean {
  const kept = sources.filter((source) => source !== null);
  const keys = (table: TableDefinition, sourceOf: (column: number) => number | null): string =>
    JSON.stringify(
      table.indexes.map(({ kind, parts }) => [kind, parts.map((part) => ({ ...part, column: sourceOf(part.column) }))]),
    );
  return (
    !forced &&
    before.rowFormat === after.rowFormat &&
    kept.every((source, at) => at === 0 || source > kept[at - 1]) &&
    sources.every((source, at) => source === null || before.columns[source].nullable === after.columns[at].nullable) &&
    keys(before, (column) => column) === keys(after, (column) => sources[column])
  );
}

/** Refuses what MySQL refuses, so that a migration tried here predicts it. */
export function checkRequestedMethod(
  { algorithm, lock }: AlterTable,
  change: TableChange,
  reason: string | null,
): void {
  const refuse = (clause: string, why: string, instead: string): never => {
    throw why === '' ? alterNotPossible(clause, instead) : alterNotPossibleBecause(clause, why, instead);
  };
  if (algorithm === 'instant' && lock !== 'default')
    throw wrongUsage('ALGORITHM=INSTANT', 'LOCK=NONE/SHARED/EXCLUSIVE');
  if (algorithm === 'instant' && (reason !== null || !isInstantInMysql(change)))
    refuse('ALGORITHM=INSTANT', reason ?? '', 'ALGORITHM=COPY/INPLACE');
  if (algorithm === 'inplace' && reason !== null) refuse('ALGORITHM=INPLACE', reason, 'ALGORITHM=COPY');
  if (lock === 'none' && (reason !== null || algorithm === 'copy'))
    refuse('LOCK=NONE', reason || 'COPY algorithm requires a lock', 'LOCK=SHARED');
  const isNewFulltext = ({ kind, name }: IndexDefinition): boolean =>
    kind === 'fulltext' && !change.before.indexes.some((old) => old.kind === kind && old.name === name);
  if (lock === 'none' && change.after.indexes.some(isNewFulltext))
    refuse('LOCK=NONE', 'Fulltext index creation requires a lock', 'LOCK=SHARED');
}

/** What MySQL would honour and this server cannot: writers wait while it copies rows or builds an index. */
export function unmetClauses(
  { algorithm, lock }: AlterTable,
  { before, after }: TableChange,
  copies: boolean,
): string[] {
  const buildsIndex = after.indexes.some(({ name }) => !before.indexes.some((old) => old.name === name));
  if (algorithm === 'instant' && copies) return ['ALGORITHM=INSTANT for this change'];
  return lock === 'none' && (copies || buildsIndex) ? ['LOCK=NONE for this change'] : [];
}
