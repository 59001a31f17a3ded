import { type Grant, type GrantTarget, mergeGrants, targetKey } from './account.ts';
import { compareSpecificity, coversPattern, matchesPattern } from './patterns.ts';
import { allPrivileges, isRoutineLevel } from './privileges.ts';

const NONE: ReadonlySet<string> = new Set();
const DATABASE_PRIVILEGES = allPrivileges('database');
const TABLE_PRIVILEGES = allPrivileges('table');
const COLUMN_PRIVILEGES = allPrivileges('column');

interface TableRights {
  readonly whole: Set<string>;
  /** By lower-case name. */
  readonly columns: Map<string, ReadonlySet<string>>;
}

/** A list of grants, arranged to answer questions. A privilege at one level holds for everything inside it. */
export class Rights {
  private readonly global: ReadonlySet<string> = NONE;
  /** The most specific first: only the first that matches a database counts. */
  private readonly databases: { readonly pattern: string; readonly privileges: ReadonlySet<string> }[] = [];
  private readonly tables = new Map<string, Map<string, TableRights>>();
  private readonly routines: Grant[] = [];

  constructor(grants: readonly Grant[]) {
    for (const grant of mergeGrants(grants)) {
      const privileges = new Set(grant.privileges);
      if (grant.level === 'global') this.global = privileges;
      else if (grant.level === 'database') this.databases.push({ pattern: grant.database, privileges });
      else if (isRoutineLevel(grant.level)) this.routines.push(grant);
      else if (grant.level === 'column') this.entryFor(grant).columns.set(grant.column.toLowerCase(), privileges);
      else for (const privilege of privileges) this.entryFor(grant).whole.add(privilege);
    }
    this.databases.sort((left, right) => compareSpecificity(left.pattern, right.pattern));
  }

  has(privilege: string, database: string | null, table: string | null = null, column: string | null = null): boolean {
    if (this.global.has(privilege)) return true;
    if (database === null) return false;
    if (this.onDatabase(database).has(privilege)) return true;
    const rights = table === null ? undefined : this.tables.get(database)?.get(table);
    if (rights === undefined) return false;
    if (rights.whole.has(privilege)) return true;
    return column !== null && (rights.columns.get(column.toLowerCase()) ?? NONE).has(privilege);
  }

  /** For granting on a pattern: a held pattern must match every database that it does. */
  hasOnPattern(privilege: string, pattern: string): boolean {
    const held = this.databases.find((each) => coversPattern(each.pattern, pattern));
    return this.global.has(privilege) || (held?.privileges.has(privilege) ?? false);
  }

  hasOnRoutine(privilege: string, routine: GrantTarget): boolean {
    if (this.has(privilege, routine.database)) return true;
    return this.routines.some((held) => targetKey(held) === targetKey(routine) && held.privileges.includes(privilege));
  }

  hasOnSomeColumn(privilege: string, database: string, table: string): boolean {
    const columns = this.tables.get(database)?.get(table)?.columns.values() ?? [];
    return [...columns].some((privileges) => privileges.has(privilege));
  }

  /** Whether it has any privilege on the object, or on something inside it. */
  hasAny(database: string, table: string | null, column: string | null): boolean {
    if (column !== null) return COLUMN_PRIVILEGES.some((privilege) => this.has(privilege, database, table, column));
    const counted = table === null ? DATABASE_PRIVILEGES : TABLE_PRIVILEGES;
    if (counted.some((privilege) => this.global.has(privilege))) return true;
    const onDatabase = this.onDatabase(database);
    if (counted.some((privilege) => onDatabase.has(privilege))) return true;
    const tables = this.tables.get(database);
    if (table === null) return tables !== undefined || this.routines.some((held) => held.database === database);
    const rights = tables?.get(table);
    return (
      rights !== undefined && (rights.columns.size > 0 || counted.some((privilege) => rights.whole.has(privilege)))
    );
  }

  private onDatabase(database: string): ReadonlySet<string> {
    return this.databases.find(({ pattern }) => matchesPattern(pattern, database))?.privileges ?? NONE;
  }

  private entryFor({ database, table }: Grant): TableRights {
    const tables = this.tables.get(database) ?? new Map<string, TableRights>();
    const rights = tables.get(table) ?? { whole: new Set(), columns: new Map() };
    this.tables.set(database, tables.set(table, rights));
    return rights;
  }
}
