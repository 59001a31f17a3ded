import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Failure, PlanReport } from '../../../server/http/workbench/api.ts';
import { Editor, Sql } from '../../components/editor.tsx';
import { Button, FailureNotice, Panel } from '../../components/parts.tsx';
import { figure } from '../../format.ts';

interface AdviceProps {
  /** Null until there is a plan. */
  readonly advice: PlanReport['advice'] | null;
  readonly failure: Failure | null;
  readonly onTry: (indexes: string[]) => void;
}

export function Advice({ advice, failure, onTry }: AdviceProps): JSX.Element {
  const [own, setOwn] = useState('');
  const tryOwn = (): void => onTry(own.split(/;\s*(?=CREATE\s)/i));
  return (
    <Panel title="Index advice" class="advice" note="A what-if builds nothing">
      <div class="scroll">
        <FailureNotice failure={failure} />
        {advice === null && <p class="aside">Explain a statement to see which indexes would help it.</p>}
        {advice?.length === 0 && <p class="aside">No new index would make this statement much cheaper.</p>}
        {advice?.map(({ statement, costBefore, costAfter }, at) => (
          <div key={statement} class="suggestion">
            <div>
              <Sql text={statement} />
              <p class="muted">
                Total work {figure(costBefore)} → <strong class="good">{figure(costAfter)}</strong>
                {at > 0 && ', together with those above'}
              </p>
            </div>
            <Button onClick={() => onTry(advice.slice(0, at + 1).map((each) => each.statement))}>What if</Button>
          </div>
        ))}
      </div>
      <footer class="prompt">
        <Editor
          compact
          label="An index of your own"
          hint="Or your own: CREATE INDEX name ON table (column)"
          value={own}
          onChange={setOwn}
          commands={{ Enter: tryOwn }}
        />
        <Button disabled={advice === null || own.trim() === ''} onClick={tryOwn}>
          Try
        </Button>
      </footer>
    </Panel>
  );
}
