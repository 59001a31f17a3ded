import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { PlanReport, PlanRequest } from '../../../server/http/workbench/api.ts';
import { client } from '../../client.ts';
import { Editor } from '../../components/editor.tsx';
import { Badge, Button, Empty, FailureNotice, IconButton, Loading, Panel } from '../../components/parts.tsx';
import { duration, figure } from '../../format.ts';
import { useRemote, useStoredText } from '../../hooks.ts';
import { SAMPLE_DATABASE, useWorkspace } from '../../workspace.ts';
import { Advice } from './advice.tsx';
import { AlternativesPanels } from './alternatives.tsx';
import { costOf, PlanTree } from './plan-tree.tsx';

const SAMPLE_QUERY = `SELECT c.name, o.placed_at, o.total
FROM orders o
JOIN customers c ON c.id = o.customer_id
WHERE o.status = 'pending' AND o.total > 500
ORDER BY o.total DESC;`;

interface Explained extends PlanReport {
  readonly request: PlanRequest;
}

const explain = async (request: PlanRequest): Promise<Explained> => ({
  ...(await client.call('plan', request)),
  request,
});

export function PlanView(): JSX.Element {
  const { database, toExplain } = useWorkspace();
  const [text, setText] = useStoredText('plan', '');
  const plan = useRemote<Explained>();
  const whatIf = useRemote<Explained>();
  const isBlank = text.trim() === '';

  function start(analyze: boolean, sql = text): void {
    if (sql.trim() === '') return;
    whatIf.clear();
    void plan.load(() => explain({ database, sql, analyze, indexes: [] }));
  }
  function suppose(indexes: string[]): void {
    const request = plan.value?.request;
    if (request !== undefined) void whatIf.load(() => explain({ ...request, analyze: false, indexes }));
  }

  useEffect(() => void (database === SAMPLE_DATABASE && text === '' && setText(SAMPLE_QUERY)), [database]);
  useEffect(() => {
    if (toExplain === null) return;
    setText(toExplain.sql);
    start(false, toExplain.sql);
  }, [toExplain]);

  const actions = (
    <>
      {plan.loading ? (
        <Button icon="stop" onClick={() => client.call('cancel', { console: 'plan' })}>
          Stop
        </Button>
      ) : (
        <Button icon="play" keys="Mod Shift Enter" disabled={isBlank} onClick={() => start(true)}>
          Run and measure
        </Button>
      )}
      <Button primary icon="plan" keys="Mod Enter" disabled={isBlank || plan.loading} onClick={() => start(false)}>
        Explain
      </Button>
    </>
  );
  return (
    <>
      <div class="row plan-inputs">
        <Panel title="Statement" actions={actions}>
          <Editor
            label="Statement to explain"
            hint="A SELECT, INSERT, UPDATE or DELETE"
            value={text}
            onChange={setText}
            commands={{ 'Mod-Enter': () => start(false), 'Mod-Shift-Enter': () => start(true) }}
          />
        </Panel>
        <Advice advice={plan.value?.advice ?? null} failure={whatIf.failure} onTry={suppose} />
      </div>
      <div class="row plans">
        <Panel title={whatIf.value ? 'Before' : 'Plan'} note={plan.value && summaryOf(plan.value)} busy={plan.loading}>
          <FailureNotice failure={plan.failure} />
          {plan.value && <PlanTree steps={plan.value.steps} />}
          {!plan.value && plan.loading && <Loading>Planning…</Loading>}
          {!plan.value && !plan.loading && !plan.failure && (
            <Empty icon="plan" title="No plan yet">
              <p>
                Explain shows what the optimizer would do. Run and measure adds the rows that each step really gave.
              </p>
            </Empty>
          )}
        </Panel>
        {plan.value && whatIf.value && (
          <Panel
            title="After"
            note={summaryOf(whatIf.value)}
            busy={whatIf.loading}
            actions={
              <>
                <Saving before={costOf(plan.value.steps)} after={costOf(whatIf.value.steps)} />
                <IconButton icon="close" label="Close the what-if" onClick={whatIf.clear} />
              </>
            }
          >
            <PlanTree steps={whatIf.value.steps} scale={costOf(plan.value.steps)} />
          </Panel>
        )}
      </div>
      {plan.value && (
        <AlternativesPanels blocks={(whatIf.value ?? plan.value).alternatives} supposed={whatIf.value !== null} />
      )}
    </>
  );
}

function summaryOf({ steps, request }: Explained): string {
  const actual = steps.at(0)?.actual;
  const how = request.indexes.length > 0 ? 'estimated, with no index built' : 'estimated';
  return `Cost ${figure(costOf(steps))} · ${actual ? `ran in ${duration(actual.milliseconds)}` : how}`;
}

function Saving({ before, after }: { before: number; after: number }): JSX.Element {
  if (after < before && after > 0)
    return <Badge tone="good">{figure(Math.round((10 * before) / after) / 10)}× cheaper</Badge>;
  return <Badge>No cheaper</Badge>;
}
