/**
 * What the page and the server say to each other. A call is a POST of JSON to `/api/NAME`, with the login's token as a
 * bearer. This file imports nothing, since the browser's code reads it too.
 */

export interface Calls {
  login: Call<{ user: string; password: string }, Greeting>;
  logout: Call<Nothing, Nothing>;
  query: Call<{ console: ConsoleName; sql: string; database: string | null }, ScriptResult>;
  cancel: Call<{ console: ConsoleName }, Nothing>;
  /** Closes a console, which rolls its transaction back. */
  reset: Call<{ console: ConsoleName }, Nothing>;
  /** Closes all of them. */
  leave: Call<Nothing, Nothing>;
  schema: Call<{ database: string | null }, Schema>;
  sample: Call<Nothing, { database: string }>;
  plan: Call<PlanRequest, PlanReport>;
  locks: Call<Nothing, LockReport>;
  tree: Call<IndexName, TreeLevelReport[]>;
  page: Call<IndexName & { page: number }, PageReport>;
  versions: Call<TableName & { page: number; heapNumber: number }, VersionReport>;
  activity: Call<Nothing, ActivityReport>;
}

export interface Call<Request, Response> {
  readonly request: Request;
  readonly response: Response;
}

export type Nothing = Record<string, never>;

export const SAMPLE_DATABASE = 'sample';

export const CONSOLE_NAMES = ['query', 'plan', 'A', 'B', 'C'] as const;
export type ConsoleName = (typeof CONSOLE_NAMES)[number];

/** The body of any answer that is not 200. */
export interface Failure {
  /** MySQL's number, if it is MySQL's error. */
  readonly errno: number | null;
  readonly message: string;
}

export interface Greeting {
  readonly token: string;
  readonly account: string;
  readonly version: string;
}

/** Every value travels as the text that the `mysql` client would print. */
export type Cell = string | null;

export interface StatementResult {
  readonly sql: string;
  readonly milliseconds: number;
  /** Empty for a statement with no result set. */
  readonly columns: readonly { readonly name: string; readonly type: string; readonly numeric: boolean }[];
  /** The first of them. */
  readonly rows: readonly (readonly Cell[])[];
  /** The rows returned, or else affected. */
  readonly rowCount: number;
  readonly info: string;
  readonly warnings: readonly Failure[];
  readonly error: Failure | null;
}

export interface ScriptResult {
  /** A script stops at its first error. Of a long one, these are the last results. */
  readonly results: readonly StatementResult[];
  readonly omittedResults: number;
  readonly connectionId: number;
  readonly database: string | null;
  readonly inTransaction: boolean;
}

export interface SchemaTable {
  readonly name: string;
  readonly isView: boolean;
  readonly rows: number | null;
  readonly columns: { readonly name: string; readonly type: string; readonly key: string }[];
  readonly indexes: { readonly name: string; readonly columns: string[] }[];
}

export interface Schema {
  readonly databases: readonly string[];
  readonly tables: readonly SchemaTable[];
}

export interface PlanRequest {
  database: string | null;
  sql: string;
  /** Runs the query, to count its rows. */
  analyze: boolean;
  /** CREATE INDEX statements, to be supposed and not run. */
  indexes: string[];
}

export interface PlanStep {
  readonly text: string;
  readonly estimate: { readonly cost: number; readonly rows: number } | null;
  /** For one loop. No loops means that it never ran. */
  readonly actual: { readonly milliseconds: number; readonly rows: number; readonly loops: number } | null;
  readonly inputs: PlanStep[];
}

export interface AccessPath {
  readonly type: string;
  readonly index: string | null;
  readonly rows: number | null;
  readonly cost: number;
  readonly chosen: boolean;
}

export interface JoinOrder {
  readonly tables: readonly string[];
  readonly rows: number;
  readonly cost: number;
  /** One that was pruned names only the tables it had got to. */
  readonly verdict: 'chosen' | 'costlier' | 'pruned';
}

