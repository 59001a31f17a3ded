/** Maintenance statements, and EXPLAIN. */
import type { Delete, Insert, Update } from './dml.ts';
import type { Expression } from './expression.ts';
import type { QueryStatement, TableName } from './query.ts';

export type AdminStatement =
  | { readonly kind: 'analyze-table'; readonly tables: readonly TableName[]; readonly local: boolean }
  | { readonly kind: 'optimize-table'; readonly tables: readonly TableName[]; readonly local: boolean }
  | { readonly kind: 'repair-table'; readonly tables: readonly TableName[]; readonly local: boolean }
  | { readonly kind: 'check-table'; readonly tables: readonly TableName[] }
  | { readonly kind: 'checksum-table'; readonly tables: readonly TableName[]; readonly quick: boolean }
  | Histogram
  | { readonly kind: 'flush'; readonly targets: readonly FlushTarget[]; readonly local: boolean }
  | FlushTables
  | { readonly kind: 'kill'; readonly queryOnly: boolean; readonly id: Expression }
  | { readonly kind: 'reset-persist'; readonly name: string | null; readonly ifExists: boolean }
  | { readonly kind: 'shutdown' }
  | Explain;

export interface Histogram {
  readonly kind: 'histogram';
  readonly action: 'update' | 'drop';
  readonly table: TableName;
  readonly columns: readonly string[];
  readonly buckets: number | null;
  /** LOCAL or NO_WRITE_TO_BINLOG, here and in the others. */
  readonly local: boolean;
}

export type FlushTarget =
  | 'privileges'
  | 'status'
  | 'hosts'
  | 'optimizer_costs'
  | 'user_resources'
  | 'logs'
  | 'binary logs'
  | 'engine logs'
  | 'error logs'
  | 'general logs'
  | 'relay logs'
  | 'slow logs';

export interface FlushTables {
  readonly kind: 'flush-tables';
  /** Empty for all. */
  readonly tables: readonly TableName[];
  readonly lock: 'read' | 'export' | null;
  readonly local: boolean;
}

export interface Explain {
  readonly kind: 'explain';
  readonly format: 'traditional' | 'json' | 'tree' | 'locks' | 'advice' | null;
  readonly analyze: boolean;
  readonly statement: QueryStatement | Insert | Update | Delete;
}
