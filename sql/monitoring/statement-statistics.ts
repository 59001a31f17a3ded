/** What the server remembers of its statements: their latency by kind, and their totals by database and digest. */
import { createHash } from 'node:crypto';
import { hidePasswords } from '../accounts/redact.ts';
import type { Statement } from '../parser/ast/statement.ts';
import type { Instance } from '../session/instance.ts';
import type { Session } from '../session/session.ts';
import { LONGEST_DIGEST_TEXT } from './digest.ts';
import { Histogram, LATENCY_BOUNDS_MS } from './histogram.ts';
import { StatementCost } from './statement-cost.ts';

const KINDS = ['select', 'insert', 'update', 'delete', 'transaction', 'ddl', 'other'] as const;
type Kind = (typeof KINDS)[number];

const KIND_PATTERNS: readonly (readonly [RegExp, Kind])[] = [
  [/^query$/, 'select'],
  [/^(insert|load-data)$/, 'insert'],
  [/^update$/, 'update'],
  [/^delete$/, 'delete'],
  [/^(begin|start-transaction|commit|rollback|savepoint|release-savepoint|xa)\b/, 'transaction'],
  [/^(create|alter|drop|rename|truncate)-/, 'ddl'],
];

/** A summary's buckets grow by a fifth each, from 10 µs to nearly three minutes. */
const FIRST_BUCKET_MS = 0.01;
const BUCKETS_PER_DOUBLING = 4;
const BUCKETS = 97;

export class DigestSummary {
  readonly database: string | null;
  /** Null for the summary of all that found no room. */
  readonly text: string | null;
  readonly total = new StatementCost();
  count = 0;
  withNoIndex = 0;
  shortestMs = Number.POSITIVE_INFINITY;
  longestMs = 0;
  /** Milliseconds since 1970. */
  firstSeen = 0;
  lastSeen = 0;
  /** The slowest run. */
  sampleText: string | null = null;
  sampleSeen = 0;
  private readonly buckets = new Uint32Array(BUCKETS);

  constructor(database: string | null, text: string | null) {
    this.database = database;
    this.text = text;
  }

  get digest(): string | null {
    return this.text && createHash('sha256').update(this.text).digest('hex');
  }

  add(cost: StatementCost, session: Session): void {
    const { milliseconds } = cost;
    this.lastSeen = session.statementStartedAt;
    if (this.count++ === 0) this.firstSeen = this.lastSeen;
    this.total.add(cost);
    if (cost.usedNoIndex) this.withNoIndex++;
    if (milliseconds < this.shortestMs) this.shortestMs = milliseconds;
    if (milliseconds > this.longestMs) this.takeSample(milliseconds, session);
    const bucket = Math.ceil(Math.log2(milliseconds / FIRST_BUCKET_MS) * BUCKETS_PER_DOUBLING);
    this.buckets[bucket > 0 ? Math.min(bucket, BUCKETS - 1) : 0]++;
  }

  /** An upper bound on the time within which that share of the runs ended. */
  quantileMs(share: number): number {
    let left = share * this.count;
    for (let bucket = 0; bucket < BUCKETS - 1; bucket++) {
      left -= this.buckets[bucket];
      if (left <= 0) return Math.min(this.longestMs, FIRST_BUCKET_MS * 2 ** (bucket / BUCKETS_PER_DOUBLING));
    }
    return this.longestMs;
  }

  private takeSample(milliseconds: number, { statementText, variables }: Session): void {
    // A slice would keep the whole packet alive, so it is copied.
    const start = Buffer.from(statementText?.slice(0, LONGEST_DIGEST_TEXT) ?? '', 'latin1').toString('latin1');
    this.longestMs = milliseconds;
    this.sampleText = hidePasswords(variables.character_set_client.fromBytes(start));
    this.sampleSeen = this.lastSeen;
  }
}

export class StatementStatistics {
  readonly latencies: ReadonlyMap<Kind, Histogram>;
  /** Raised when the summaries are cleared, so that a compiled statement looks its own up again. */
  generation = 0;
  private readonly instance: Instance;
  private readonly byKey = new Map<string, DigestSummary>();
  private readonly latencyByStatement = new Map<Statement['kind'], Histogram>();
  private overflow = new DigestSummary(null, null);

  constructor(instance: Instance) {
    this.instance = instance;
    this.latencies = new Map(KINDS.map((kind) => [kind, new Histogram(LATENCY_BOUNDS_MS)]));
  }

  latencyOf({ kind }: Statement): Histogram {
    let latency = this.latencyByStatement.get(kind);
    if (latency === undefined) {
      latency = this.latencies.get(KIND_PATTERNS.find(([pattern]) => pattern.test(kind))?.[1] ?? 'other') as Histogram;
      this.latencyByStatement.set(kind, latency);
    }
    return latency;
  }

  summaryOf(database: string | null, text: string): DigestSummary {
    const key = `${database ?? ''}\0${text}`;
    let summary = this.byKey.get(key);
    if (summary === undefined) {
      if (this.byKey.size >= this.instance.globals.performance_schema_digests_size) return this.overflow;
      summary = new DigestSummary(database, text);
      this.byKey.set(key, summary);
    }
    return summary;
  }

  summaries(): DigestSummary[] {
    return [...this.byKey.values(), this.overflow].filter(({ count }) => count > 0);
  }

  clearSummaries(): void {
    this.byKey.clear();
    this.overflow = new DigestSummary(null, null);
    this.generation++;
  }
}
