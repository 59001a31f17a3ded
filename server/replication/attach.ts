import type { Instance } from '../../sql/session/instance.ts';
import { ReplicationServices } from '../../sql/statements/replication/services.ts';
import { backUp } from '../backup/back-up.ts';
import { Replica } from './replica.ts';

/** Gives the SQL layer its replica and its backups, and resumes replicating. Returns how to stop. */
export function attachReplication(instance: Instance): () => Promise<void> {
  const replica = new Replica(instance);
  const services = instance.components.get(ReplicationServices);
  services.replica = replica;
  services.backUp = backUp;
  if (replica.isConfigured && !instance.globals.skip_replica_start) {
    if (instance.engine.binlog === null) instance.logger.warn('The replica stays stopped, since it needs the binlog');
    else replica.start(['io', 'sql']);
  }
  return () => replica.close();
}
