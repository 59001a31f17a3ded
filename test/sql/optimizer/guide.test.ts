import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openDatabase } from '../../support/database.ts';
import { play } from '../../support/script.ts';

const GUIDE = new URL('../../../docs/optimizer.md', import.meta.url);
const EXPERIMENT = /(?<=```sql\n).*?(?=```)/gs;
const NEXT = '# next experiment\n';

test('the experiments in docs/optimizer.md print what the page shows', async () => {
  const { server } = await openDatabase();
  const guide = readFileSync(GUIDE, 'utf8');
  const played = (await play(guide.match(EXPERIMENT).join(NEXT), server.url)).split(NEXT);
  const rewritten = guide.replace(EXPERIMENT, () => played.shift());
  if (process.env.RECORD) writeFileSync(GUIDE, rewritten);
  else expect(rewritten).toBe(guide);
});
