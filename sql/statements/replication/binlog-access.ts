import { binlogIsOff } from '../../../core/errors/replication.ts';
import type { BinaryLog } from '../../../engine/binary-log.ts';
import type { Instance } from '../../session/instance.ts';

export function requireBinlog({ engine }: Instance): BinaryLog {
  if (engine.binlog === null) throw binlogIsOff();
  return engine.binlog;
}
