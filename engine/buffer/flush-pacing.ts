/** How many dirty pages the cleaner writes in a second, when nothing is urgent. */
import type { StorageSettings } from '../storage/settings.ts';

export interface FlushLoad {
  readonly dirtyPages: number;
  readonly poolPages: number;
  /** The share of the log files that lies between the checkpoint and the end. */
  readonly logFill: number;
  /** No page changed in the last second. */
  readonly idle: boolean;
  /** Bytes of redo in the last second, and their moving average. */
  readonly redoRate: number;
  readonly averageRedoRate: number;
  /** The moving average of the pages that become dirty in a second. */
  readonly averageDirtyRate: number;
  /** How many pages must be written for the checkpoint to advance by this many bytes. */
  pagesWithin(redoBytes: number): number;
}

type FlushMethod = (load: FlushLoad, settings: StorageSettings) => number;

const ADAPTIVE_METHODS: ReadonlyMap<string, FlushMethod> = new Map<string, FlushMethod>([
  // Follows the average redo rate, and presses harder as the log fills.
  [
    'native',
    (load, settings) =>
      (load.pagesWithin(load.averageRedoRate) + settings.innodb_io_capacity_max * load.logFill ** 1.5) / 2,
  ],
  // Moves the checkpoint as far as the log's end just moved, which holds the checkpoint's age steady.
  ['estimate', (load) => load.pagesWithin(load.redoRate)],
  // Writes pages as fast as they become dirty on average, which holds the rate of writes steady.
  ['keep_average', (load) => load.averageDirtyRate],
]);

function pagesForDirtyShare(load: FlushLoad, settings: StorageSettings): number {
  const percent = (100 * load.dirtyPages) / load.poolPages;
  const limit = settings.innodb_max_dirty_pages_pct;
  if (percent >= limit) return settings.innodb_io_capacity_max;
  const lowWater = settings.innodb_max_dirty_pages_pct_lwm;
  return lowWater > 0 && percent >= lowWater ? (settings.innodb_io_capacity * percent) / limit : 0;
}

function pagesForRedo(load: FlushLoad, settings: StorageSettings): number {
  if (!settings.innodb_adaptive_flushing || load.logFill * 100 < settings.innodb_adaptive_flushing_lwm) return 0;
  return ADAPTIVE_METHODS.get(settings.innodb_adaptive_flushing_method)?.(load, settings) ?? 0;
}

export function pagesToFlush(load: FlushLoad, settings: StorageSettings): number {
  const idle = load.idle ? settings.innodb_io_capacity : 0;
  const wanted = Math.max(idle, pagesForDirtyShare(load, settings), pagesForRedo(load, settings));
  const most = Math.max(settings.innodb_io_capacity, settings.innodb_io_capacity_max);
  return Math.ceil(Math.min(wanted, most, load.dirtyPages));
}
