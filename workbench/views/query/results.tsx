import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { ScriptResult, StatementResult } from '../../../server/http/workbench/api.ts';
import { ResultGrid, summaryOf } from '../../components/grid.tsx';
import { Empty, FailureNotice, Keys, Loading, Panel } from '../../components/parts.tsx';
import type { Remote } from '../../hooks.ts';

export function Results({ script: { value, failure, loading } }: { script: Remote<ScriptResult> }): JSX.Element {
  const [picked, pick] = useState<StatementResult | null>(null);
  const results = value?.results ?? [];
  const shown = results.find((result) => result === picked) ?? results.at(-1);
  // Typing in the editor must not draw a thousand rows again.
  const body = useMemo(() => shown && <Result result={shown} />, [shown]);
  return (
    <Panel title="Results" class="results" note={shown && summaryOf(shown)} busy={loading}>
      {results.length > 1 && (
        <div class="tabs">
          {results.map((result, at) => (
            <button
              key={at}
              type="button"
              class={result.error ? 'failed' : ''}
              aria-pressed={result === shown}
              title={result.sql}
              onClick={() => pick(result)}
            >
              <span class="muted">{(value?.omittedResults ?? 0) + at + 1}</span> {result.sql}
            </button>
          ))}
        </div>
      )}
      <FailureNotice failure={failure} />
      {body}
      {!shown && loading && <Loading>Running…</Loading>}
      {!shown && !loading && !failure && (
        <Empty icon="query" title="Nothing has run yet">
          <p>
            Write some SQL and press <Keys keys="Mod Enter" />
          </p>
        </Empty>
      )}
    </Panel>
  );
}

function Result({ result }: { result: StatementResult }): JSX.Element {
  const { error, warnings, columns, rows, info } = result;
  return (
    <div class="scroll">
      <FailureNotice failure={error} />
      {warnings.slice(0, 5).map((warning, at) => (
        <FailureNotice key={at} failure={warning} tone="warning" />
      ))}
      {columns.length > 0 && <ResultGrid columns={columns} rows={rows} />}
      {columns.length > 0 && rows.length === 0 && <Empty icon="table" title="No rows" />}
      {columns.length === 0 && error === null && (
        <Empty icon="check" title="Done">
          <p>{info || summaryOf(result)}</p>
        </Empty>
      )}
    </div>
  );
}
