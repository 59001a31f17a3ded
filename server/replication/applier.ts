/**
 * The replica's SQL thread: applies the relay log, a transaction at a time, each under its GTID.
 * The GTID commits with the changes, in this server's own binlog, and that is what makes it exactly once.
 */
import { present } from '../../core/assert.ts';
import { LOCK_DEADLOCK, LOCK_WAIT_TIMEOUT } from '../../core/errors/locks.ts';
import { MysqlError } from '../../core/errors/mysql-error.ts';
import { replicaFatal } from '../../core/errors/replication.ts';
import { delay, type Task } from '../../core/fiber.ts';
import { type Gtid, gtidText } from '../../core/gtid-set.ts';
import {
  EventFlag,
  EventType,
  eventName,
  isRowsEvent,
  type LogCursor,
  type LogEvent,
  readGtid,
  readIntvar,
  readQuery,
  readRotate,
  readUserVariable,
  readXaPrepare,
  TransactionBoundary,
} from '../../engine/binary-log.ts';
import { xidText } from '../../engine/xa.ts';
import type { SqlConnection } from '../../sql/connection.ts';
import { storeUserVariable } from '../../sql/functions/variables.ts';
import type { Instance } from '../../sql/session/instance.ts';
import { requireBinlog } from '../../sql/statements/replication/binlog-access.ts';
import { GtidNext } from '../../sql/statements/replication/gtid-next.ts';
import { RowApplier } from '../../sql/statements/replication/row-applier.ts';
import { type Checkpoint, saveCheckpoint } from './checkpoint.ts';
import { applyQuery, run } from './query-applier.ts';
import type { RelayLog } from './relay-log.ts';
import { asMysqlError, ReplicaThread } from './replica-thread.ts';

const CHECKPOINT_INTERVAL_MS = 5000;
const TICKS_PER_EVENT = 16;
const IDLE = 'Replica has read all relay log; waiting for more updates';

type EventHandler = (event: LogEvent, sql: SqlConnection) => Task<void> | void;

const HANDLERS = new Map<number, EventHandler>([
  [EventType.query, (event, sql) => applyQuery(sql, readQuery(event), event.timestamp)],
  [EventType.xid, (_, sql) => run(sql, 'COMMIT')],
  [EventType.tableMap, (event, { session }) => session.components.get(RowApplier).map(event)],
  [EventType.gtid, () => {}],
  [EventType.anonymousGtid, () => {}],
  [
    EventType.xaPrepare,
    (event, sql) => {
      const { name, onePhase } = readXaPrepare(event);
      return run(sql, onePhase ? `XA COMMIT ${xidText(name)} ONE PHASE` : `XA PREPARE ${xidText(name)}`);
    },
  ],
  [
    EventType.intvar,
    (event, { session }) => {
      const { name, value } = readIntvar(event);
      if (name === 'insert_id') session.variables.insert_id = value;
      else session.lastInsertId = value;
    },
  ],
  [
    EventType.userVariable,
    (event, { session }) => {
      const variable = readUserVariable(event);
      storeUserVariable(variable.name, variable, session);
    },
  ],
]);

function* applyEvent(event: LogEvent, sql: SqlConnection): Task<void> {
  const { session } = sql;
  if (isRowsEvent(event)) {
    yield* session.components.get(RowApplier).apply(event);
    session.control.endStatement();
    return;
  }
  const handler = HANDLERS.get(event.type);
  if (handler === undefined && !(event.flags & EventFlag.ignorable))
    throw replicaFatal('events of this type cannot be applied');
  const task = handler?.(event, sql);
  if (task) yield* task;
}

export class Applier extends ReplicaThread {
  /** When the source made the transaction being applied, in seconds since 1970; null with nothing to apply. */
  applyingSince: number | null = null;
  private readonly checkpoint: Checkpoint;
  private readonly relay: RelayLog;
  private savedAt = 0;
  private retries = 0;

  constructor(instance: Instance, checkpoint: Checkpoint, relay: RelayLog) {
    super(instance);
    this.checkpoint = checkpoint;
    this.relay = relay;
  }

