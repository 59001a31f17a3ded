import { describe, expect, test } from 'vitest';
import { pagesToFlush } from '../../../engine/buffer/flush-pacing.ts';
import { FaultyDisk } from '../../../engine/disk.ts';
import { DEFAULT_STORAGE_SETTINGS, type StorageSettings } from '../../../engine/storage/storage.ts';
import { SimulatedClock, seededRandom } from '../../support/simulation.ts';
import { type Fixture, keyOf, MEGABYTE, openStorage, TextTree } from '../storage-fixture.ts';

/** Two rows to a page. */
const ROW = 7000;
const PAGES = 2000;

const written = openStorage();
new TextTree(written, 1).fill(2 * PAGES, ROW);
new TextTree(written, 2).fill(200, ROW);
new TextTree(written, 3).fill(PAGES, ROW);
written.storage.close();

function reopen(settings: Partial<StorageSettings>): Fixture & { big: TextTree; hot: TextTree } {
  const clock = new SimulatedClock();
  const fixture = openStorage({ innodb_buffer_pool_size: 15 * MEGABYTE, ...settings }, clock, written.disk.fork(clock));
  return { ...fixture, big: new TextTree(fixture, 1), hot: new TextTree(fixture, 2) };
}

function scan({ cursor }: TextTree): void {
  for (cursor.seekFirst(); cursor.nextUserRecord(); );
}

describe.each(['midpoint', 'touch_count'])('the %s policy', (innodb_lru_policy) => {
  test('keeps the hot set through a scan of twice the pool', () => {
    const fixture = reopen({ innodb_lru_policy });
    const { storage, clock, big, hot } = fixture;
    scan(new TextTree(fixture, 3));
    for (let use = 0; use < 2; use++) {
      scan(hot);
      clock.advance(1000);
    }
    scan(big);
    const { misses } = storage.pool.totals;
    scan(hot);
    expect([storage.pool.totals.misses - misses, storage.pool.residentCount]).toEqual([0, 960]);
  });
});

test('with no waiting time, a scan that uses each page twice pushes the hot set out', () => {
  const { storage, big, hot } = reopen({ innodb_old_blocks_time: 0 });
  scan(hot);
  for (let row = 0; row < 2 * PAGES; row++) big.get(keyOf(row));
  const { misses } = storage.pool.totals;
  scan(hot);
  expect(storage.pool.totals.misses - misses).toBeGreaterThan(90);
});

test('the old part keeps its share of the list', () => {
  const { storage, big, settings } = reopen({});
  const { lru } = storage.pool.instances[0];
  scan(big);
  expect(lru.oldLength / lru.length).toBeCloseTo(0.37, 2);
  settings.innodb_old_blocks_pct = 80;
  storage.reconfigure();
  expect(lru.oldLength / lru.length).toBeCloseTo(0.8, 2);
});

test('a scan reads extents ahead', () => {
  const misses = (innodb_read_ahead_threshold: number): number => {
    const { storage, big } = reopen({ innodb_read_ahead_threshold });
    scan(big);
    return storage.pool.totals.misses;
  };
  expect(misses(0)).toBeGreaterThan(PAGES);
  expect(misses(56)).toBeLessThan(PAGES / 10);
});

test('an extent stays within one instance', () => {
  const { storage, big } = reopen({ innodb_buffer_pool_instances: 4, innodb_buffer_pool_size: 64 * MEGABYTE });
  scan(big);
  const { frames } = big.tree.space;
  expect(new Set([128, 150, 191].map((page) => frames.get(page)?.lru)).size).toBe(1);
  expect(storage.pool.instances.map(({ lru }) => lru.length > PAGES / 5)).toEqual([true, true, true, true]);
});

test('the pool shrinks and grows while it is in use', () => {
  const { storage, big, settings } = reopen({ innodb_buffer_pool_size: 64 * MEGABYTE });
  const resize = (megabytes: number): number => {
    settings.innodb_buffer_pool_size = megabytes * MEGABYTE;
    storage.reconfigure();
    scan(big);
    return storage.pool.instances[0].frames.length;
  };
  big.fill(2 * PAGES, ROW - 1);
  expect(resize(6)).toBe(384);
  expect(resize(16)).toBe(1024);
  expect(big.entries().every(([, value]) => value?.length === ROW - 1)).toBe(true);
});

test('a start loads the pages that were dumped', () => {
  const { storage, hot, clock, disk } = reopen({});
  scan(hot);
  storage.warmup.dump();
  storage.close();
  const next = openStorage({}, clock, disk);
  clock.advance(0);
  const { misses } = next.storage.pool.totals;
  scan(new TextTree(next, 2));
  expect(next.storage.pool.totals.misses).toBe(misses);
  expect(next.storage.warmup.loadStatus).toBe('Buffer pool(s) load completed at 2025-01-01 00:00:00');
});

test('files beyond innodb_open_files are closed, and open again when needed', () => {
  const fixture = openStorage({ innodb_open_files: 2 });
  const tables = [1, 2, 3, 4].map((id) => new TextTree(fixture, id, 'COMPRESSED').fill(10, ROW));
  fixture.clock.advance(1000);
  expect(tables.map(({ tree }) => tree.space.isOpen)).toEqual([false, false, true, true]);
  fixture.storage.close();
  expect(new TextTree(openStorage({}, fixture.clock, fixture.disk), 1).entries()).toHaveLength(10);
});

