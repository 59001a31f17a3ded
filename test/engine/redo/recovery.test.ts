import { expect, test } from 'vitest';
import { FaultyDisk } from '../../../engine/disk.ts';
import type { RowFormat } from '../../../engine/schema.ts';
import type { StorageSettings } from '../../../engine/storage/storage.ts';
import { SimulatedClock, seededRandom } from '../../support/simulation.ts';
import { type Fixture, keyOf, MEGABYTE, openStorage, problemsOf, sortedEntries, TextTree } from '../storage-fixture.ts';

const SMALL = { innodb_buffer_pool_size: 5 * MEGABYTE, innodb_log_file_size: MEGABYTE };
const FORMATS: RowFormat[] = ['DYNAMIC', 'REDUNDANT', 'COMPACT', 'DYNAMIC', 'COMPRESSED'];

type Change = readonly [key: string, value: string | undefined];

/** Cuts the power three times. What is left must be the changes up to some point, and every one that was synced. */
function survivePowerLosses(
  seed: number,
  overrides: Partial<StorageSettings> = {},
  ignoresSync: FaultyDisk['ignoresSync'] = null,
): void {
  const random = seededRandom(seed);
  const below = (limit: number): number => Math.floor(random() * limit);
  const clock = new SimulatedClock();
  const settings = { ...SMALL, ...overrides };
  const rowFormat = FORMATS[seed % FORMATS.length];
  let disk = new FaultyDisk(random, clock);
  let fixture = openStorage(settings, clock, disk);
  let table = new TextTree(fixture, 1, rowFormat);
  const model = new Map<string, string>();
  const apply = ([key, value]: Change): unknown => (value === undefined ? model.delete(key) : model.set(key, value));
  fixture.storage.redo.flush();

  for (let round = 0; round < 3; round++) {
    const { redo } = fixture.storage;
    const changes: Change[] = [];
    let synced = 0;
    disk.ignoresSync = ignoresSync;
    disk.operationsLeft = 1 + below(400);
    try {
      while (!disk.powerLost) {
        const key = keyOf(below(400), 600);
        const value =
          random() < 0.3 ? undefined : `${changes.length}`.padEnd(random() < 0.02 ? 40_000 : below(4000), 'v');
        const count = changes.push([key, value]);
        if (value === undefined) table.delete(key);
        else table.put(key, value);
        if (random() < 0.03) {
          redo.sync(redo.lsn, (error) => {
            if (error === undefined) synced = Math.max(synced, count);
          });
        }
        if (random() < 0.2) clock.turn(below(60));
      }
    } catch (error) {
      if (!disk.powerLost) throw error;
    }

    [disk, fixture] = restart(disk, fixture, settings);
    table = new TextTree(fixture, 1, rowFormat);
    expect(problemsOf(table.tree)).toEqual([]);
    const found = new Map(table.entries());
    const agrees = (): boolean =>
      found.size === model.size && [...model].every(([key, value]) => found.get(key) === value);
    changes.slice(0, synced).forEach(apply);
    for (const change of changes.slice(synced)) if (!agrees()) apply(change);
    expect(agrees(), `seed ${seed}`).toBe(true);
  }
  expect(table.entries()).toEqual(sortedEntries(model));
}

/** The power may fail during recovery too. */
function restart(
  failed: FaultyDisk,
  { clock, storage }: Fixture,
  settings: Partial<StorageSettings>,
): [FaultyDisk, Fixture] {
  storage.stop(new Error('power loss'));
  storage.close();
  for (let disk = failed.restart(); ; disk = disk.restart()) {
    if (disk.random() < 0.4) disk.operationsLeft = 1 + Math.floor(disk.random() * 60);
    try {
      const fixture = openStorage(settings, clock, disk);
      disk.operationsLeft = Number.POSITIVE_INFINITY;
      return [disk, fixture];
    } catch (error) {
      if (!disk.powerLost) throw error;
    }
  }
}

const seeds = (count: number): number[] => Array.from({ length: count }, (_, seed) => seed);

test('a tree survives power losses', () => {
  for (const seed of seeds(Number(process.env.SEEDS ?? 15))) survivePowerLosses(seed);
}, 0);

test.each([
  ['the doublewrite file', { innodb_doublewrite: false }, null],
  ["the log's sync", {}, (path: string) => path.startsWith('ib_logfile')],
  ["a tablespace's sync", {}, (path: string) => path.endsWith('.ibd')],
])('it does not without %s', (_, settings, ignoresSync) => {
  expect(() => {
    for (const seed of seeds(15)) survivePowerLosses(seed, settings, ignoresSync);
  }).toThrow();
});

test('a first start that is cut short anywhere starts over', () => {
  for (let operations = 1; operations < 25; operations++) {
    const clock = new SimulatedClock();
    const disk = new FaultyDisk(seededRandom(operations), clock);
    disk.operationsLeft = operations;
    try {
      openStorage({}, clock, disk).storage.checkpoint();
    } catch (error) {
      if (!disk.powerLost) throw error;
    }
    expect(openStorage({}, clock, disk.restart()).storage.system.sizeInPages).toBe(8);
  }
});

test('redo follows a renamed file, passes over a dropped one, and reports its progress', () => {
  const clock = new SimulatedClock();
  const disk = new FaultyDisk(seededRandom(1), clock);
  const before = openStorage({}, clock, disk);
  new TextTree(before, 1).fill(100, 500);
  new TextTree(before, 2).fill(100, 500);
  before.storage.dropTablespace(2, 'db/t2.ibd');
  before.storage.renameTablespace(1, 'db/t1.ibd', 'db/t2.ibd');

  const after = openStorage({ innodb_log_file_size: MEGABYTE, innodb_log_files_in_group: 3 }, clock, disk.restart());
  after.storage.renameTablespace(1, 'db/t2.ibd', 'db/t1.ibd');
  expect(new TextTree(after, 1).entries()).toHaveLength(100);
  expect(after.messages.at(-1)).toBe('Recovery has applied 100% of the redo');
});

test('commits that wait together share one sync', () => {
  const fixture = openStorage();
  const { redo, counters } = fixture.storage;
  const table = new TextTree(fixture);
  let durable = 0;
  for (let number = 0; number < 50; number++) {
    table.put(keyOf(number), 'v');
    redo.durable(redo.lsn).begin(() => durable++);
  }
  fixture.clock.advance(0);
  expect([durable, counters.logSyncs]).toEqual([50, 2]);
});

test('a change that is left half made stops the instance, and is never written', () => {
  const fixture = openStorage();
  const { storage } = fixture;
  const { root } = new TextTree(fixture).fill(3, 1).tree;
  storage.redo.flush();
  const halfChange = () =>
    storage.change((mtr) => {
      mtr.emptyIndexPage(root, true);
      throw new Error('a bug');
    });
  expect(halfChange).toThrow('a bug');
  expect(() => storage.begin()).toThrow('a bug');
  storage.close();
  expect(new TextTree(openStorage({}, fixture.clock, fixture.disk)).entries()).toHaveLength(3);
});

test('damage in the middle of the log is not taken for its end', () => {
  const fixture = openStorage();
  new TextTree(fixture).fill(100, 500);
  fixture.storage.redo.flush();
  fixture.disk.open('ib_logfile0').write(Buffer.from('!'), 0, 1, 30_000);
  expect(() => openStorage({}, fixture.clock, fixture.disk)).toThrow('damaged at byte 29696 of ib_logfile0');
});