  protected *work(sql: SqlConnection): Task<void> {
    const { session } = sql;
    session.control.ignoresReadOnlyServer = true;
    Object.assign(session.variables, { autocommit: true, completion_type: 'NO_CHAIN', transaction_read_only: false });
    try {
      for (this.retries = 0; ; this.retries++) {
        try {
          yield* this.follow(sql);
        } catch (error) {
          const temporary =
            error instanceof MysqlError && (error.errno === LOCK_DEADLOCK || error.errno === LOCK_WAIT_TIMEOUT);
          if (!temporary || this.retries >= this.instance.globals.replica_transaction_retries) throw error;
          yield* session.control.rollback();
        }
      }
    } finally {
      this.applyingSince = null;
      this.save();
    }
  }

  /** Starts at the first transaction that is not yet applied, and ends only by throwing. */
  private *follow(sql: SqlConnection): Task<void> {
    const { log } = this.relay;
    const cursor = log.openCursor(this.relay.readPosition);
    try {
      for (;;) {
        const event = cursor.next();
        if (event !== null) yield* this.apply(event, cursor, sql);
        else if (cursor.nextFile()) log.purgeTo(cursor.file);
        else {
          this.applyingSince = null;
          yield log.growth(IDLE, null);
        }
        this.relay.readPosition = { file: cursor.file, position: cursor.position };
        if (this.instance.clock.monotonic() - this.savedAt > CHECKPOINT_INTERVAL_MS) this.save();
        // A commit cannot be interrupted, so with no other wait a request to stop would go unseen.
        if (this.stopping) yield sql.session.fiber.pause;
      }
    } finally {
      cursor.close();
    }
  }

  private *apply(event: LogEvent, cursor: LogCursor, sql: SqlConnection): Task<void> {
    const { checkpoint } = this;
    if (event.type === EventType.formatDescription) return;
    if (event.type === EventType.rotate) {
      // The relay log's own rotations are not the source's.
      if (event.serverId !== this.instance.globals.server_id) checkpoint.applied = readRotate(event);
      return;
    }
    const anonymous = event.type !== EventType.gtid;
    const gtid = anonymous ? checkpoint.nextAnonymous : readGtid(event);
    this.applyingSince = event.timestamp;
    const early = (event.timestamp + checkpoint.settings.delay) * 1000 - this.instance.clock.now();
    if (checkpoint.settings.delay > 0 && early > 0) {
      yield delay(this.instance.clock, early, 'Waiting until SOURCE_DELAY seconds after source executed event');
    }
    const position = yield* this.applyTransaction(gtid, event, cursor, sql);
    checkpoint.applied = { file: checkpoint.applied.file, position };
    if (anonymous) checkpoint.nextAnonymous = { uuid: gtid.uuid, number: gtid.number + 1 };
    this.retries = 0;
  }

  /** Returns where it ends in the source's binlog. */
  private *applyTransaction(gtid: Gtid, first: LogEvent, cursor: LogCursor, sql: SqlConnection): Task<number> {
    const { session } = sql;
    const next = session.components.get(GtidNext);
    yield* next.claim(gtid);
    // In a ring of servers, a transaction without a GTID is known to have come home by its server id.
    const skips =
      !next.isOwning || (first.type !== EventType.gtid && first.serverId === this.instance.globals.server_id);
    requireBinlog(this.instance).sessionOf(session).origin = { serverId: first.serverId, timestamp: first.timestamp };
    const boundary = new TransactionBoundary();
    for (let event = first; ; event = present(cursor.next(), 'the rest of a relayed transaction')) {
      try {
        if (!skips) yield* applyEvent(event, sql);
      } catch (thrown) {
        const { errno, sqlState, message } = asMysqlError(thrown);
        const place = `transaction '${gtidText(gtid)}' at source log ${this.checkpoint.applied.file}, end_log_pos ${event.endPosition}`;
        throw new MysqlError(errno, sqlState, `Could not execute ${eventName(event)} event of ${place}: ${message}`);
      }
      if (boundary.feed(event)) {
        next.release();
        return event.endPosition;
      }
      if (session.fiber.tick(TICKS_PER_EVENT)) yield session.fiber.pause;
    }
  }

  private save(): void {
    this.savedAt = this.instance.clock.monotonic();
    saveCheckpoint(this.instance.disk, this.checkpoint);
  }
}
