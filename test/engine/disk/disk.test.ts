import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { type Syncable, SyncJob, type SyncSteps } from '../../../engine/disk/sync-job.ts';
import { type Disk, FaultyDisk, FileDisk, MemoryDisk, readWholeFile, replaceFile } from '../../../engine/disk.ts';
import { seededRandom } from '../../support/simulation.ts';

function fileDisk(): Disk {
  const root = mkdtempSync(join(tmpdir(), 'infimum-disk-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  return new FileDisk(root);
}

const textOf = (disk: Disk, path: string): string => readWholeFile(disk, path).toString('latin1');

test.each([
  ['files', fileDisk],
  ['memory', () => new MemoryDisk()],
  ['faulty', () => new FaultyDisk(seededRandom(1))],
])('%s: the same operations give the same bytes', async (_, open) => {
  const disk = open();
  disk.makeDirectory('a/b');
  const file = disk.create('a/one');
  file.write(Buffer.from('..hello'), 2, 5, 16382);
  file.truncate(16385);
  file.allocate(16387);
  const synced = new Promise((resolve) => file.syncInBackground(resolve));
  file.close();
  expect(await synced).toBeUndefined();

  disk.rename('a/one', 'a/two');
  expect(textOf(disk, 'a/two')).toBe(`${'\0'.repeat(16382)}hel\0\0`);
  expect(disk.list('a')).toEqual([
    { name: 'b', isDirectory: true },
    { name: 'two', isDirectory: false },
  ]);
  expect(() => disk.open('a/one')).toThrow('ENOENT');
  expect(() => disk.removeDirectory('a')).toThrow('ENOTEMPTY');
});

test('a fork and its parent do not see each other', () => {
  const parent = new MemoryDisk();
  replaceFile(parent, 'file', Buffer.from('abc'));
  const fork = parent.fork();
  parent.open('file').write(Buffer.from('P'), 0, 1, 0);
  fork.open('file').write(Buffer.from('F'), 0, 1, 2);
  expect([textOf(parent, 'file'), textOf(fork, 'file')]).toEqual(['Pbc', 'abF']);
});

test('a power loss keeps what was synced, and keeps, drops or tears the rest', () => {
  const outcomes = new Set<string>();
  for (let seed = 0; seed < 60; seed++) {
    const disk = new FaultyDisk(seededRandom(seed));
    replaceFile(disk, 'file', Buffer.alloc(1024, 'o'));
    disk.open('file').write(Buffer.alloc(1024, 'n'), 0, 1024, 0);
    disk.create('unsynced');
    const after = disk.restart();
    outcomes.add(textOf(after, 'file').replace(/(.)\1{511}/g, '$1')).add(String(after.exists('unsynced')));
  }
  expect([...outcomes].sort()).toEqual(['false', 'nn', 'no', 'on', 'oo', 'true']);
});

test('a background sync that fails is reported even after a blocking one has taken over', () => {
  const pending: ((error: Error) => void)[] = [];
  const file: Syncable = { sync() {}, syncInBackground: (done) => void pending.push(done) };
  const steps = function* (): SyncSteps {
    yield file;
  };
  const outcomes: unknown[] = [];
  const job = new SyncJob(steps(), (error) => outcomes.push(error));
  job.start();
  job.finishNow();
  pending[0](new Error('EIO'));
  expect(outcomes.map(String)).toEqual(['Error: EIO']);
});
