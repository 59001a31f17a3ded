/** The databases whose tables are all computed. The dictionary does not hold them, and DDL cannot touch them. */

import { unknownDatabase } from '../../core/errors/schema.ts';
import { DEFAULT_COLLATION, SYSTEM_COLLATION } from '../../core/text/collations.ts';
import type { Dictionary } from '../../engine/dictionary.ts';
import type { Table } from '../../engine/handler.ts';
import type { DatabaseDefinition } from '../../engine/schema.ts';
import { needOn } from '../accounts/privileges.ts';
import type { Session } from '../session/session.ts';

export const INFORMATION_SCHEMA = 'information_schema';
export const PERFORMANCE_SCHEMA = 'performance_schema';
export const SYSTEM_DATABASES: readonly string[] = [INFORMATION_SCHEMA, 'mysql', PERFORMANCE_SCHEMA];

/** information_schema alone may be written in any case. */
export const canonicalDatabase = (name: string): string =>
  name.toLowerCase() === INFORMATION_SCHEMA ? INFORMATION_SCHEMA : name;

export const isSystemDatabase = (name: string): boolean => SYSTEM_DATABASES.includes(canonicalDatabase(name));

export function findDatabase(dictionary: Dictionary, name: string): DatabaseDefinition | undefined {
  if (!isSystemDatabase(name)) return dictionary.database(name);
  const canonical = canonicalDatabase(name);
  return { name: canonical, collation: (canonical === INFORMATION_SCHEMA ? SYSTEM_COLLATION : DEFAULT_COLLATION).name };
}

/** A database that the account may use. Whether one that it may not use exists is not revealed. */
export function requireDatabase(session: Session, name: string): DatabaseDefinition {
  const { access } = session;
  if (!access.canSee(canonicalDatabase(name), null)) {
    access.require([needOn('SELECT', name)]);
  }
  const database = findDatabase(session.instance.engine.dictionary, name);
  if (database === undefined) throw unknownDatabase(name);
  return database;
}

/** The stored tables of every database. */
export const allTables = (dictionary: Dictionary): Table[] =>
  dictionary.databases().flatMap(({ name }) => dictionary.tables(name));
