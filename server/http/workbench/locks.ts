/**
 * The Locks view. It takes the rights that data_locks and INNODB_TRX do. An index's picture shows the unlocked records
 * around the locked ones, so it takes SELECT on the table too.
 */
import { deadlockText, type LockDescription } from '../../../engine/activity.ts';
import type { Index, Table } from '../../../engine/handler.ts';
import { PERFORMANCE_SCHEMA } from '../../../sql/system/databases.ts';
import type { HeldLock, IndexLocks, LockReport, LockSlot } from './api.ts';
import { fieldWriter } from './cells.ts';
import { type Login, wholeTable } from './logins.ts';

const MOST_LOCKS = 2000;
const MOST_INDEXES = 12;
const MOST_PAGES = 3;
const MOST_WAITS = 50;
/** The unlocked records shown on each side of a locked one. A small page is shown whole. */
const NEIGHBOURS = 2;
const SMALL_PAGE = 14;

export function describeLocks(login: Login): LockReport {
  const { access, instance, consoles } = login;
  access.requireGlobal('PROCESS');
  access.require([wholeTable(PERFORMANCE_SCHEMA, 'data_locks')]);
  const { activity } = instance.engine;
  const locks: LockDescription[] = [];
  for (const lock of activity.locks()) if (locks.push(lock) === MOST_LOCKS) break;
  const recordLocks = locks.filter(({ index }) => index !== null);
  const byIndex = groupBy(recordLocks, ({ database, table, index }) => [database, table, index].join('\0'));
  const { latestDeadlock } = activity;
  const waits = activity.lockWaits();
  const awaited = [...waits.map(({ requesting }) => requesting), ...instance.engine.metadataLocks.describe()];
  const waiters = new Set(awaited.flatMap(({ granted, clientId }) => (granted ? [] : clientId)));
  return {
    transactions: activity.transactions().map(({ id, clientId, state, isolation, rowsLocked, rowsModified }) => ({
      connectionId: clientId,
      state,
      isolation,
      rowsLocked,
      rowsModified,
      tableLocks: locks.flatMap((lock) =>
        lock.transactionId === id && !lock.index ? `${lock.mode} ${lock.table}` : [],
      ),
    })),
    indexes: [...byIndex.values()].slice(0, MOST_INDEXES).map((group) => pictureIndex(login, group)),
    truncated: locks.length === MOST_LOCKS || byIndex.size > MOST_INDEXES,
    waits: waits.slice(0, MOST_WAITS).map(({ requesting, blocking }) => ({
      place: [requesting.table, requesting.index ?? []].flat().join('.'),
      wanted: held(requesting),
      held: held(blocking),
    })),
    consoles: [...consoles].map(([name, { session }]) => ({
      name,
      connectionId: session.id,
      waitsForLock: waiters.has(session.id),
    })),
    deadlock: latestDeadlock && { time: latestDeadlock.time, text: deadlockText(latestDeadlock) },
  };
}

const held = ({ clientId, mode, granted, interval }: LockDescription): HeldLock => ({
  connectionId: clientId,
  mode,
  granted,
  interval,
});

function pictureIndex(login: Login, locks: readonly LockDescription[]): IndexLocks {
  const [{ database, table: name, index: indexName }] = locks;
  const table = login.access.allows(wholeTable(database, name))
    ? login.instance.engine.dictionary.table(database, name)
    : undefined;
  const index = table?.indexes.find((each) => each.name === indexName);
  const byPage = [...groupBy(locks, ({ record }) => record?.page ?? 0)];
  // A page on which somebody waits is the one to see.
  const isContended = (group: readonly LockDescription[]): number => Number(group.some(({ granted }) => !granted));
  const shown = byPage.sort(([, one], [, other]) => isContended(other) - isContended(one)).slice(0, MOST_PAGES);
  return {
    table: `${database}.${name}`,
    index: indexName ?? '',
    lockCount: locks.length,
    pages:
      table && index
        ? shown.map(([number, group]) => ({ number, slots: slotsOf(login, table, index, number, group) }))
        : null,
    omittedPages: byPage.length - shown.length,
  };
}

function slotsOf(
  login: Login,
  table: Table,
  index: Index,
  page: number,
  locks: readonly LockDescription[],
): LockSlot[] {
  const entries = login.instance.engine.storage.describePage(index, page)?.entries.slice(1) ?? [];
  const byRecord = groupBy(locks, ({ record }) => record?.heapNumber);
  const write = fieldWriter(login.instance, table);
  const isNearLock = (at: number): boolean =>
    entries.slice(Math.max(0, at - NEIGHBOURS), at + NEIGHBOURS + 1).some(({ heapNumber }) => byRecord.has(heapNumber));
  const slots: LockSlot[] = [];
  entries.forEach(({ kind, heapNumber, fields, deleteMarked }, at) => {
    const last = slots.at(-1);
    if (entries.length <= SMALL_PAGE || isNearLock(at)) {
      const key = fields.slice(0, index.parts.length).map((field) => write(field) ?? 'NULL');
      slots.push({
        kind: kind === 'supremum' ? kind : 'record',
        key: key.join(', '),
        deleted: deleteMarked,
        locks: byRecord.get(heapNumber)?.map(held) ?? [],
      });
    } else if (kind === 'supremum') return;
    else if (last?.kind === 'skipped') slots[slots.length - 1] = { kind: 'skipped', count: last.count + 1 };
    else slots.push({ kind: 'skipped', count: 1 });
  });
  return slots;
}

function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group === undefined) groups.set(keyOf(item), [item]);
    else group.push(item);
  }
  return groups;
}
