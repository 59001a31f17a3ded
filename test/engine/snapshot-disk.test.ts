import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FaultyDisk, MemoryDisk, readWholeFile, SnapshotDisk } from '../../engine/disk.ts';

const NAMES = ['a', 'b', 'c'];
const SIZE = 600_000;

function filledDisk(): SnapshotDisk {
  const disk = new SnapshotDisk(new MemoryDisk());
  for (const name of NAMES) disk.create(name).write(Buffer.alloc(SIZE, name), 0, SIZE, 0);
  return disk;
}

test('the copy has the bytes of one instant, whatever happens meanwhile', async () => {
  const name = fc.constantFrom(...NAMES, 'd');
  const change = fc.tuple(
    fc.constantFrom('write', 'truncate', 'create', 'rename', 'remove'),
    name,
    name,
    fc.noBias(fc.nat(SIZE)),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(change, { minLength: 8 }), async (changes) => {
      const [disk, target] = [filledDisk(), new MemoryDisk()];
      const snapshot = disk.snapshot(target, NAMES);
      const pending = [...changes];
      for (const step of snapshot.steps()) {
        const [kind, path, other, position] = pending.pop() ?? [];
        if (path !== undefined && disk.exists(path)) {
          if (kind === 'write') disk.open(path).write(Buffer.alloc(9000, '!'), 0, 9000, position);
          else if (kind === 'truncate') disk.open(path).truncate(position);
          else if (kind === 'create') disk.create(path);
          else if (kind === 'remove') disk.remove(path);
          else if (other !== path) disk.rename(path, other);
        }
        await step;
      }
      for (const path of NAMES) expect(readWholeFile(target, path).equals(Buffer.alloc(SIZE, path))).toBe(true);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('a full target fails the copy, and not the write that found it full', () => {
  const [disk, target] = [filledDisk(), new FaultyDisk(() => 0.9)];
  const snapshot = disk.snapshot(target, NAMES);
  target.freeBytes = 0;
  disk.open('c').write(Buffer.from('!'), 0, 1, 0);
  expect(readWholeFile(disk, 'c').toString('latin1', 0, 2)).toBe('!c');
  expect(() => [...snapshot.steps()]).toThrow('ENOSPC');
});
