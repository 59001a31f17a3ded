/** Variables that change what a statement means. */
import { unknownTimeZone } from '../../../core/errors/variables.ts';
import { SqlMode } from '../../../core/sql-mode.ts';
import { MICROSECONDS_PER_SECOND } from '../../../core/temporal/calendar.ts';
import { MAX_TIMESTAMP_SECONDS } from '../../../core/temporal/date-time.ts';
import { TimeZone } from '../../../core/temporal/time-zone.ts';
import type { Integer } from '../../../core/value.ts';
import type { Session } from '../../session/session.ts';
import { both, FACT, global, KEEPS_PLANS, local, NO_EFFECT, READ_ONLY, YEAR_IN_SECONDS } from './declaration.ts';
import {
  type Assignment,
  boolean,
  choice,
  type Domain,
  double,
  exactInteger,
  integer,
  only,
  parsed,
  refuse,
  type Setting,
  text,
  UINT32_MAX,
  UNLIMITED,
} from './domains.ts';

const sqlMode: Domain<SqlMode> = {
  kind: 'string',
  description: 'modes, with commas',
  parse(setting: Setting, assignment: Assignment<SqlMode>): SqlMode {
    if (typeof setting === 'bigint' && setting >= 0n) return SqlMode.fromBits(Number(setting));
    return typeof setting === 'string' ? SqlMode.parse(setting) : refuse(setting, assignment);
  },
  expose: (mode: SqlMode): string => mode.text,
};

function readTimeZone(name: string): TimeZone {
  const zone = TimeZone.parse(name);
  if (zone === null) throw unknownTimeZone(name);
  return zone;
}

const timeZone = parsed('SYSTEM, an offset or a name', readTimeZone, (zone) => zone.name);

function systemZoneName(): string {
  const parts = new Intl.DateTimeFormat('en-US', { timeZoneName: 'short' }).formatToParts();
  return parts.find((part) => part.type === 'timeZoneName')?.value ?? 'UTC';
}

const storageEngine = choice('InnoDB');

/** A name, or the number that the binlog has for it. */
const locale: Domain<string> = {
  ...text,
  parse: (setting, assignment) => (setting === 0n ? 'en_US' : text.parse(setting, assignment)),
};

