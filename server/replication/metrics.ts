import type { Instance } from '../../sql/session/instance.ts';
import { ReplicationServices } from '../../sql/statements/replication/services.ts';

export interface ReplicaGauge {
  readonly name: string;
  readonly help: string;
  readonly value: number;
}

/** Under mysqld_exporter's names. A server that is no replica has none, and an unknown lag is left out. */
export function replicaGauges({ components }: Instance): ReplicaGauge[] {
  const status = components.get(ReplicationServices).replica?.status();
  if (!status) return [];
  const figures: [name: string, help: string, value: number | boolean | null][] = [
    ['slave_io_running', 'Whether the replica is connected to its source.', status.connected],
    ['slave_sql_running', 'Whether the replica is applying transactions.', status.applier.running],
    ['seconds_behind_master', 'The age of the transaction being applied.', status.secondsBehind],
    ['sql_delay', 'The lag that was asked for, in seconds.', status.settings.delay],
    ['last_io_errno', "The receiver's last error, or 0.", status.receiver.error?.errno ?? 0],
    ['last_sql_errno', "The applier's last error, or 0.", status.applier.error?.errno ?? 0],
    ['relay_log_space', 'The bytes in the relay log.', status.relayBytes],
  ];
  return figures.flatMap(([name, help, value]) =>
    value === null ? [] : { name: `mysql_slave_status_${name}`, help, value: Number(value) },
  );
}
