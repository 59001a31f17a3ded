import { explain } from '../explain/explain.ts';
import type { StatementHandlers } from '../handler.ts';
import { changeHistograms } from './histogram.ts';
import { createHypotheticalIndex, dropHypotheticalIndex } from './hypothetical-index.ts';

export const optimizerStatements: StatementHandlers = {
  explain: { run: explain },
  histogram: { commitsImplicitly: true, run: changeHistograms },
  'create-hypothetical-index': { run: createHypotheticalIndex },
  'drop-hypothetical-index': { run: dropHypotheticalIndex },
};
