/** Reads the rows of a full-text search, the most relevant first. It ranks them all, and then fetches each by its key. */
import { ROW, type Task, WAIT } from '../../core/fiber.ts';
import { openCursor } from '../executor/access/cursor.ts';
import { type Builder, type RowIterator, SUSPENDED } from '../executor/iterator.ts';
import { GeneratorIterator, type RowTask } from '../executor/operators/generator-iterator.ts';
import type { FulltextNode } from '../optimizer/join-plan.ts';
import type { Ranking } from './ranking.ts';
import { type RankedRow, Search } from './search.ts';

interface Result {
  readonly text: string;
  readonly ranking: Ranking;
  readonly rows: readonly RankedRow[];
}

export function buildFulltextSearch({ read, match, against }: FulltextNode, builder: Builder): RowIterator {
  const { row, fiber, session } = builder;
  const { source, target } = match;
  const cursor = openCursor(read, builder);
  const lock = builder.lockFor(source);
  const evaluate = builder.resumable(against);
  const toText = match.textConverter(against, session);
  const rankings = match.rankingsIn(builder);
  const slots = target.columns.map((column) => source.firstSlot + column);
  /** Kept for the execution, since the inner side of a join is opened again and again. */
  let result: Result | null = null;
  builder.afterExecution(() => {
    result = null;
  });

  function* search(): Task<Result> {
    let value = evaluate();
    for (; value === SUSPENDED; value = evaluate()) yield fiber.takeParked();
    const text = toText(value);
    if (result?.text === text) return result;
    if (result !== null) rankings.delete(result.text);
    const run = new Search(target, text, lock, session);
    const ranking = yield* run.weigh(true);
    rankings.set(text, ranking);
    result = { text, ranking, rows: yield* run.rank(ranking) };
    return result;
  }

  const iterator = new GeneratorIterator(builder, function* (): RowTask {
    const { ranking, rows } = yield* search();
    for (const { document, score } of rows) {
      session.status.Handler_read_next++;
      cursor.seekKey(target.fulltext.keyOf(document));
      let step = cursor.next();
      for (; step === WAIT; step = cursor.next()) yield fiber.takeParked();
      if (step !== ROW) continue;
      // A row that had to be locked may have changed since it was ranked, so MATCH looks at it afresh.
      if (lock === null)
        ranking.remember(
          slots.map((slot) => row[slot]),
          score,
        );
      yield ROW;
    }
  });
  return { open: () => iterator.open(), next: () => iterator.next(), rejectRow: () => cursor.releaseRow() };
}
