import type { JSX } from 'preact';
import type { TopStatement } from '../../../server/http/workbench/api.ts';
import { Sql } from '../../components/editor.tsx';
import { Badge, Bar, Empty, IconButton, Panel } from '../../components/parts.tsx';
import { duration, figure, plural } from '../../format.ts';
import { useWorkspace } from '../../workspace.ts';

const EXPLAINABLE = /^(SELECT|WITH|UPDATE|DELETE)\b/;
const FIGURES = ['Runs', 'Total', 'Mean', 'p95', 'Rows read', 'Rows sent'];

export function TopStatements({ statements }: { statements: readonly TopStatement[] | null }): JSX.Element {
  return (
    <Panel title="Top statements" note="By total time" class="top-statements">
      {statements === null && (
        <Empty icon="locks" title="This account may not see them">
          <p>It takes SELECT on performance_schema.events_statements_summary_by_digest.</p>
        </Empty>
      )}
      {statements?.length === 0 && <Empty icon="query" title="No statement has run yet" />}
      {statements !== null && statements.length > 0 && (
        <div class="scroll">
          <table class="grid">
            <thead>
              <tr>
                <th>Statement</th>
                <th colSpan={2} />
                {FIGURES.map((name) => (
                  <th key={name} class="number">
                    {name}
                  </th>
                ))}
                <th />
              </tr>
            </thead>
            <tbody>
              {statements.map((statement) => (
                <Row
                  key={`${statement.database} ${statement.text}`}
                  statement={statement}
                  longest={statements[0].totalMs}
                />
              ))}
            </tbody>
          </table>
        </div>
      )}
    </Panel>
  );
}

function Row({ statement, longest }: { statement: TopStatement; longest: number }): JSX.Element {
  const { database, text, sample, count, totalMs, p95Ms, rowsExamined, rowsSent, errors, scans } = statement;
  const { explain, setDatabase } = useWorkspace();
  const figures = [
    figure(count),
    duration(totalMs),
    duration(totalMs / count),
    duration(p95Ms),
    figure(rowsExamined),
    figure(rowsSent),
  ];
  const explainSample = (): void => {
    if (database !== null) setDatabase(database);
    explain(sample ?? '');
  };
  return (
    <tr>
      <td class="statement" title={text ?? undefined}>
        {text === null ? 'All others' : <Sql text={readable(text)} />}
      </td>
      <td class="number">
        {errors > 0 && <Badge tone="bad">{plural(errors, 'error')}</Badge>}{' '}
        {scans && <Badge tone="warning">table scan</Badge>}
      </td>
      <td class="meter">
        <Bar share={totalMs / longest} />
      </td>
      {figures.map((shown, at) => (
        <td key={FIGURES[at]} class="number">
          {shown}
        </td>
      ))}
      <td class="action">
        {EXPLAINABLE.test(text ?? '') && (
          <IconButton icon="plan" label="Explain its slowest run" onClick={explainSample} />
        )}
      </td>
    </tr>
  );
}

/** A digest quotes every name, and has a space around every symbol. */
const readable = (digest: string): string =>
  digest
    .replace(/`(\w+)`/g, '$1')
    .replace(/ (?=[.,)](?: |$))(?!, \.\.\. \*)/g, '')
    .replace(/(?<=\(|\w\.) /g, '');
