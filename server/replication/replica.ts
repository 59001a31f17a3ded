/**
 * This server as a replica.
 *
 *   source ──> receiver.ts ──> relay-log.ts ──> applier.ts ──> tables, and this server's own binlog
 */
import { replicaMustStop, replicaNotConfigured } from '../../core/errors/replication.ts';
import { GtidSet } from '../../core/gtid-set.ts';
import { type EventLog, FIRST_POSITION } from '../../engine/binary-log.ts';
import type { ReplicaThread } from '../../sql/parser/ast/replication.ts';
import type { Instance } from '../../sql/session/instance.ts';
import { requireBinlog } from '../../sql/statements/replication/binlog-access.ts';
import type { ReplicaService, ReplicaStatus, ThreadStatus } from '../../sql/statements/replication/services.ts';
import { changeSource } from '../../sql/statements/replication/source-settings.ts';
import { Applier } from './applier.ts';
import {
  CHECKPOINT_FILE,
  type Checkpoint,
  loadCheckpoint,
  newCheckpoint,
  START_OF_BINLOG,
  saveCheckpoint,
} from './checkpoint.ts';
import { Receiver } from './receiver.ts';
import { RelayLog } from './relay-log.ts';

const NEVER_STARTED: ThreadStatus = { running: false, state: '', error: null };

/** Lasts from the first START until the source is changed or reset. */
interface Pipeline {
  readonly relay: RelayLog;
  readonly io: Receiver;
  readonly sql: Applier;
}

export class Replica implements ReplicaService {
  private readonly instance: Instance;
  private checkpoint: Checkpoint | null;
  private pipeline: Pipeline | null = null;

  constructor(instance: Instance) {
    this.instance = instance;
    this.checkpoint = loadCheckpoint(instance.disk);
  }

  get isConfigured(): boolean {
    return this.checkpoint !== null && this.checkpoint.settings.host !== '';
  }

  get relayLog(): EventLog | null {
    return this.pipeline?.relay.log ?? null;
  }

  status(): ReplicaStatus | null {
    const { checkpoint, pipeline, relayLog } = this;
    if (checkpoint === null || !this.isConfigured) return null;
    return {
      settings: checkpoint.settings,
      source: pipeline?.io.source ?? { serverId: 0, uuid: '' },
      receiver: pipeline?.io ?? NEVER_STARTED,
      connected: pipeline?.io.connected ?? false,
      applier: pipeline?.sql ?? NEVER_STARTED,
      received: pipeline?.relay.received ?? checkpoint.applied,
      applied: checkpoint.applied,
      retrieved: pipeline?.relay.retrieved ?? new GtidSet(),
      relayPosition: pipeline?.relay.readPosition ?? START_OF_BINLOG,
      relayBytes: relayLog?.files.reduce((total, file) => total + relayLog.sizeOf(file), 0) ?? 0,
      secondsBehind: this.secondsBehind(),
    };
  }

  change(options: ReadonlyMap<string, string | number>): void {
    const { executed } = requireBinlog(this.instance);
    const old = this.checkpoint ?? newCheckpoint();
    const { settings, file, position } = changeSource(old.settings, options);
    this.discardPipeline();
    const newSource = options.has('host') || options.has('port');
    const base = newSource || file !== null ? START_OF_BINLOG : old.applied;
    const applied = { file: file ?? base.file, position: Math.max(position ?? base.position, FIRST_POSITION) };
    // From another position come other transactions, which must not get numbers that are already used.
    const { uuid } = old.nextAnonymous;
    const moved = applied.file !== old.applied.file || applied.position !== old.applied.position || newSource;
    this.keep({
      settings,
      applied,
      nextAnonymous: moved ? { uuid, number: executed.nextNumber(uuid) } : old.nextAnonymous,
    });
  }

  start(threads: readonly ReplicaThread[]): void {
    const { instance, checkpoint } = this;
    if (checkpoint === null || !this.isConfigured) throw replicaNotConfigured();
    requireBinlog(instance);
    if (this.pipeline === null) {
      const relay = new RelayLog(instance, checkpoint.applied);
      this.pipeline = {
        relay,
        io: new Receiver(instance, checkpoint.settings, relay),
        sql: new Applier(instance, checkpoint, relay),
      };
    }
    for (const thread of threads) this.pipeline[thread].start();
  }

  async stop(threads: readonly ReplicaThread[]): Promise<void> {
    await Promise.all(threads.map((thread) => this.pipeline?.[thread].stop()));
  }

  reset(all: boolean): void {
    this.discardPipeline();
    if (this.checkpoint === null) return;
    if (all) {
      this.checkpoint = null;
      this.instance.disk.remove(CHECKPOINT_FILE);
      this.instance.disk.syncDirectory('.');
    } else this.keep({ ...newCheckpoint(), settings: this.checkpoint.settings });
  }

  async close(): Promise<void> {
    await this.stop(['io', 'sql']);
    this.discardPipeline();
  }

  private keep(checkpoint: Checkpoint): void {
    saveCheckpoint(this.instance.disk, checkpoint);
    this.checkpoint = checkpoint;
  }

  private discardPipeline(): void {
    if (this.pipeline?.io.running || this.pipeline?.sql.running) throw replicaMustStop();
    this.pipeline?.relay.discard();
    this.pipeline = null;
  }

  private secondsBehind(): number | null {
    if (!this.pipeline?.sql.running) return null;
    const { applyingSince } = this.pipeline.sql;
    if (applyingSince === null) return this.pipeline.io.connected ? 0 : null;
    return Math.max(0, Math.floor(this.instance.clock.now() / 1000) - applyingSince);
  }
}