export const dialectVariables = {
  sql_mode: both(sqlMode, SqlMode.DEFAULT.text, 'The syntax that is accepted, and how strictly values are checked.'),
  time_zone: both(timeZone, 'SYSTEM', 'The zone in which TIMESTAMP values and the current time are shown.'),
  system_time_zone: global(text, '', "The machine's time zone.", { ...FACT, read: systemZoneName }),
  timestamp: local(
    double(0, MAX_TIMESTAMP_SECONDS),
    '0',
    'Fixes the current time, in seconds since 1970. 0 follows the clock.',
    {
      keepsPlans: true,
      read: (session: Session): number =>
        session.variables.timestamp || session.statementTime / MICROSECONDS_PER_SECOND,
    },
  ),
  lc_time_names: both(only(locale, 'en_US'), 'en_US', 'The language of day and month names.'),
  lc_messages: both(only(text, 'en_US'), 'en_US', 'The language of error messages.'),
  default_week_format: both(integer(0, 7), '0', 'The mode of WEEK() when none is given.'),
  div_precision_increment: both(integer(0, 30), '4', 'The digits that division adds to the scale.'),
  group_concat_max_len: both(integer(4, UNLIMITED), '1024', 'The most bytes that GROUP_CONCAT returns.'),
  cte_max_recursion_depth: both(integer(0, UINT32_MAX), '1000', 'The most rounds of a recursive CTE.'),
  sql_select_limit: both(integer(0, UNLIMITED), '18446744073709551615', 'The most rows from a SELECT with no LIMIT.'),
  sql_safe_updates: both(boolean, 'OFF', 'Refuses an UPDATE or DELETE that uses neither a key nor a LIMIT.'),
  sql_auto_is_null: both(only(boolean, false), 'OFF', 'Whether `id IS NULL` finds the row inserted last.', KEEPS_PLANS),
  sql_big_selects: both(boolean, 'ON', 'Allows a SELECT that exceeds max_join_size.', NO_EFFECT),
  max_join_size: both(integer(1, UNLIMITED), '18446744073709551615', 'The most rows a join may examine.', NO_EFFECT),
  windowing_use_high_precision: both(
    boolean,
    'ON',
    'When OFF, window functions may trade precision for speed.',
    NO_EFFECT,
  ),
  general_log: global(only(boolean, false), 'OFF', 'Whether every statement is logged.', KEEPS_PLANS),
  profiling: both(only(boolean, false), 'OFF', 'Whether SHOW PROFILE collects timings.', KEEPS_PLANS),
  have_query_cache: global(text, 'NO', 'Whether results can be cached.', FACT),
  sql_notes: both(boolean, 'ON', 'Whether notes are kept as warnings.', KEEPS_PLANS),
  sql_warnings: both(boolean, 'OFF', 'Whether a one-row INSERT with warnings reports them in its message.', NO_EFFECT),
  max_error_count: both(integer(0, 65535), '1024', 'The most conditions that SHOW WARNINGS keeps.', KEEPS_PLANS),
  warning_count: local(integer(0, UNLIMITED), '0', "The last statement's errors, warnings and notes.", {
    ...FACT,
    read: (session: Session): number => session.diagnostics.previousCount,
  }),
  error_count: local(integer(0, UNLIMITED), '0', "The last statement's errors.", {
    ...FACT,
    read: (session: Session): number => session.diagnostics.previousErrorCount,
  }),

  foreign_key_checks: both(boolean, 'ON', 'Whether foreign keys are checked, and their actions run.'),
  unique_checks: both(boolean, 'ON', 'Allows unique keys to go unchecked. Here they are always checked.', NO_EFFECT),
  auto_increment_increment: both(integer(1, 65535), '1', 'The step between AUTO_INCREMENT values.', KEEPS_PLANS),
  auto_increment_offset: both(integer(1, 65535), '1', 'Where AUTO_INCREMENT values start.', KEEPS_PLANS),
  insert_id: local(exactInteger, '0', 'The next AUTO_INCREMENT value that an INSERT uses; 0 for none.', KEEPS_PLANS),
  last_insert_id: local(exactInteger, '0', 'What LAST_INSERT_ID() returns.', {
    keepsPlans: true,
    aliases: ['identity'],
    read: (session: Session): Integer => session.lastInsertId,
    changed(session: Session, value: Integer): void {
      session.lastInsertId = value;
    },
  }),

  lower_case_table_names: global(
    only(integer(0, 2), 0),
    '0',
    'Names of tables and databases are case-sensitive.',
    READ_ONLY,
  ),
  lower_case_file_system: global(boolean, 'OFF', 'Whether file names ignore case.', FACT),
  default_storage_engine: both(storageEngine, 'InnoDB', 'The engine of new tables.', {
    ...KEEPS_PLANS,
    aliases: ['storage_engine'],
  }),
  default_tmp_storage_engine: both(storageEngine, 'InnoDB', 'The engine of new temporary tables.', KEEPS_PLANS),
  default_table_encryption: both(only(boolean, false), 'OFF', 'Whether new databases are encrypted.', KEEPS_PLANS),
  explicit_defaults_for_timestamp: both(
    boolean,
    'ON',
    'When OFF, TIMESTAMP columns are NOT NULL, and the first follows the clock, unless declared otherwise.',
  ),
  sql_require_primary_key: both(boolean, 'OFF', 'Refuses a table with no primary key.', {
    ...KEEPS_PLANS,
    restricted: true,
  }),
  sql_generate_invisible_primary_key: both(
    only(boolean, false),
    'OFF',
    'Gives a table with no primary key an invisible one.',
    KEEPS_PLANS,
  ),
  sql_quote_show_create: both(boolean, 'ON', 'Whether SHOW CREATE quotes every name.', KEEPS_PLANS),
  information_schema_stats_expiry: both(
    integer(0, YEAR_IN_SECONDS),
    '86400',
    'How long the catalog caches statistics. Here they are always current.',
    NO_EFFECT,
  ),
};
