/**
 * The files that every data directory has. The system tablespace begins with pages whose numbers are fixed:
 *
 *   0 header   1 bitmap   2 inodes   3 format version   4 change buffer's header   5, 6, 7 transactions and dictionary
 */
import { replaceFile } from '../disk/disk.ts';
import { PAGE_DATA, PAGE_TYPE, PageType } from '../page/file-page.ts';
import { BLOCK_PAYLOAD, type Checkpoint, logFilePath, readCheckpoint, writeCheckpoint } from '../redo/log-files.ts';
import type { StorageContext } from '../storage/context.ts';
import type { Storage } from '../storage/storage.ts';
import { addInodePage } from './inode.ts';
import { SpaceMap } from './space-map.ts';
import { identityPage } from './tablespaces.ts';

export const SYSTEM_SPACE_ID = 0;
export const SYSTEM_PATH = 'ibdata1';
export const TEMPORARY_SPACE_ID = 0xfffffffd;
export const TEMPORARY_PATH = 'ibtmp1';

/** Raised by any change to the redo, undo or dictionary formats. */
export const FORMAT_VERSION = 1;
const VERSION_PAGE = 3;
const VERSION = PAGE_DATA;
export const CHANGE_BUFFER_PAGE = 4;
const LAST_FIXED_PAGE = 7;

/** Above 0, which is the LSN of a page that has had no change. */
const FIRST_LSN = 16 * BLOCK_PAYLOAD;

/** Returns where recovery starts. The system tablespace is made last, so a first start that was cut short starts over. */
export function prepareDataDirectory({ disk, settings }: StorageContext): Checkpoint {
  if (disk.exists(TEMPORARY_PATH)) disk.remove(TEMPORARY_PATH);
  if (disk.exists(SYSTEM_PATH)) {
    const file = disk.exists(logFilePath(0)) ? disk.open(logFilePath(0)) : null;
    const checkpoint = file === null ? null : readCheckpoint(file);
    file?.close();
    if (checkpoint === null) throw new Error(`${logFilePath(0)} is missing, damaged or not Infimum's`);
    return checkpoint;
  }

  if (disk.exists(logFilePath(0))) {
    const file = disk.open(logFilePath(0));
    const used = (readCheckpoint(file)?.number ?? 0) > 0;
    file.close();
    if (used) throw new Error(`${SYSTEM_PATH} is missing from a data directory that has been in use`);
  }
  const checkpoint = { number: 0, epoch: 0, lsn: FIRST_LSN, fileCount: 1, fileSize: settings.innodb_log_file_size };
  const file = disk.create(logFilePath(0));
  writeCheckpoint(file, checkpoint);
  file.sync();
  file.close();
  disk.syncDirectory('.');
  replaceFile(disk, SYSTEM_PATH, identityPage({ id: SYSTEM_SPACE_ID, flags: 0 }));
  return checkpoint;
}

/** Formats a new system tablespace, or checks the version of an old one. */
export function formatSystemSpace(storage: Storage): void {
  const space = storage.system;
  if (space.sizeInPages > 0) {
    const version = space.page(VERSION_PAGE).read32(VERSION);
    if (version === FORMAT_VERSION) return;
    throw new Error(
      `The data directory has format version ${version}, and this server reads version ${FORMAT_VERSION}`,
    );
  }
  storage.change((mtr) => {
    const map = SpaceMap.format(mtr, space, 0);
    addInodePage(mtr, map);
    for (let pageNumber = VERSION_PAGE; pageNumber <= LAST_FIXED_PAGE; pageNumber++) {
      mtr.write16(mtr.initializePage(space, map.takeFragment(mtr, 0)), PAGE_TYPE, PageType.system);
    }
    mtr.write32(space.page(VERSION_PAGE), VERSION, FORMAT_VERSION);
  });
}
