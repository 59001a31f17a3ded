/** Variables of the slow log, the statement digests and the workbench. */
import { both, global, KEEPS_PLANS, READ_ONLY, YEAR_IN_SECONDS } from './declaration.ts';
import { boolean, double, integer, only, parsed, text, UINT32_MAX } from './domains.ts';

/** The log holds users' text, so it must not be aimed at a data file, an option file or a script. */
const logFile = parsed('a path that ends in .log', (path) => (/^[^\0]+\.log$/.test(path) ? path : undefined), String);

export const monitoringVariables = {
  slow_query_log: global(boolean, 'OFF', 'Whether slow statements are logged.', KEEPS_PLANS),
  slow_query_log_file: global(logFile, 'slow.log', 'The slow log, relative to the data directory.', KEEPS_PLANS),
  long_query_time: both(double(0, YEAR_IN_SECONDS), '10', 'Seconds after which a statement is slow.', KEEPS_PLANS),
  min_examined_row_limit: both(
    integer(0, UINT32_MAX),
    '0',
    'A statement that reads fewer rows stays out of the slow log.',
    KEEPS_PLANS,
  ),
  log_queries_not_using_indexes: global(boolean, 'OFF', 'Logs queries that scan a table, however fast.', KEEPS_PLANS),
  log_slow_admin_statements: global(boolean, 'OFF', 'Logs slow ALTER TABLE, ANALYZE and their like.', KEEPS_PLANS),
  log_output: global(only(text, 'FILE'), 'FILE', 'Where the slow log goes.', KEEPS_PLANS),
  performance_schema_digests_size: global(
    integer(0, 2 ** 20),
    '10000',
    'The most statement digests that are counted apart.',
    READ_ONLY,
  ),
  workbench: global(boolean, 'ON', 'Whether the HTTP port serves the workbench.', READ_ONLY),
  workbench_hosts: global(
    text,
    '',
    'Host names under which the workbench answers, besides localhost and addresses; separated by commas.',
    READ_ONLY,
  ),
};
