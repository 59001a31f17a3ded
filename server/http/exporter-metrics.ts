/** The server's status and variables, under the names and labels that mysqld_exporter gives them. */
import type { Instance } from '../../sql/session/instance.ts';
import { globalStatus } from '../../sql/system/global-status.ts';
import { livesIn, storedValue, VARIABLES } from '../../sql/system/variables/variables.ts';
import { replicaGauges } from '../replication/metrics.ts';
import type { MetricFamilies } from './metric-families.ts';

const STATUS = 'mysql_global_status_';

/** The status variables that share a metric. The first pattern that fits counts, and its group is the label's value. */
const GROUPS: readonly (readonly [pattern: RegExp, name: string, label: string | null, help: string])[] = [
  [/^com_(.+)/, 'commands_total', 'command', 'Statements and commands, by kind.'],
  [/^handler_(.+)/, 'handlers_total', 'handler', 'Calls on the storage engine.'],
  [/^connection_errors_(.+)/, 'connection_errors_total', 'error', 'Connections that were refused.'],
  [/^innodb_rows_(.+)/, 'innodb_row_ops_total', 'operation', 'Rows read and changed.'],
  [/^innodb_buffer_pool_pages_(data|free|misc|old)$/, 'buffer_pool_pages', 'state', 'Pages of the buffer pool.'],
  [/^innodb_buffer_pool_pages_dirty$/, 'buffer_pool_dirty_pages', null, 'Pages that are yet to be written.'],
  [/^innodb_buffer_pool_pages_(?!total)(.+)/, 'buffer_pool_page_changes_total', 'operation', 'Pages flushed or moved.'],
];

export function addExporterMetrics(metrics: MetricFamilies, instance: Instance): void {
  const { globals } = instance;
  const { version, version_comment, innodb_version } = globals;
  metrics.add('gauge', 'mysql_up', 'Whether the server is up.', 1);
  metrics.add('gauge', 'mysql_version_info', "The server's version.", 1, { innodb_version, version, version_comment });

  for (const { name: written, kind, help, value } of globalStatus(instance)) {
    const name = written.toLowerCase();
    const group = GROUPS.find(([pattern]) => pattern.test(name));
    if (group === undefined) {
      metrics.add(kind, STATUS + name, help || written, value);
      continue;
    }
    const [pattern, shared, label, sharedHelp] = group;
    metrics.add(kind, STATUS + shared, sharedHelp, value, label ? { [label]: name.replace(pattern, '$1') } : {});
  }

  for (const variable of VARIABLES) {
    if (!livesIn(variable, 'global')) continue;
    const value = asNumber(variable.domain.expose(storedValue(globals, variable)));
    if (value === null) continue;
    for (const name of [variable.name, ...(variable.aliases ?? [])])
      metrics.add('gauge', `mysql_global_variables_${name}`, variable.help, value);
  }

  for (const { name, help, value } of replicaGauges(instance)) metrics.add('gauge', name, help, value);
}

function asNumber(value: unknown): number | null {
  if (typeof value === 'number' || typeof value === 'bigint') return Number(value);
  if (typeof value !== 'string') return null;
  if (/^(on|yes)$/i.test(value)) return 1;
  if (/^(off|no|disabled)$/i.test(value)) return 0;
  return /^\d+$/.test(value) ? Number(value) : null;
}
