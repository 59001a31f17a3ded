/** Statements about the binlog and the replica. The MASTER and SLAVE spellings parse to the same nodes. */
import type { Expression } from './expression.ts';
import type { Limit } from './query.ts';

export type ReplicaThread = 'io' | 'sql';

export type ReplicationStatement =
  | { readonly kind: 'show-binary-logs' }
  | { readonly kind: 'show-master-status' }
  | {
      readonly kind: 'show-binlog-events';
      readonly relay: boolean;
      readonly file: string | null;
      readonly position: number | null;
      readonly limit: Limit | null;
    }
  /** `legacy`: written with SLAVE, which names the columns the old way. */
  | { readonly kind: 'show-replica-status'; readonly legacy: boolean }
  | { readonly kind: 'show-replicas'; readonly legacy: boolean }
  | { readonly kind: 'purge-binary-logs-to'; readonly file: string }
  | { readonly kind: 'purge-binary-logs-before'; readonly time: Expression }
  | { readonly kind: 'reset-master' }
  /** CLONE LOCAL DATA DIRECTORY. */
  | { readonly kind: 'clone'; readonly directory: string }
  | { readonly kind: 'binlog'; readonly base64: string }
  /** Names are lower case, without SOURCE_ or MASTER_: host, port, auto_position... */
  | { readonly kind: 'change-source'; readonly options: ReadonlyMap<string, string | number> }
  | { readonly kind: 'start-replica'; readonly threads: readonly ReplicaThread[] }
  | { readonly kind: 'stop-replica'; readonly threads: readonly ReplicaThread[] }
  | { readonly kind: 'reset-replica'; readonly all: boolean };
