/** Plays an example in the consoles, a statement at a time. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { client } from '../../client.ts';
import { Button, SampleButton } from '../../components/parts.tsx';
import { SAMPLE_DATABASE, useWorkspace } from '../../workspace.ts';
import type { LockConsole } from './lock-console.tsx';
import { SCENARIOS } from './scenarios.ts';

export function Guide({ consoles }: { consoles: readonly LockConsole[] }): JSX.Element {
  const { database } = useWorkspace();
  const [chosen, choose] = useState(0);
  const [done, setDone] = useState(0);
  const { steps } = SCENARIOS[chosen];
  const [name, sql] = steps.at(done) ?? [];
  const next = consoles.find((each) => each.name === name);

  async function reset(): Promise<void> {
    await Promise.all(consoles.map((each) => client.call('reset', { console: each.name }).catch(() => {})));
    for (const each of consoles) each.clear();
    setDone(0);
  }
  function step(): void {
    void next?.run(sql ?? '');
    setDone(done + 1);
  }
  function pick(scenario: number): void {
    choose(scenario);
    if (done > 0) void reset();
  }

  return (
    <div class="guide">
      <select aria-label="Example" value={chosen} onChange={(event) => pick(Number(event.currentTarget.value))}>
        {SCENARIOS.map(({ title }, at) => (
          <option key={title} value={at}>
            {title}
          </option>
        ))}
      </select>
      {database === SAMPLE_DATABASE ? (
        <Button primary icon="play" disabled={next === undefined || next.running !== null} onClick={step}>
          {done === 0 ? 'Start' : 'Next step'}
        </Button>
      ) : (
        <SampleButton />
      )}
      <p aria-live="polite">
        {done === 0 ? (
          <span class="muted">Step through an example on the sample, or type in the consoles.</span>
        ) : (
          <>
            <span class="muted">
              {done} of {steps.length}
            </span>{' '}
            {steps[done - 1][2]}
          </>
        )}
      </p>
      <Button icon="refresh" onClick={reset}>
        Roll back and clear
      </Button>
    </div>
  );
}
