import type { Dictionary } from '../../engine/dictionary.ts';
import type { AccountName } from '../session/access.ts';

export const VIEW = 'view';

/** The body of a dictionary object of kind VIEW. */
export interface ViewDefinition {
  /** With every `*` expanded, so that a column added to a table does not appear in the view. */
  readonly sql: string;
  readonly columns: readonly string[];
  /** Whether CREATE VIEW listed them, rather than leaving them to the query. */
  readonly listsColumns: boolean;
  /** Where the tables that `sql` leaves unqualified are. */
  readonly defaultDatabase: string | null;
  readonly algorithm: 'undefined' | 'merge' | 'temptable';
  readonly checkOption: 'none' | 'local' | 'cascaded';
  readonly definer: AccountName;
  readonly security: 'definer' | 'invoker';
  readonly clientCharset: string;
  readonly connectionCollation: string;
}

export function findView(dictionary: Dictionary, database: string, name: string): ViewDefinition | undefined {
  return dictionary.object(VIEW, database, name)?.body as ViewDefinition | undefined;
}
