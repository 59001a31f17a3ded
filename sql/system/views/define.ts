/**
 * A catalog view is a list of subjects, such as tables or sessions, and for each column a way to read it from one:
 *
 *   defineView(INFORMATION_SCHEMA, 'SCHEMATA', databasesOf, {
 *     SCHEMA_NAME: column(NAME, (database) => database.name),
 *   })
 */

import { DateTime } from '../../../core/temporal/date-time.ts';
import { binaryCollation, SYSTEM_COLLATION } from '../../../core/text/collations.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { BIGINT_UNSIGNED, blobType, integerType, varcharType } from '../../../core/types/types.ts';
import type { Value } from '../../../core/value.ts';
import type { Session } from '../../session/session.ts';
import type { VirtualTable } from '../virtual-table.ts';

export type Wanted = ReadonlyMap<string, string>;

export interface ViewColumn<Subject> {
  readonly type: SqlType;
  readonly nullable: boolean;
  readonly read: (subject: Subject, session: Session) => Value;
}

const EXACT_COLLATION = binaryCollation(SYSTEM_COLLATION.charset);

/** The name of a database or a table, which is case-sensitive. */
export const NAME = varcharType(64, EXACT_COLLATION);
/** Any other name, or a keyword. */
export const WORD = varcharType(64, SYSTEM_COLLATION);
export const PHRASE = varcharType(2048, SYSTEM_COLLATION);
export const LONG_TEXT = blobType('longtext', EXACT_COLLATION);
export const COUNT = BIGINT_UNSIGNED;
export const POSITION = integerType('int', true);

export const column = <Subject>(type: SqlType, read: ViewColumn<Subject>['read']): ViewColumn<Subject> => ({
  type,
  nullable: false,
  read,
});

/** A column that may be NULL, which is what undefined becomes. */
export const optional = <Subject>(
  type: SqlType,
  read: (subject: Subject, session: Session) => Value | undefined,
): ViewColumn<Subject> => ({
  type,
  nullable: true,
  read: (subject: Subject, session: Session): Value => read(subject, session) ?? null,
});

/** A column with one value in every row. */
export const fixed = (type: SqlType, value: Value): ViewColumn<unknown> => ({
  type,
  nullable: value === null,
  read: (): Value => value,
});

export const CATALOG = fixed(NAME, 'def');

export const yesOrNo = (truth: boolean): string => (truth ? 'YES' : 'NO');

/** `DYNAMIC` as `Dynamic`. */
export const capitalized = (word: string): string => word[0] + word.slice(1).toLowerCase();

/** An instant, in seconds since 1970, as the session's wall-clock time. */
export const localTime = (seconds: number, session: Session): DateTime =>
  session.timeZone.toLocal(DateTime.fromEpochSeconds(seconds));

export function defineView<Subject>(
  database: string,
  name: string,
  subjects: (session: Session, wanted: Wanted) => Iterable<Subject>,
  columns: Readonly<Record<string, ViewColumn<NoInfer<Subject>>>>,
): VirtualTable {
  const readers = Object.values(columns).map(({ read }) => read);
  return {
    database,
    name,
    columns: Object.entries(columns).map(([columnName, { type, nullable }]) => ({ name: columnName, type, nullable })),
    *rows(session: Session, wanted: Wanted, used?: ReadonlySet<number>): Iterable<readonly Value[]> {
      const needed = readers.map((read, at) => (used?.has(at) === false ? null : read));
      for (const subject of subjects(session, wanted)) yield needed.map((read) => read?.(subject, session) ?? null);
    },
  };
}

/** A view of something that this server has none of. Tools read it all the same. */
export function emptyView(database: string, name: string, columns: Readonly<Record<string, SqlType>>): VirtualTable {
  const entries = Object.entries(columns).map(([columnName, type]) => [columnName, fixed(type, null)]);
  return defineView(database, name, () => [], Object.fromEntries(entries));
}
