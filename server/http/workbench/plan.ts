/** The Plan view, from what any client can ask: EXPLAIN, the optimizer trace, and hypothetical indexes. */
import { alternativesIn } from './alternatives.ts';
import type { PlanReport, PlanRequest, PlanStep } from './api.ts';
import type { Console } from './console.ts';
import { Refusal } from './refusal.ts';

const CREATE_INDEX = /^\s*CREATE\s+(?=(?:UNIQUE\s+)?INDEX\s)/i;
const LONGEST_TRACE = 2_000_000;
const STEP =
  /^( *)-> (.*?)(?: {2}\(cost=(\S+) rows=(\S+)\))?(?: \(actual time=\S+\.\.(\S+) rows=(\S+) loops=(\d+)\)| \((never) executed\))?$/s;

/** `opened` is a fresh session, so its settings and hypothetical indexes end with the call. */
export async function describePlan(
  opened: Console,
  { database, sql, analyze, indexes }: PlanRequest,
): Promise<PlanReport> {
  opened.use(database);
  if (analyze && indexes.length > 0) throw new Refusal(400, 'A query cannot run on an index that is only supposed.');
  for (const index of indexes) {
    if (!CREATE_INDEX.test(index)) throw new Refusal(400, 'A what-if must be a CREATE INDEX statement.');
    await opened.rows(index.replace(CREATE_INDEX, 'CREATE HYPOTHETICAL '));
  }
  await opened.rows(`SET optimizer_trace = 'enabled=on,one_line=on', optimizer_trace_max_mem_size = ${LONGEST_TRACE}`);
  const [[tree]] = await opened.rows(`EXPLAIN ${analyze ? 'ANALYZE ' : ''}FORMAT=TREE ${sql}`);
  const traces = await opened.rows(
    'SELECT TRACE FROM information_schema.OPTIMIZER_TRACE WHERE MISSING_BYTES_BEYOND_MAX_MEM_SIZE = 0',
  );
  await opened.rows("SET optimizer_trace = 'enabled=off'");
  const advice = indexes.length > 0 ? [] : await opened.rows(`EXPLAIN FORMAT=ADVICE ${sql}`);
  return {
    steps: parseTree(tree ?? ''),
    alternatives: traces.flatMap(([trace]) => (trace ? alternativesIn(trace) : [])),
    advice: advice.map(([statement, before, after]) => ({
      statement: String(statement),
      costBefore: Number(before),
      costAfter: Number(after),
    })),
  };
}

function parseTree(tree: string): PlanStep[] {
  const roots: PlanStep[] = [];
  const ancestors: { indent: number; step: PlanStep }[] = [];
  for (const line of tree.trimEnd().split(/\n(?= *-> )/)) {
    const [, { length: indent } = '', text = line, cost, rows, time, actualRows, loops, never] = STEP.exec(line) ?? [];
    const measured = { milliseconds: Number(time ?? 0), rows: Number(actualRows ?? 0), loops: Number(loops ?? 0) };
    const step = {
      text,
      estimate: cost === undefined ? null : { cost: Number(cost), rows: Number(rows) },
      actual: (loops ?? never) === undefined ? null : measured,
      inputs: [],
    };
    while ((ancestors.at(-1)?.indent ?? -1) >= indent) ancestors.pop();
    (ancestors.at(-1)?.step.inputs ?? roots).push(step);
    ancestors.push({ indent, step });
  }
  return roots;
}
