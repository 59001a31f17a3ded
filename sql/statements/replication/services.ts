/** What the statements here ask of the server, which owns the network and the data directory. */
import { notSupported } from '../../../core/errors/mysql-error.ts';
import type { Task } from '../../../core/fiber.ts';
import type { GtidSet } from '../../../core/gtid-set.ts';
import type { EventLog, LogPosition } from '../../../engine/binary-log.ts';
import type { ReplicaThread } from '../../parser/ast/replication.ts';
import type { Instance } from '../../session/instance.ts';
import type { Session } from '../../session/session.ts';
import type { SourceSettings } from './source-settings.ts';

export interface ThreadStatus {
  readonly running: boolean;
  readonly state: string;
  /** `time` is in milliseconds since 1970. */
  readonly error: { readonly errno: number; readonly message: string; readonly time: number } | null;
}

export interface ReplicaStatus {
  readonly settings: SourceSettings;
  readonly source: { readonly serverId: number; readonly uuid: string };
  readonly receiver: ThreadStatus;
  readonly connected: boolean;
  readonly applier: ThreadStatus;
  /** In the source's binlog. */
  readonly received: LogPosition;
  readonly applied: LogPosition;
  readonly retrieved: GtidSet;
  readonly relayPosition: LogPosition;
  readonly relayBytes: number;
  /** Null when it cannot be known, because the replica is stopped or cut off. */
  readonly secondsBehind: number | null;
}

export interface ReplicaService {
  /** Null until a source is set. */
  status(): ReplicaStatus | null;
  /** Null until the replica first starts. */
  readonly relayLog: EventLog | null;
  change(options: ReadonlyMap<string, string | number>): void;
  start(threads: readonly ReplicaThread[]): void;
  stop(threads: readonly ReplicaThread[]): Promise<void>;
  reset(all: boolean): void;
}

export interface BackupProgress {
  readonly sessionId: number;
  readonly destination: string;
  state: 'In Progress' | 'Completed' | 'Failed';
  totalBytes: number;
  copiedBytes: number;
  /** Null without a binlog. */
  point: (LogPosition & { readonly gtids: string }) | null;
}

export interface ConnectedReplica {
  readonly serverId: number;
  readonly host: string;
  readonly port: number;
  readonly uuid: string;
}

/** Of a session that a replica has registered. */
export class Registration {
  replica: ConnectedReplica | null = null;
}

export class ReplicationServices {
  replica: ReplicaService | null = null;
  backUp: ((session: Session, progress: BackupProgress) => Task<void>) | null = null;
  lastBackup: BackupProgress | null = null;
}

export function replicaOf({ components }: Instance): ReplicaService {
  const { replica } = components.get(ReplicationServices);
  if (replica === null) throw notSupported('replication without a network');
  return replica;
}
