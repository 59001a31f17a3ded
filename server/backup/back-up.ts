/**
 * CLONE LOCAL DATA DIRECTORY: copies the data directory as it is at one checkpoint, while the server goes on.
 * The copy starts as this server would after a crash at that instant: with every commit, and nothing else.
 */
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { isAbsolute, resolve, sep } from 'node:path';
import { MysqlError, notSupported } from '../../core/errors/mysql-error.ts';
import { backupFailed } from '../../core/errors/replication.ts';
import { settled, type Task } from '../../core/fiber.ts';
import { type Disk, FileDisk, readWholeFile, replaceFile, type Snapshot, SnapshotDisk } from '../../engine/disk.ts';
import type { Session } from '../../sql/session/session.ts';
import type { BackupProgress } from '../../sql/statements/replication/services.ts';
import { DIRECTORY_MODE, listContents, MARKER } from '../data-directory.ts';
import { CHECKPOINT_FILE } from '../replication/checkpoint.ts';
import { RELAY_LOG_NAME } from '../replication/relay-log.ts';
import { UUID_FILE } from '../replication/server-uuid.ts';
import { messageOf } from '../startup-error.ts';

const INFO_FILE = 'backup.json';
const STATE = 'clone: file copy';

/** The copy is a new server: it has its own UUID, keys and process, and follows no source until it is told to. */
function isLeftOut(name: string): boolean {
  const own =
    name === UUID_FILE || name === CHECKPOINT_FILE || name === INFO_FILE || name.startsWith(`${RELAY_LOG_NAME}.`);
  return own || /\.(?:pid|pem|log)$/.test(name);
}

function openTarget(path: string, dataDirectory: string): Disk {
  if (!isAbsolute(path)) throw backupFailed(`'${path}' is not an absolute path`);
  if ((resolve(path) + sep).startsWith(dataDirectory)) throw backupFailed(`'${path}' is inside the data directory`);
  if (existsSync(path) && readdirSync(path).length > 0) throw backupFailed(`'${path}' is not empty`);
  mkdirSync(path, { recursive: true, mode: DIRECTORY_MODE });
  return new FileDisk(path);
}

export function* backUp(session: Session, progress: BackupProgress): Task<void> {
  const { disk, globals } = session.instance;
  if (!(disk instanceof SnapshotDisk)) throw notSupported('CLONE of a server in memory');
  try {
    yield* copy(session, disk, openTarget(progress.destination, globals.datadir), progress);
  } catch (error) {
    throw error instanceof MysqlError ? error : backupFailed(messageOf(error));
  }
}

function* copy({ instance, fiber }: Session, disk: SnapshotDisk, target: Disk, progress: BackupProgress): Task<void> {
  const { engine, clock } = instance;
  const begin = (): { snapshot: Snapshot; directories: string[] } => {
    const { directories, files } = listContents(disk, isLeftOut);
    for (const directory of directories) target.makeDirectory(directory);
    progress.point = engine.binlog && { ...engine.binlog.end, gtids: engine.binlog.executed.toString() };
    return { snapshot: disk.snapshot(target, files), directories };
  };
  const { snapshot, directories } = yield* settled(engine.checkpoint(begin), 'clone: checkpoint');
  const info = { time: new Date(clock.now()).toISOString(), ...progress.point };
  progress.totalBytes = snapshot.totalBytes;
  try {
    for (const step of snapshot.steps()) {
      progress.copiedBytes = snapshot.copiedBytes;
      if (step === null) yield fiber.pause;
      else yield* settled(step, STATE);
    }
  } finally {
    snapshot.close();
  }
  for (const directory of directories) target.syncDirectory(directory);
  replaceFile(target, INFO_FILE, Buffer.from(`${JSON.stringify(info, null, 2)}\n`));
  // Last, so that no server starts on a copy that was cut short.
  replaceFile(target, MARKER, readWholeFile(disk, MARKER));
}
