import { cannotSetPurged } from '../../../core/errors/replication.ts';
import { GtidSet } from '../../../core/gtid-set.ts';
import type { Session } from '../../session/session.ts';
import { requireBinlog } from './binlog-access.ts';

/** The GTIDs that a new value of `gtid_purged` adds: all of them after a `+`, and otherwise those that are new. */
export function gtidsToPurge({ instance }: Session, value: string): GtidSet {
  const { purged, executed } = requireBinlog(instance);
  const appends = value.trimStart().startsWith('+');
  const given = GtidSet.parse(appends ? value.trimStart().slice(1) : value);
  if (!appends && !purged.isSubsetOf(given)) throw cannotSetPurged('the new value must be a superset of the old value');
  const added = appends ? given : given.subtract(purged);
  if (!added.isSubsetOf(added.subtract(executed))) {
    throw cannotSetPurged('the added gtid set must not overlap with @@GLOBAL.GTID_EXECUTED');
  }
  return added;
}
