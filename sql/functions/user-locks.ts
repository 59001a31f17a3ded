/** GET_LOCK and its family. A user lock is a metadata lock, so it queues, times out and deadlocks as they do. */

import { userLockDeadlock, wrongUserLockName } from '../../core/errors/administration.ts';
import { LOCK_DEADLOCK, LOCK_WAIT_TIMEOUT } from '../../core/errors/locks.ts';
import { MysqlError } from '../../core/errors/mysql-error.ts';
import type { Task } from '../../core/fiber.ts';
import { characterLength } from '../../core/text/characters.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import { BIGINT_UNSIGNED } from '../../core/types/types.ts';
import type { Value } from '../../core/value.ts';
import type { MetadataKey } from '../../engine/metadata-locks.ts';
import { EXCLUSIVE } from '../../engine/metadata-locks.ts';
import type { Session } from '../session/session.ts';
import { asCount, asText } from './arguments.ts';
import type { CallSite } from './define.ts';
import { define, scalar, VOLATILE, VOLATILE_WAITING } from './define.ts';
import type { Binding, Compiler, Evaluator, FunctionDefinition } from './definition.ts';
import { bigintOfWidth } from './results.ts';

const MAX_NAME_LENGTH = 64;
const FOREVER_SECONDS = 2 ** 31;

/** How many times the session has taken each of its locks. Closing the session releases the locks themselves. */
class HeldLocks {
  readonly counts = new Map<string, number>();
}

const countsOf = (session: Session): Map<string, number> => session.components.get(HeldLocks).counts;

function keyOf(name: string | null, session: Session): MetadataKey {
  if (name === null || name === '' || characterLength(name) > MAX_NAME_LENGTH) throw wrongUserLockName(name ?? 'NULL');
  return session.instance.engine.metadataLocks.key('USER LEVEL LOCK', '', name.toLowerCase());
}

const ownerOf = (key: MetadataKey, session: Session): number | null =>
  session.instance.engine.metadataLocks.owners(key).at(0) ?? null;

function* getLock(key: MetadataKey, seconds: number, session: Session): Task<Value> {
  const counts = countsOf(session);
  const count = counts.get(key.name) ?? 0;
  if (count === 0 && !session.metadataLocks.tryAcquire(key, EXCLUSIVE, 'EXPLICIT')) {
    if (seconds === 0) return 0;
    try {
      yield* session.metadataLocks.acquire(key, EXCLUSIVE, 'EXPLICIT', seconds < 0 ? FOREVER_SECONDS : seconds);
    } catch (error) {
      if (error instanceof MysqlError && error.errno === LOCK_WAIT_TIMEOUT) return 0;
      throw error instanceof MysqlError && error.errno === LOCK_DEADLOCK ? userLockDeadlock() : error;
    }
  }
  counts.set(key.name, count + 1);
  return 1;
}

/** 1 if it was the session's, 0 if it is another's, and NULL if it is nobody's. */
function releaseLock(key: MetadataKey, session: Session): Value {
  const counts = countsOf(session);
  const count = counts.get(key.name);
  if (count === undefined) return ownerOf(key, session) === null ? null : 0;
  if (count > 1) counts.set(key.name, count - 1);
  else {
    counts.delete(key.name);
    session.metadataLocks.release(key, EXCLUSIVE);
  }
  return 1;
}

function releaseAllLocks(session: Session): number {
  const counts = countsOf(session);
  let released = 0;
  for (const [name, count] of counts) {
    session.metadataLocks.release(keyOf(name, session), EXCLUSIVE);
    released += count;
  }
  counts.clear();
  return released;
}

function bindGetLock({ args, session }: CallSite): Binding {
  function compile(compiler: Compiler): Evaluator {
    const name = asText(args[0], compiler);
    const seconds = asCount(args[1], compiler);
    return compiler.waiting(() => getLock(keyOf(name(), session), seconds() ?? 0, session));
  }
  return { type: bigintOfWidth(1), nullable: true, compile };
}

function onLock(name: string, type: SqlType, act: (key: MetadataKey, session: Session) => Value): FunctionDefinition {
  function bind({ args, session }: CallSite): Binding {
    function compile(compiler: Compiler): Evaluator {
      const lock = asText(args[0], compiler);
      return () => act(keyOf(lock(), session), session);
    }
    return { type, nullable: true, compile };
  }
  return define(name, 1, bind, VOLATILE);
}

export const userLockFunctions: readonly FunctionDefinition[] = [
  define('get_lock', 2, bindGetLock, VOLATILE_WAITING),
  onLock('release_lock', bigintOfWidth(1), releaseLock),
  onLock('is_free_lock', bigintOfWidth(1), (key, session) => Number(ownerOf(key, session) === null)),
  onLock('is_used_lock', BIGINT_UNSIGNED, ownerOf),
  scalar(
    'release_all_locks',
    [],
    BIGINT_UNSIGNED,
    ({ session }) =>
      () =>
        releaseAllLocks(session),
    VOLATILE,
  ),
];
