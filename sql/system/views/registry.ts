/** Every table of information_schema, performance_schema and mysql. Each file here brings one family. */

import { canonicalDatabase, INFORMATION_SCHEMA } from '../databases.ts';
import type { VirtualTable } from '../virtual-table.ts';
import { ABSENT_VIEWS } from './absent.ts';
import { ACCOUNT_VIEWS } from './accounts.ts';
import { ACTIVITY_VIEWS } from './activity.ts';
import { CAPABILITY_VIEWS } from './capabilities.ts';
import { CLONE_VIEWS } from './clone.ts';
import { COLUMN_VIEWS } from './columns.ts';
import { CONSTRAINT_VIEWS } from './constraints.ts';
import { DIGEST_SUMMARY } from './digests.ts';
import { FILES } from './files.ts';
import { BUFFER_POOL_VIEWS } from './innodb-buffer-pool.ts';
import { INNODB_COUNTER_VIEWS } from './innodb-counters.ts';
import { INNODB_TABLE_VIEWS } from './innodb-tables.ts';
import { LOCK_VIEWS } from './locks.ts';
import { OPTIMIZER_VIEWS } from './optimizer.ts';
import { PROGRAM_VIEWS } from './programs.ts';
import { TABLE_VIEWS } from './tables.ts';

const ALL: readonly VirtualTable[] = [
  ...ABSENT_VIEWS,
  ...ACCOUNT_VIEWS,
  ...ACTIVITY_VIEWS,
  ...BUFFER_POOL_VIEWS,
  ...CAPABILITY_VIEWS,
  ...CLONE_VIEWS,
  ...COLUMN_VIEWS,
  ...CONSTRAINT_VIEWS,
  DIGEST_SUMMARY,
  FILES,
  ...INNODB_COUNTER_VIEWS,
  ...INNODB_TABLE_VIEWS,
  ...LOCK_VIEWS,
  ...OPTIMIZER_VIEWS,
  ...PROGRAM_VIEWS,
  ...TABLE_VIEWS,
];

/** Views that exist only for a SHOW statement to query. */
const UNLISTED_PREFIX = 'SHOW_';

function keyOf(written: string, name: string): string {
  const database = canonicalDatabase(written);
  return `${database}.${database === INFORMATION_SCHEMA ? name.toUpperCase() : name}`;
}

const BY_NAME = new Map(ALL.map((table) => [keyOf(table.database, table.name), table]));

/** Reach it as `instance.systemTables`: the views call on the resolver, which therefore cannot import them. */
export const SYSTEM_TABLES = {
  find: (database: string, name: string): VirtualTable | undefined => BY_NAME.get(keyOf(database, name)),
  list: (database: string): VirtualTable[] =>
    ALL.filter((table) => table.database === database && !table.name.startsWith(UNLISTED_PREFIX)),
};
