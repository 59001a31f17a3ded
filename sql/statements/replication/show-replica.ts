/** SHOW REPLICA STATUS and SHOW REPLICAS, with MySQL's columns in MySQL's order. */
import type { Task } from '../../../core/fiber.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { BIGINT_UNSIGNED } from '../../../core/types/types.ts';
import type { Value } from '../../../core/value.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import type { ResultSink } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { PHRASE } from '../../system/views/define.ts';
import { sendRows } from '../show/rows.ts';
import { Registration, type ReplicaStatus, ReplicationServices, type ThreadStatus } from './services.ts';

type Column = readonly [name: string, type: SqlType, read: (status: ReplicaStatus, session: Session) => Value];

const text = (name: string, read: Column[2] = (): string => ''): Column => [name, PHRASE, read];
const count = (name: string, read: Column[2]): Column => [name, BIGINT_UNSIGNED, read];
const yesOrNo = (truth: boolean | number): string => (truth ? 'Yes' : 'No');
const errno = ({ error }: ThreadStatus): number => error?.errno ?? 0;
const message = ({ error }: ThreadStatus): string => error?.message ?? '';

/** YYMMDD hh:mm:ss. */
function errorTime({ error }: ThreadStatus, { timeZone }: Session): string {
  return error === null
    ? ''
    : timeZone
        .at(Math.floor(error.time) * 1000)
        .format(0)
        .slice(2)
        .replaceAll('-', '');
}

const COLUMNS: readonly Column[] = [
  text('Replica_IO_State', ({ receiver }) => receiver.state),
  text('Source_Host', ({ settings }) => settings.host),
  text('Source_User', ({ settings }) => settings.user),
  count('Source_Port', ({ settings }) => settings.port),
  count('Connect_Retry', ({ settings }) => settings.connect_retry),
  text('Source_Log_File', ({ received }) => received.file),
  count('Read_Source_Log_Pos', ({ received }) => received.position),
  text('Relay_Log_File', ({ relayPosition }) => relayPosition.file),
  count('Relay_Log_Pos', ({ relayPosition }) => relayPosition.position),
  text('Relay_Source_Log_File', ({ applied }) => applied.file),
  text('Replica_IO_Running', ({ receiver, connected }) =>
    receiver.running && !connected ? 'Connecting' : yesOrNo(receiver.running),
  ),
  text('Replica_SQL_Running', ({ applier }) => yesOrNo(applier.running)),
  ...['Do_DB', 'Ignore_DB', 'Do_Table', 'Ignore_Table', 'Wild_Do_Table', 'Wild_Ignore_Table'].map((filter) =>
    text(`Replicate_${filter}`),
  ),
  count('Last_Errno', ({ applier }) => errno(applier)),
  text('Last_Error', ({ applier }) => message(applier)),
  count('Skip_Counter', () => 0),
  count('Exec_Source_Log_Pos', ({ applied }) => applied.position),
  count('Relay_Log_Space', ({ relayBytes }) => relayBytes),
  text('Until_Condition', () => 'None'),
  text('Until_Log_File'),
  count('Until_Log_Pos', () => 0),
  text('Source_SSL_Allowed', ({ settings }) => yesOrNo(settings.ssl)),
  text('Source_SSL_CA_File', ({ settings }) => settings.ssl_ca),
  ...['CA_Path', 'Cert', 'Cipher', 'Key'].map((option) => text(`Source_SSL_${option}`)),
  count('Seconds_Behind_Source', ({ secondsBehind }) => secondsBehind),
  text('Source_SSL_Verify_Server_Cert', ({ settings }) => yesOrNo(settings.ssl_verify_server_cert)),
  count('Last_IO_Errno', ({ receiver }) => errno(receiver)),
  text('Last_IO_Error', ({ receiver }) => message(receiver)),
  count('Last_SQL_Errno', ({ applier }) => errno(applier)),
  text('Last_SQL_Error', ({ applier }) => message(applier)),
  text('Replicate_Ignore_Server_Ids'),
  count('Source_Server_Id', ({ source }) => source.serverId),
  text('Source_UUID', ({ source }) => source.uuid),
  text('Source_Info_File', () => 'replica.json'),
  count('SQL_Delay', ({ settings }) => settings.delay),
  count('SQL_Remaining_Delay', ({ settings, secondsBehind }) =>
    secondsBehind !== null && secondsBehind > 0 && secondsBehind < settings.delay
      ? settings.delay - secondsBehind
      : null,
  ),
  text('Replica_SQL_Running_State', ({ applier }) => applier.state),
  count('Source_Retry_Count', ({ settings }) => settings.retry_count),
  text('Source_Bind'),
  text('Last_IO_Error_Timestamp', ({ receiver }, session) => errorTime(receiver, session)),
  text('Last_SQL_Error_Timestamp', ({ applier }, session) => errorTime(applier, session)),
  text('Source_SSL_Crl'),
  text('Source_SSL_Crlpath'),
  text('Retrieved_Gtid_Set', ({ retrieved }) => retrieved.toString()),
  text('Executed_Gtid_Set', (_, { instance }) => instance.engine.binlog?.executed.toString() ?? ''),
  count('Auto_Position', ({ settings }) => settings.auto_position),
  text('Replicate_Rewrite_DB'),
  text('Channel_Name'),
  text('Source_TLS_Version'),
  text('Source_public_key_path'),
  count('Get_Source_public_key', ({ settings }) => settings.get_public_key),
  text('Network_Namespace'),
];

function legacyName(name: string): string {
  return name.replace('Get_Source', 'Get_master').replace('Source', 'Master').replace('Replica_', 'Slave_');
}

export function showReplicaStatus(
  { legacy }: StatementOf<'show-replica-status'>,
  session: Session,
  sink: ResultSink,
): Task<null> {
  session.access.requireGlobal('SUPER', 'REPLICATION CLIENT');
  const status = session.instance.components.get(ReplicationServices).replica?.status() ?? null;
  const columns = Object.fromEntries(COLUMNS.map(([name, type]) => [legacy ? legacyName(name) : name, type]));
  return sendRows(sink, columns, status === null ? [] : [COLUMNS.map(([, , read]) => read(status, session))]);
}

export function showReplicas(
  { legacy }: StatementOf<'show-replicas'>,
  { access, instance }: Session,
  sink: ResultSink,
): Task<null> {
  access.requireGlobal('REPLICATION SLAVE');
  const [id, sourceId, uuid] = legacy
    ? ['Server_id', 'Master_id', 'Slave_UUID']
    : ['Server_Id', 'Source_Id', 'Replica_UUID'];
  const replicas = [...instance.sessions.values()].flatMap(
    ({ components }) => components.find(Registration)?.replica ?? [],
  );
  return sendRows(
    sink,
    { [id]: BIGINT_UNSIGNED, Host: PHRASE, Port: BIGINT_UNSIGNED, [sourceId]: BIGINT_UNSIGNED, [uuid]: PHRASE },
    replicas.map((replica) => [replica.serverId, replica.host, replica.port, instance.globals.server_id, replica.uuid]),
  );
}
