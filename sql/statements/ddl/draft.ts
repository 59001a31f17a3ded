/**
 * A table while a statement shapes it. CREATE starts from an empty draft and ALTER from the table's own; both then go
 * through `finishTable`, so that every rule is checked in one place.
 *
 *   elements or actions ──> TableDraft ── finishTable ──> TableDefinition
 */

import { statementTooLarge } from '../../../core/errors/capacity.ts';
import {
  checkRefersToOtherColumn,
  foreignKeyMismatch,
  hashIndexSubstituted,
  indexCommentTooLong,
  zeroLengthKeyPart,
} from '../../../core/errors/constraints.ts';
import type { MysqlError } from '../../../core/errors/mysql-error.ts';
import type { Collation } from '../../../core/text/collation.ts';
import { collationNamed } from '../../../core/text/collations.ts';
import type { Integer } from '../../../core/value.ts';
import type {
  CheckDefinition,
  ColumnDefinition,
  ForeignKeyDefinition,
  IndexDefinition,
  KeyPart,
  TableDefinition,
} from '../../../engine/schema.ts';
import type {
  CheckSpecification,
  ColumnSpecification,
  ForeignKeySpecification,
  IndexSpecification,
} from '../../parser/ast/ddl.ts';
import type { Session } from '../../session/session.ts';
import { defineColumn } from './column.ts';
import { refersTo } from './foreign-keys.ts';
import type { QualifiedName } from './names.ts';
import { fitComment, sameName } from './names.ts';
import { columnsIn, storedText } from './stored-expressions.ts';

export interface DraftColumn {
  definition: ColumnDefinition;
  /** Its position in the table that is being altered; null for a new column. */
  readonly source: number | null;
  /** The statement itself says NULL, which a primary key may then not overrule. */
  readonly declaredNull: boolean;
}

export type DraftKeyPart =
  | { readonly column: string; readonly prefixLength: number | null; readonly descending: boolean }
  | { readonly sql: string; readonly descending: boolean };

export interface DraftIndex extends Omit<IndexDefinition, 'name' | 'parts'> {
  /** Null until one is made up. */
  readonly name: string | null;
  readonly parts: readonly DraftKeyPart[];
  readonly isNew: boolean;
}

export interface TableDraft {
  database: string;
  name: string;
  /** Without the hidden columns, which are made again from the functional key parts. */
  columns: DraftColumn[];
  indexes: DraftIndex[];
  foreignKeys: ForeignKeyDefinition[];
  checks: CheckDefinition[];
  collation: Collation;
  comment: string;
  readonly options: Map<string, string>;
  /** What AUTO_INCREMENT= asks for. */
  autoIncrement: Integer | null;
  readonly temporary: boolean;
}

export function emptyDraft({ database, name }: QualifiedName, collation: Collation, temporary: boolean): TableDraft {
  const elements = { columns: [], indexes: [], foreignKeys: [], checks: [] };
  return { database, name, ...elements, collation, comment: '', options: new Map(), autoIncrement: null, temporary };
}

export function draftOf(table: TableDefinition): TableDraft {
  function draftPart({ column, prefixLength, descending }: KeyPart): DraftKeyPart {
    const { name, visibility, generated } = table.columns[column];
    if (visibility === 'hidden' && generated !== null) return { sql: generated.sql, descending };
    return { column: name, prefixLength: prefixLength || null, descending };
  }
  return {
    ...emptyDraft(table, collationNamed(table.collation), table.temporary),
    columns: table.columns
      .map((definition, source) => ({ definition, source, declaredNull: false }))
      .filter(({ definition }) => definition.visibility !== 'hidden'),
    indexes: table.indexes.map((index) => ({ ...index, parts: index.parts.map(draftPart), isNew: false })),
    foreignKeys: [...table.foreignKeys],
    checks: [...table.checks],
    comment: table.comment,
    options: new Map(table.options),
  };
}

export const findColumn = (draft: TableDraft, name: string): DraftColumn | undefined =>
  draft.columns.find((column) => sameName(column.definition.name, name));

export function draftColumn(
  draft: TableDraft,
  written: ColumnSpecification,
  source: number | null,
  session: Session,
): DraftColumn {
  const timestamp = draft.columns.find((column) => column.definition.type.kind === 'timestamp');
  const firstTimestamp = timestamp === undefined || (source !== null && timestamp.source === source);
  const definition = defineColumn(written, draft.collation, firstTimestamp, session);
  return { definition, source, declaredNull: written.nullable === true };
}

