import { expect, test } from 'vitest';
import { FileDisk, TemporaryFiles } from '../../../engine/disk.ts';
import { temporaryDirectory } from '../../server/harness.ts';

test('one small file is kept for the next user, until the release', () => {
  const files = new TemporaryFiles({ disk: new FileDisk(temporaryDirectory()) });
  const [large, first, second] = [files.take(), files.take(), files.take()];
  large.truncate(2 ** 30);
  for (const file of [large, first, second]) files.giveBack(file);
  for (const file of [large, second]) expect(() => file.size()).toThrow();
  expect(files.take()).toBe(first);
  files.giveBack(first);
  files.release();
  expect(() => first.size()).toThrow();
});
