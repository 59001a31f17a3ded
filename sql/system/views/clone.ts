/** The last backup, under the names that MySQL's clone plugin uses. */
import type { Session } from '../../session/session.ts';
import { type BackupProgress, ReplicationServices } from '../../statements/replication/services.ts';
import { PERFORMANCE_SCHEMA } from '../databases.ts';
import type { VirtualTable } from '../virtual-table.ts';
import { COUNT, column, defineView, fixed, LONG_TEXT, optional, PHRASE, WORD } from './define.ts';

function lastBackup({ access, instance }: Session): BackupProgress[] {
  const backup = instance.components.get(ReplicationServices).lastBackup;
  return backup !== null && access.hasGlobal('BACKUP_ADMIN') ? [backup] : [];
}

export const CLONE_VIEWS: readonly VirtualTable[] = [
  defineView(PERFORMANCE_SCHEMA, 'clone_status', lastBackup, {
    ID: fixed(COUNT, 1),
    PID: column(COUNT, ({ sessionId }) => sessionId),
    STATE: column(WORD, ({ state }) => state),
    SOURCE: fixed(PHRASE, 'LOCAL INSTANCE'),
    DESTINATION: column(PHRASE, ({ destination }) => destination),
    BINLOG_FILE: optional(PHRASE, ({ point }) => point?.file),
    BINLOG_POSITION: optional(COUNT, ({ point }) => point?.position),
    GTID_EXECUTED: optional(LONG_TEXT, ({ point }) => point?.gtids),
  }),
  defineView(PERFORMANCE_SCHEMA, 'clone_progress', lastBackup, {
    ID: fixed(COUNT, 1),
    STAGE: fixed(WORD, 'FILE COPY'),
    STATE: column(WORD, ({ state }) => state),
    ESTIMATE: column(COUNT, ({ totalBytes }) => totalBytes),
    DATA: column(COUNT, ({ copiedBytes }) => copiedBytes),
  }),
];
