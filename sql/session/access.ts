/** What a statement needs to be allowed, and who decides. */

export interface AccountName {
  readonly user: string;
  readonly host: string;
}

export interface RoutineName {
  readonly type: 'procedure' | 'function';
  readonly database: string;
  readonly name: string;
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
  allows(need: PrivilegeNeed): boolean;
  /** `definer` is as in a need. */
  allowsOnRoutine(privilege: string, routine: RoutineName, definer: AccountName | null): boolean;
  hasGlobal(...anyOf: readonly string[]): boolean;
  /** Throws error 1227 unless it has one of these global privileges. */
  requireGlobal(...anyOf: readonly string[]): void;
  /** Whether it has any privilege on the object, or on something inside it. */
  canSee(database: string, table: string | null, column?: string): boolean;
  /** Whether it holds a privilege on the databases that a GRANT's pattern names. */
  canGrantOnDatabases(privilege: string, pattern: string): boolean;
  /** CURRENT_ROLE(). */
  readonly roles: readonly AccountName[];
  activateRoles(roles: readonly AccountName[]): void;
}
