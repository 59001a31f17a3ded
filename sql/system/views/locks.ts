/** Transactions and their locks, under MySQL 8.0's names. A THREAD_ID is the connection's id. */
import { DATETIME, INT } from '../../../core/types/types.ts';
import type { LockDescription, TransactionDescription } from '../../../engine/activity.ts';
import type { Session } from '../../session/session.ts';
import { INFORMATION_SCHEMA, PERFORMANCE_SCHEMA } from '../databases.ts';
import { COUNT, column, defineView, fixed, localTime, NAME, optional, PHRASE, WORD } from './define.ts';

const ENGINE = fixed(WORD, 'INNODB');

const DATA_LOCKS = defineView(
  PERFORMANCE_SCHEMA,
  'data_locks',
  ({ instance }: Session) => instance.engine.activity.locks(),
  {
    ENGINE,
    ENGINE_LOCK_ID: column(PHRASE, (lock) => lock.id),
    ENGINE_TRANSACTION_ID: column(COUNT, (lock) => lock.transactionId),
    THREAD_ID: optional(COUNT, (lock) => threadOf(lock)),
    EVENT_ID: fixed(COUNT, null),
    OBJECT_SCHEMA: column(NAME, (lock) => lock.database),
    OBJECT_NAME: column(NAME, (lock) => lock.table),
    PARTITION_NAME: fixed(NAME, null),
    SUBPARTITION_NAME: fixed(NAME, null),
    INDEX_NAME: optional(WORD, (lock) => lock.index),
    OBJECT_INSTANCE_BEGIN: fixed(COUNT, null),
    LOCK_TYPE: column(WORD, (lock) => (lock.index === null ? 'TABLE' : 'RECORD')),
    LOCK_MODE: column(WORD, (lock) => lock.mode),
    LOCK_STATUS: column(WORD, (lock) => (lock.granted ? 'GRANTED' : 'WAITING')),
    LOCK_DATA: optional(PHRASE, (lock) => lock.data),
    LOCK_INTERVAL: optional(PHRASE, (lock) => lock.interval),
  },
);

const threadOf = (lock: LockDescription): number | null => lock.clientId || null;

const DATA_LOCK_WAITS = defineView(
  PERFORMANCE_SCHEMA,
  'data_lock_waits',
  ({ instance }: Session) => instance.engine.activity.lockWaits(),
  {
    ENGINE,
    REQUESTING_ENGINE_LOCK_ID: column(PHRASE, ({ requesting }) => requesting.id),
    REQUESTING_ENGINE_TRANSACTION_ID: column(COUNT, ({ requesting }) => requesting.transactionId),
    REQUESTING_THREAD_ID: optional(COUNT, ({ requesting }) => threadOf(requesting)),
    REQUESTING_EVENT_ID: fixed(COUNT, null),
    REQUESTING_OBJECT_INSTANCE_BEGIN: fixed(COUNT, null),
    BLOCKING_ENGINE_LOCK_ID: column(PHRASE, ({ blocking }) => blocking.id),
    BLOCKING_ENGINE_TRANSACTION_ID: column(COUNT, ({ blocking }) => blocking.transactionId),
    BLOCKING_THREAD_ID: optional(COUNT, ({ blocking }) => threadOf(blocking)),
    BLOCKING_EVENT_ID: fixed(COUNT, null),
    BLOCKING_OBJECT_INSTANCE_BEGIN: fixed(COUNT, null),
  },
);

const METADATA_LOCKS = defineView(
  PERFORMANCE_SCHEMA,
  'metadata_locks',
  ({ instance }: Session) => instance.engine.metadataLocks.describe(),
  {
    OBJECT_TYPE: column(WORD, ({ key }) => key.namespace),
    OBJECT_SCHEMA: optional(NAME, ({ key }) => key.database || null),
    OBJECT_NAME: optional(NAME, ({ key }) => key.name || null),
    COLUMN_NAME: fixed(WORD, null),
    OBJECT_INSTANCE_BEGIN: fixed(COUNT, null),
    LOCK_TYPE: column(WORD, (lock) => lock.mode),
    LOCK_DURATION: column(WORD, (lock) => lock.duration),
    LOCK_STATUS: column(WORD, (lock) => (lock.granted ? 'GRANTED' : 'PENDING')),
    SOURCE: fixed(WORD, null),
    OWNER_THREAD_ID: column(COUNT, (lock) => lock.clientId),
    OWNER_EVENT_ID: fixed(COUNT, null),
  },
);

function transactions({ access, instance }: Session): (TransactionDescription & { owner: Session | undefined })[] {
  access.requireGlobal('PROCESS');
  return instance.engine.activity
    .transactions()
    .map((each) => ({ ...each, owner: instance.sessions.get(each.clientId) }));
}

const INNODB_TRX = defineView(INFORMATION_SCHEMA, 'INNODB_TRX', transactions, {
  trx_id: column(COUNT, ({ id }) => id),
  trx_state: column(WORD, ({ state }) => (state === 'PREPARED' ? 'RUNNING' : state)),
  trx_started: column(DATETIME, ({ startedAt }, session) => localTime(Math.floor(startedAt / 1000), session)),
  trx_requested_lock_id: optional(PHRASE, ({ awaitedLock }) => awaitedLock?.id),
  trx_wait_started: optional(DATETIME, ({ waitStartedAt }, session) =>
    waitStartedAt === null ? null : localTime(Math.floor(waitStartedAt / 1000), session),
  ),
  trx_weight: column(COUNT, ({ weight }) => weight),
  trx_mysql_thread_id: column(COUNT, ({ clientId }) => clientId),
  trx_query: optional(PHRASE, ({ owner }) => owner?.describeStatement()),
  trx_operation_state: optional(WORD, ({ owner }) => owner?.fiber.waitingFor?.state),
  trx_tables_in_use: column(COUNT, ({ owner, tablesLocked }) => (owner?.statementText ? tablesLocked : 0)),
  trx_tables_locked: column(COUNT, ({ tablesLocked }) => tablesLocked),
  trx_lock_structs: column(COUNT, ({ lockCount }) => lockCount),
  trx_lock_memory_bytes: column(COUNT, ({ lockBytes }) => lockBytes),
  trx_rows_locked: column(COUNT, ({ rowsLocked }) => rowsLocked),
  trx_rows_modified: column(COUNT, ({ rowsModified }) => rowsModified),
  trx_concurrency_tickets: fixed(COUNT, 0),
  trx_isolation_level: column(WORD, ({ isolation }) => isolation.replace('-', ' ')),
  trx_unique_checks: fixed(INT, 1),
  trx_foreign_key_checks: column(INT, ({ owner }) => Number(owner?.variables.foreign_key_checks ?? true)),
  trx_last_foreign_key_error: fixed(PHRASE, null),
  trx_adaptive_hash_latched: fixed(INT, 0),
  trx_adaptive_hash_timeout: fixed(COUNT, 0),
  trx_is_read_only: column(INT, ({ owner }) => Number(owner?.control.readOnly ?? false)),
  trx_autocommit_non_locking: column(INT, ({ owner, lockCount }) =>
    Number(owner?.control.open === false && lockCount === 0),
  ),
  trx_schedule_weight: fixed(COUNT, null),
});

export const LOCK_VIEWS = [DATA_LOCKS, DATA_LOCK_WAITS, METADATA_LOCKS, INNODB_TRX];
