/**
 * Metadata locks keep a definition still while statements use it.
 *
 *   if (!holder.tryAcquire(key, SHARED_READ, 'TRANSACTION')) yield* holder.acquire(key, SHARED_READ, 'TRANSACTION');
 */
import type { Task } from '../core/fiber.ts';
import type { Client } from './handler.ts';

export interface MetadataMode {
  readonly name: string;
  readonly bit: number;
  /** The granted modes that it cannot join. */
  readonly conflicts: number;
  /** The waiting modes that it must queue behind. */
  readonly yieldsTo: number;
}

const IX = 1;
const S = 2;
const SR = 4;
const SW = 8;
const SU = 16;
const SRO = 32;
const SNW = 64;
const SNRW = 128;
const X = 256;

const mode = (name: string, bit: number, conflicts: number, yieldsTo: number): MetadataMode => ({
  name,
  bit,
  conflicts,
  yieldsTo,
});

/** On a scope (GLOBAL, COMMIT, BACKUP LOCK, SCHEMA): something inside it is being changed. */
export const INTENTION_EXCLUSIVE = mode('INTENTION_EXCLUSIVE', IX, S | X, S | X);
/** On a scope: nothing inside it may change. On a routine: it is in use. */
export const SHARED = mode('SHARED', S, IX | X, X);
/** Reads rows. */
export const SHARED_READ = mode('SHARED_READ', SR, SNRW | X, SNRW | X);
/** Changes rows, or locks them FOR UPDATE. */
export const SHARED_WRITE = mode('SHARED_WRITE', SW, SRO | SNW | SNRW | X, SNW | SNRW | X);
/** The first phase of an ALTER TABLE: keeps other DDL out. */
export const SHARED_UPGRADABLE = mode('SHARED_UPGRADABLE', SU, SU | SNW | SNRW | X, X);
/** LOCK TABLES ... READ. */
export const SHARED_READ_ONLY = mode('SHARED_READ_ONLY', SRO, SW | SNRW | X, SW | SNRW | X);
/** An ALTER TABLE that is copying rows or building an index: others may read. */
export const SHARED_NO_WRITE = mode('SHARED_NO_WRITE', SNW, SW | SU | SNW | SNRW | X, X);
/** LOCK TABLES ... WRITE. */
export const SHARED_NO_READ_WRITE = mode('SHARED_NO_READ_WRITE', SNRW, SR | SW | SU | SRO | SNW | SNRW | X, X);
export const EXCLUSIVE = mode('EXCLUSIVE', X, 2 * X - 1, 0);

export type MetadataDuration = 'STATEMENT' | 'TRANSACTION' | 'EXPLICIT';

export type MetadataNamespace =
  | 'GLOBAL'
  | 'COMMIT'
  | 'BACKUP LOCK'
  | 'SCHEMA'
  | 'TABLESPACE'
  | 'TABLE'
  | 'FUNCTION'
  | 'PROCEDURE'
  | 'TRIGGER'
  | 'EVENT'
  | 'USER LEVEL LOCK';

/** Keep one with a cached plan: locking through it again needs no look-up. */
export interface MetadataKey {
  readonly namespace: MetadataNamespace;
  readonly database: string;
  readonly name: string;
}

/** One connection's locks. Its own never block it, so an upgrade is a request for the stronger mode. */
export interface MetadataLockHolder {
  /** False if it would have to wait. */
  tryAcquire(key: MetadataKey, mode: MetadataMode, duration: MetadataDuration): boolean;
  /** Fails with 1205 after `timeoutSeconds` (by default lock_wait_timeout), or with 1213. */
  acquire(key: MetadataKey, mode: MetadataMode, duration: MetadataDuration, timeoutSeconds?: number): Task<void>;
  /** Whether it holds this mode or a stronger one. */
  holds(key: MetadataKey, mode: MetadataMode): boolean;
  releaseStatement(): void;
  /** Releases the statement's locks too. */
  releaseTransaction(): void;
  /** Releases one EXPLICIT lock. */
  release(key: MetadataKey, mode: MetadataMode): void;
  releaseAll(): void;
}

export interface MetadataLockDescription {
  readonly key: MetadataKey;
  readonly mode: string;
  readonly duration: MetadataDuration;
  readonly granted: boolean;
  readonly clientId: number;
}

export interface MetadataLocks {
  /** Every writing statement takes INTENTION_EXCLUSIVE on it; FLUSH TABLES WITH READ LOCK takes SHARED. */
  readonly global: MetadataKey;
  /** The same for the commit of a transaction that wrote. */
  readonly commit: MetadataKey;
  /** The same for DDL, and LOCK INSTANCE FOR BACKUP. */
  readonly backup: MetadataKey;
  key(namespace: MetadataNamespace, database: string, name: string): MetadataKey;
  newHolder(client: Client): MetadataLockHolder;
  /** The connections that hold a lock on the key. */
  owners(key: MetadataKey): number[];
  describe(): MetadataLockDescription[];
}