describe('the page cleaner', () => {
  test('keeps up with a table that grows in memory', () => {
    const fixture = openStorage();
    new TextTree(fixture, 1).fill(1000, ROW);
    expect(fixture.storage.pool.flushList.length).toBeGreaterThan(500);
    fixture.clock.advance(50);
    expect(fixture.storage.pool.flushList.length).toBe(0);
  });

  test('writes innodb_io_capacity pages in each idle second, and the checkpoint follows', () => {
    const { storage, clock, big } = reopen({ innodb_buffer_pool_size: 512 * MEGABYTE, innodb_io_capacity: 100 });
    for (let row = 0; row < 500; row++) big.put(keyOf(row), `w${'v'.repeat(ROW - 1)}`);
    const dirty = [1, 2, 3, 4].map(() => {
      clock.advance(1000);
      return storage.pool.flushList.length;
    });
    expect(dirty).toEqual([251, 151, 51, 0]);
    expect(storage.redo.checkpointLsn).toBe(storage.redo.lsn);
  });

  test('takes neighbours along when asked to', () => {
    const neighbours = (innodb_flush_neighbors: number): number => {
      const { storage, clock, big } = reopen({ innodb_flush_neighbors, innodb_max_dirty_pages_pct: 0 });
      for (const row of [300, 302, 304, 310]) big.put(keyOf(row), 'w'.repeat(ROW));
      clock.advance(1000);
      return storage.counters.neighboursFlushed;
    };
    expect([0, 1, 2].map(neighbours)).toEqual([0, 2, 3]);
  });

  test.each([
    ['log', { innodb_log_file_size: MEGABYTE }, 'logSpaceWaits'],
    ['pool', {}, 'freeFrameWaits'],
  ] as const)('makes a writer wait when the %s fills, and blocks only one that will not', (_, settings, counter) => {
    const blocks = (yields: boolean): number => {
      const { storage, clock, big } = reopen(settings);
      for (let row = 0; row < 2 * PAGES; row += 2) {
        big.put(keyOf(row), 'w'.repeat(ROW));
        let waiting = yields && storage.throttle() !== null;
        if (waiting) storage.throttle()?.begin(() => (waiting = false));
        while (waiting) clock.turn();
      }
      return storage.counters[counter];
    };
    expect([blocks(true), blocks(false) > 0]).toEqual([0, true]);
  });

  test('paces itself by the chosen method', () => {
    const load = {
      dirtyPages: 5000,
      poolPages: 100_000,
      logFill: 0.25,
      redoRate: 900_000,
      averageRedoRate: 300_000,
      averageDirtyRate: 120,
      pagesWithin: (bytes: number) => bytes / 1000,
    };
    const pace = (settings: Partial<StorageSettings>): number =>
      pagesToFlush(load, { ...DEFAULT_STORAGE_SETTINGS, ...settings });
    expect(
      ['native', 'estimate', 'keep_average'].map((method) => pace({ innodb_adaptive_flushing_method: method })),
    ).toEqual([275, 900, 120]);
    expect(pace({ innodb_adaptive_flushing: false })).toBe(0);
    expect(pace({ innodb_max_dirty_pages_pct: 5 })).toBe(2000);
  });
});

describe('faults', () => {
  function onFaultyDisk(): Fixture & { disk: FaultyDisk } {
    const clock = new SimulatedClock();
    const disk = new FaultyDisk(seededRandom(1), clock);
    return { ...openStorage({}, clock, disk), disk };
  }

  test('a flipped bit is reported with its file and page, and fails nothing else', () => {
    const { storage, disk, big, hot, messages } = reopen({});
    const file = disk.open('db/t2.ibd');
    file.write(Buffer.from('w'), 0, 1, 10 * 16384 + 5000);
    const message = "Operation cannot be performed. Page 10 of 'db/t2.ibd' is corrupt: its checksum is wrong";
    expect(() => hot.entries()).toThrow(message);
    // The pages beside it cannot split or merge.
    expect(() => hot.put(`${keyOf(10)}.`, 'v'.repeat(ROW))).toThrow(message);
    expect([messages[0], storage.stopped, big.entries().length]).toEqual([message, false, 2 * PAGES]);
  });

  test('a table that cannot grow refuses the row, and takes it once there is room', () => {
    const fixture = onFaultyDisk();
    const table = new TextTree(fixture).fill(10, ROW);
    fixture.disk.freeBytes = 0;
    expect(() => table.fill(20, ROW)).toThrow("The table 't1' is full");
    expect(() => table.put('long', 'v'.repeat(MEGABYTE))).toThrow("The table 't1' is full");
    fixture.disk.freeBytes = Number.POSITIVE_INFINITY;
    expect(table.fill(20, ROW).entries()).toHaveLength(20);
  });

  test.each([
    ['write', 'db/t1.ibd'],
    ['sync', 'db/t1.ibd'],
    ['sync', 'ib_doublewrite'],
  ])('a failed %s of %s stops the instance, and loses nothing that was synced', (failing, failingPath) => {
    const fixture = onFaultyDisk();
    const { storage, disk, clock } = fixture;
    const table = new TextTree(fixture).fill(10, ROW);
    storage.checkpoint();
    table.fill(50, ROW);
    storage.redo.flush();
    disk.fails = (operation, path) => operation === failing && path === failingPath;
    for (let second = 0; second < 3; second++) clock.advance(1000);
    expect(() => table.put('late', 'v')).toThrow('EIO');
    expect(new TextTree(openStorage({}, clock, disk.restart())).entries()).toHaveLength(50);
  });

  test('a failed read fails only its statement', () => {
    const before = onFaultyDisk();
    new TextTree(before).fill(10, ROW);
    before.storage.close();
    const table = new TextTree(openStorage({}, before.clock, before.disk));
    before.disk.fails = (operation) => operation === 'read' && table.tree.space.isOpen;
    expect(() => table.entries()).toThrow("Got error 'EIO: db/t1.ibd' on 'db/t1.ibd' from storage engine");
    before.disk.fails = null;
    expect(table.entries()).toHaveLength(10);
  });
});
