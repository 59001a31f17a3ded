/** What a statement needs to be allowed, and who decides. */

export interface AccountName {
  readonly user: string;
  readonly host: string;
}

export interface PrivilegeNeed {
  /** As GRANT spells it, in upper case. */
  readonly privilege: string;
  /** Null for a global privilege. */
  readonly database: string | null;
  readonly table: string | null;
  /** The columns that it is used on. When empty, having it on any column will do, as for COUNT(*). Null: the whole table. */
  readonly columns: readonly string[] | null;
  /** Whose rights count, inside a view or program with SQL SECURITY DEFINER; null for the session's. */
  readonly definer: AccountName | null;
}

export interface Access {
  /** USER(). */
  readonly login: AccountName;
  /** CURRENT_USER(). */
  readonly account: AccountName;
  /** Changes whenever a need that was met may no longer be, so that a cached plan asks again. */
  readonly version: number;
  /** Throws MySQL's error for the first need that is not met. */
  require(needs: readonly PrivilegeNeed[]): void;
}