/** What the optimizer weighed for one SELECT of the statement. */
export interface Alternatives {
  readonly select: number;
  readonly tables: readonly { readonly table: string; readonly paths: readonly AccessPath[] }[];
  readonly orders: readonly JoinOrder[];
}

export interface PlanReport {
  readonly steps: readonly PlanStep[];
  readonly alternatives: readonly Alternatives[];
  readonly advice: readonly { readonly statement: string; readonly costBefore: number; readonly costAfter: number }[];
}

export interface HeldLock {
  readonly connectionId: number;
  readonly mode: string;
  readonly granted: boolean;
  readonly interval: string | null;
}

/** A record and the gap before it, or a run of records that nobody locks. */
export type LockSlot =
  | { readonly kind: 'skipped'; readonly count: number }
  | {
      readonly kind: 'record' | 'supremum';
      readonly key: string;
      readonly deleted: boolean;
      readonly locks: readonly HeldLock[];
    };

export interface IndexLocks {
  readonly table: string;
  readonly index: string;
  readonly lockCount: number;
  /** Null if the account may not read the table. */
  readonly pages: readonly { readonly number: number; readonly slots: readonly LockSlot[] }[] | null;
  readonly omittedPages: number;
}

export interface LockReport {
  readonly transactions: readonly {
    readonly connectionId: number;
    readonly state: string;
    readonly isolation: string;
    readonly rowsLocked: number;
    readonly rowsModified: number;
    readonly tableLocks: readonly string[];
  }[];
  readonly indexes: readonly IndexLocks[];
  /** There are more locks than were read. */
  readonly truncated: boolean;
  readonly waits: readonly { readonly place: string; readonly wanted: HeldLock; readonly held: HeldLock }[];
  /** Which of the login's consoles each connection is. */
  readonly consoles: readonly {
    readonly name: ConsoleName;
    readonly connectionId: number;
    readonly waitsForLock: boolean;
  }[];
  readonly deadlock: { readonly time: number; readonly text: string } | null;
}

export interface TableName {
  database: string;
  table: string;
}

export interface IndexName extends TableName {
  /** Null for the clustered index. */
  index: string | null;
}

export interface TreeLevelReport {
  readonly level: number;
  readonly pageCount: number;
  readonly pages: readonly { readonly number: number; readonly records: number; readonly dataBytes: number }[];
}

export interface RecordReport {
  readonly offset: number;
  readonly kind: 'infimum' | 'supremum' | 'record' | 'node pointer';
  readonly heapNumber: number;
  readonly owned: number;
  readonly deleteMarked: boolean;
  readonly cells: readonly Cell[];
  readonly transactionId: number | null;
  readonly child: number | null;
}

export interface PageReport {
  readonly number: number;
  readonly level: number;
  readonly indexId: number;
  readonly clustered: boolean;
  readonly previous: number | null;
  readonly next: number | null;
  readonly lsn: number;
  readonly dirty: boolean;
  readonly compact: boolean;
  readonly heapTop: number;
  readonly dataBytes: number;
  readonly garbageBytes: number;
  readonly lastInsert: number;
  readonly directory: readonly number[];
  readonly columns: readonly string[];
  readonly records: readonly RecordReport[];
}

export interface VersionReport {
  readonly columns: readonly string[];
  /** Newest first. */
  readonly versions: readonly {
    readonly transactionId: number;
    readonly committed: boolean;
    readonly deleted: boolean;
    readonly cells: readonly Cell[];
  }[];
}

export interface TopStatement {
  readonly database: string | null;
  readonly text: string | null;
  readonly sample: string | null;
  readonly count: number;
  readonly totalMs: number;
  readonly p95Ms: number;
  readonly rowsExamined: number;
  readonly rowsSent: number;
  readonly errors: number;
  readonly scans: boolean;
}

export interface ActivityReport {
  /** Milliseconds since 1970. */
  readonly time: number;
  /** SHOW GLOBAL STATUS. */
  readonly status: Readonly<Record<string, number>>;
  /** By total time. Null if the account may not read the digests. */
  readonly statements: readonly TopStatement[] | null;
}
