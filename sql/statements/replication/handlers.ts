/** The statements of the binlog, the replica and backups. */
import { notSupported, wrongArguments } from '../../../core/errors/mysql-error.ts';
import { backupFailed } from '../../../core/errors/replication.ts';
import { settled, type Task } from '../../../core/fiber.ts';
import { call } from '../../parser/ast/build.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import { NOTHING_CHANGED, type Outcome } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import type { StatementHandlers } from '../handler.ts';
import { evaluate } from '../query/run.ts';
import { requireBinlog } from './binlog-access.ts';
import { runBinlogStatement } from './binlog-statement.ts';
import { type BackupProgress, type ReplicaService, ReplicationServices, replicaOf } from './services.ts';
import { showBinaryLogs, showEvents, showMasterStatus } from './show-binlog.ts';
import { showReplicaStatus, showReplicas } from './show-replica.ts';

function purgeTo({ file }: StatementOf<'purge-binary-logs-to'>, { access, instance }: Session): Outcome {
  access.requireGlobal('SUPER', 'BINLOG_ADMIN');
  instance.engine.binlog?.purgeTo(file);
  return NOTHING_CHANGED;
}

function* purgeBefore({ time }: StatementOf<'purge-binary-logs-before'>, session: Session): Task<Outcome> {
  session.access.requireGlobal('SUPER', 'BINLOG_ADMIN');
  const { value } = yield* evaluate(call('unix_timestamp', [time]), session);
  if (value === null) throw wrongArguments('PURGE LOGS BEFORE');
  session.instance.engine.binlog?.purgeBefore(Number(value.toString()));
  return NOTHING_CHANGED;
}

function* resetMaster(_: StatementOf<'reset-master'>, { access, instance }: Session): Task<Outcome> {
  access.requireGlobal('RELOAD');
  requireBinlog(instance).resetAtNextRotation();
  yield* instance.engine.rotateBinlog();
  return NOTHING_CHANGED;
}

function administeredReplica({ access, instance }: Session): ReplicaService {
  access.requireGlobal('SUPER', 'REPLICATION_SLAVE_ADMIN');
  return replicaOf(instance);
}

function changeSource({ options }: StatementOf<'change-source'>, session: Session): Outcome {
  administeredReplica(session).change(options);
  return NOTHING_CHANGED;
}

function startReplica({ threads }: StatementOf<'start-replica'>, session: Session): Outcome {
  administeredReplica(session).start(threads);
  return NOTHING_CHANGED;
}

function* stopReplica({ threads }: StatementOf<'stop-replica'>, session: Session): Task<Outcome> {
  yield* settled(administeredReplica(session).stop(threads), 'Killing replica');
  return NOTHING_CHANGED;
}

function resetReplica({ all }: StatementOf<'reset-replica'>, { access, instance }: Session): Outcome {
  access.requireGlobal('RELOAD');
  replicaOf(instance).reset(all);
  return NOTHING_CHANGED;
}

function* clone({ directory }: StatementOf<'clone'>, session: Session): Task<Outcome> {
  session.access.requireGlobal('BACKUP_ADMIN');
  const services = session.instance.components.get(ReplicationServices);
  if (services.backUp === null) throw notSupported('CLONE without a data directory');
  if (services.lastBackup?.state === 'In Progress') throw backupFailed('another is in progress');
  const progress: BackupProgress = {
    sessionId: session.id,
    destination: directory,
    state: 'In Progress',
    totalBytes: 0,
    copiedBytes: 0,
    point: null,
  };
  services.lastBackup = progress;
  try {
    yield* services.backUp(session, progress);
  } catch (error) {
    progress.state = 'Failed';
    throw error;
  }
  progress.state = 'Completed';
  return NOTHING_CHANGED;
}

export const replicationStatements: StatementHandlers = {
  'show-binary-logs': { run: showBinaryLogs },
  'show-master-status': { run: showMasterStatus },
  'show-binlog-events': { run: showEvents },
  'show-replica-status': { run: showReplicaStatus },
  'show-replicas': { run: showReplicas },
  'purge-binary-logs-to': { run: purgeTo },
  'purge-binary-logs-before': { run: purgeBefore },
  'reset-master': { commitsImplicitly: true, run: resetMaster },
  binlog: { run: runBinlogStatement },
  'change-source': { commitsImplicitly: true, run: changeSource },
  'start-replica': { commitsImplicitly: true, run: startReplica },
  'stop-replica': { commitsImplicitly: true, run: stopReplica },
  'reset-replica': { commitsImplicitly: true, run: resetReplica },
  clone: { commitsImplicitly: true, run: clone },
};