const MAX_INDEX_COMMENT_LENGTH = 1024;

export function addIndex(draft: TableDraft, written: IndexSpecification, session: Session): void {
  const { type: kind, name, visible } = written;
  if (written.algorithm === 'hash') session.note(hashIndexSubstituted());
  const parts = written.parts.map((part): DraftKeyPart => {
    const { descending } = part;
    if (part.kind === 'expression') return { sql: storedText(part.expression, session), descending };
    if (part.prefixLength === 0) throw zeroLengthKeyPart(part.name);
    return { column: part.name, prefixLength: part.prefixLength, descending };
  });
  const tooLong = (limit: number): MysqlError => indexCommentTooLong(name ?? '', limit);
  const comment = fitComment(written.comment, MAX_INDEX_COMMENT_LENGTH, tooLong, session);
  draft.indexes.push({ name, kind, parts, visible, implicit: false, comment, isNew: true });
}

const FOREIGN_KEY_INFIX = '_ibfk_';
const CHECK_INFIX = '_chk_';

/** The number in a name of the form `prefix12`, or 0. */
function numberAfter(prefix: string, name: string): number {
  const digits = name.slice(prefix.length);
  return name.startsWith(prefix) && /^\d+$/.test(digits) ? Number(digits) : 0;
}

function nextName(prefix: string, taken: readonly { readonly name: string }[]): string {
  return `${prefix}${Math.max(0, ...taken.map(({ name }) => numberAfter(prefix, name))) + 1}`;
}

/** With it comes an index, which `finishTable` drops again if another can serve. Returns the key's name. */
export function addForeignKey(draft: TableDraft, written: ForeignKeySpecification): string {
  const { columns, parentColumns } = written;
  if (columns.length !== parentColumns.length) throw foreignKeyMismatch(written.name ?? 'foreign key without name');
  const name = written.name ?? nextName(draft.name + FOREIGN_KEY_INFIX, draft.foreignKeys);
  draft.foreignKeys.push({
    name,
    columns,
    parentDatabase: written.parent.database ?? draft.database,
    parentTable: written.parent.name,
    parentColumns,
    onDelete: written.onDelete ?? 'NO ACTION',
    onUpdate: written.onUpdate ?? 'NO ACTION',
  });
  draft.indexes.push({
    name: written.name ?? written.indexName,
    kind: 'plain',
    parts: columns.map((column) => ({ column, prefixLength: null, descending: false })),
    visible: true,
    implicit: true,
    comment: '',
    isNew: true,
  });
  return name;
}

export const nextCheckName = (draft: TableDraft): string => nextName(draft.name + CHECK_INFIX, draft.checks);

/** Room for the most columns and indexes. Each clause is compared with those before it, with no pause. */
const MOST_CLAUSES = 2200;

export function checkClauseCount(clauses: readonly unknown[]): void {
  if (clauses.length > MOST_CLAUSES) throw statementTooLarge(`has more than ${MOST_CLAUSES} clauses`);
}

export function addCheck(draft: TableDraft, written: CheckSpecification, session: Session): void {
  const name = written.name ?? nextCheckName(draft);
  const sql = storedText(written.expression, session);
  const { column, enforced } = written;
  if (column !== null && columnsIn(sql).some((used) => !sameName(used, column))) throw checkRefersToOtherColumn(name);
  draft.checks.push({ name, sql, enforced });
}

/** The constraints of a table that takes another name. Names that were made from the table's follow it. */
export function constraintsAfterRename(
  table: QualifiedName & Pick<TableDefinition, 'foreignKeys' | 'checks'>,
  to: QualifiedName,
): Pick<TableDraft, 'foreignKeys' | 'checks'> {
  const follow = (name: string, infix: string): string =>
    numberAfter(table.name + infix, name) > 0 ? to.name + name.slice(table.name.length) : name;
  return {
    foreignKeys: table.foreignKeys.map((key) => ({
      ...(refersTo(key, table) ? { ...key, parentDatabase: to.database, parentTable: to.name } : key),
      name: follow(key.name, FOREIGN_KEY_INFIX),
    })),
    checks: table.checks.map((check) => ({ ...check, name: follow(check.name, CHECK_INFIX) })),
  };
}
