/** Statements that start and end transactions, or take locks. */
import type { ByteString } from '../../../core/value.ts';
import type { IsolationLevel } from '../../../engine/handler.ts';
import type { TableName } from './query.ts';

export type TransactionStatement =
  | { readonly kind: 'begin'; readonly readOnly: boolean | null; readonly consistentSnapshot: boolean }
  /** Null leaves the choice to `completion_type`. */
  | { readonly kind: 'commit'; readonly chain: boolean | null; readonly release: boolean | null }
  | { readonly kind: 'rollback'; readonly chain: boolean | null; readonly release: boolean | null }
  | { readonly kind: 'savepoint'; readonly name: string }
  | { readonly kind: 'rollback-to-savepoint'; readonly name: string }
  | { readonly kind: 'release-savepoint'; readonly name: string }
  | SetTransaction
  | { readonly kind: 'lock-tables'; readonly tables: readonly TableLockRequest[] }
  | { readonly kind: 'unlock-tables' }
  | { readonly kind: 'lock-instance' }
  | { readonly kind: 'unlock-instance' }
  | { readonly kind: 'xa-start'; readonly xid: Xid }
  | { readonly kind: 'xa-end'; readonly xid: Xid }
  | { readonly kind: 'xa-prepare'; readonly xid: Xid }
  | { readonly kind: 'xa-commit'; readonly xid: Xid; readonly onePhase: boolean }
  | { readonly kind: 'xa-rollback'; readonly xid: Xid }
  | { readonly kind: 'xa-recover'; readonly convertXid: boolean };

export interface SetTransaction {
  readonly kind: 'set-transaction';
  /** Null for the next transaction only. */
  readonly scope: 'global' | 'session' | null;
  readonly isolation: IsolationLevel | null;
  readonly readOnly: boolean | null;
}

export interface TableLockRequest {
  readonly table: TableName;
  readonly alias: string | null;
  readonly mode: 'read' | 'write';
}

export interface Xid {
  readonly gtrid: ByteString;
  readonly bqual: ByteString;
  readonly formatId: number;
}
