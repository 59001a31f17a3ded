/** SHOW statements, and DESCRIBE, which becomes `show-columns`. */
import type { AccountName, AccountReference } from './account.ts';
import type { Expression } from './expression.ts';
import type { Limit, TableName } from './query.ts';

export type ShowFilter =
  { readonly kind: 'like'; readonly pattern: string } | { readonly kind: 'where'; readonly condition: Expression };

export type ShowStatement =
  | ShowList
  | ShowColumns
  | { readonly kind: 'show-index'; readonly table: TableName; readonly filter: ShowFilter | null }
  | { readonly kind: 'show-create-table'; readonly table: TableName }
  | { readonly kind: 'show-create-view'; readonly view: TableName }
  | { readonly kind: 'show-create-database'; readonly name: string; readonly ifNotExists: boolean }
  | {
      readonly kind: 'show-create-program';
      readonly type: 'procedure' | 'function' | 'trigger' | 'event';
      readonly name: TableName;
    }
  | { readonly kind: 'show-create-user'; readonly account: AccountReference }
  | { readonly kind: 'show-grants'; readonly account: AccountReference; readonly using: readonly AccountName[] }
  | ShowWarnings
  | { readonly kind: 'show-engine'; readonly engine: string; readonly what: 'status' | 'mutex' | 'logs' };

export type ShowSubject =
  | 'databases'
  | 'tables'
  | 'table-status'
  | 'open-tables'
  | 'triggers'
  | 'events'
  | 'procedure-status'
  | 'function-status'
  | 'variables'
  | 'status'
  | 'charsets'
  | 'collations'
  | 'engines'
  | 'plugins'
  | 'privileges'
  | 'processlist';

export interface ShowList {
  readonly kind: 'show';
  readonly subject: ShowSubject;
  readonly full: boolean;
  readonly scope: 'global' | 'session';
  readonly database: string | null;
  readonly filter: ShowFilter | null;
}

export interface ShowColumns {
  readonly kind: 'show-columns';
  readonly table: TableName;
  readonly full: boolean;
  readonly filter: ShowFilter | null;
}

export interface ShowWarnings {
  readonly kind: 'show-warnings';
  readonly errorsOnly: boolean;
  /** SHOW COUNT(*) WARNINGS. */
  readonly count: boolean;
  readonly limit: Limit | null;
}
