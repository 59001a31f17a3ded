import { expect, test, vi } from 'vitest';
import { MemoryDisk } from '../../engine/disk.ts';
import { Keys } from '../../server/keys.ts';
import { createGlobalVariables } from '../../sql/system/variables/variables.ts';

test.each(['newTlsServer', 'rsa'] as const)('%s tries again after the disk refused its key', async (method) => {
  const disk = new MemoryDisk();
  const keys = await Keys.load(createGlobalVariables([]), disk);
  vi.spyOn(disk, 'create').mockImplementationOnce(() => {
    throw new Error('The disk is full');
  });
  await expect(keys[method]()).rejects.toThrow('The disk is full');
  await expect(keys[method]()).resolves.toBeDefined();
});
