/**
 * What a replica remembers over a restart.
 *
 * The position may lag behind what was applied, because every transaction is applied under a GTID and so at most once.
 * A source without GTIDs has its transactions numbered here, in order: the count is saved with the position, so a
 * transaction that is fetched again gets the same number again.
 */
import { randomUUID } from 'node:crypto';
import type { Gtid } from '../../core/gtid-set.ts';
import { FIRST_POSITION, type LogPosition } from '../../engine/binary-log.ts';
import { type Disk, readWholeFile, replaceFile } from '../../engine/disk.ts';
import { DEFAULT_SOURCE, type SourceSettings } from '../../sql/statements/replication/source-settings.ts';
import { StartupError } from '../startup-error.ts';

export const CHECKPOINT_FILE = 'replica.json';
export const START_OF_BINLOG: LogPosition = { file: '', position: FIRST_POSITION };

export interface Checkpoint {
  settings: SourceSettings;
  /** In the source's binlog, between two transactions. */
  applied: LogPosition;
  /** For the next transaction that comes without a GTID. */
  nextAnonymous: Gtid;
}

export function loadCheckpoint(disk: Disk): Checkpoint | null {
  if (!disk.exists(CHECKPOINT_FILE)) return null;
  const text = readWholeFile(disk, CHECKPOINT_FILE).toString();
  try {
    return JSON.parse(text);
  } catch {
    // The parser's message quotes the text, which holds a password.
    throw new StartupError(`${CHECKPOINT_FILE} in the data directory is damaged: remove it, and name the source again`);
  }
}

export function newCheckpoint(): Checkpoint {
  return { settings: DEFAULT_SOURCE, applied: START_OF_BINLOG, nextAnonymous: { uuid: randomUUID(), number: 1 } };
}

export function saveCheckpoint(disk: Disk, checkpoint: Checkpoint): void {
  replaceFile(disk, CHECKPOINT_FILE, Buffer.from(`${JSON.stringify(checkpoint, null, 2)}\n`));
}
