/** A plan as a tree of cards. Rows flow upwards, from the tables to the result. */
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { PlanStep } from '../../../server/http/workbench/api.ts';
import { Bar } from '../../components/parts.tsx';
import { duration, figure } from '../../format.ts';

/** An estimate that is off by this factor is pointed out. */
const FAR_OFF = 10;
const SMALLEST_ZOOM = 0.75;
const OPERATION_AND_DETAIL = /^(.*?)(?:: | (?=on |\(|with |using |from |into ))(.*)$/s;

/** A step with LIMIT may cost less than its input, and the line of a DML statement has no cost. */
export const costOf = (steps: readonly PlanStep[]): number =>
  steps.reduce((sum, { estimate, inputs }) => sum + (estimate?.cost ?? costOf(inputs)), 0);

export function PlanTree({
  steps,
  scale = costOf(steps),
}: {
  steps: readonly PlanStep[];
  scale?: number;
}): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ target, contentRect }]) => fit(target, contentRect.width));
    if (frame.current !== null) observer.observe(frame.current);
    return () => observer.disconnect();
  }, [steps]);
  return (
    <div ref={frame} class="scroll plan-tree">
      <Branches steps={steps} scale={scale} />
    </div>
  );
}

/** A wide tree shrinks as far as it stays legible, and then scrolls, from its root. */
function fit(frame: Element, width: number): void {
  const tree = frame.querySelector('ul');
  if (tree === null || width === 0) return;
  tree.style.zoom = '1';
  tree.style.zoom = String(Math.max(SMALLEST_ZOOM, Math.min(1, width / tree.scrollWidth)));
  frame.scrollLeft = (frame.scrollWidth - frame.clientWidth) / 2;
}

function Branches({ steps, scale }: { steps: readonly PlanStep[]; scale: number }): JSX.Element {
  return (
    <ul>
      {steps.map((step, at) => (
        <li key={at}>
          <Card step={step} scale={scale} />
          {step.inputs.length > 0 && <Branches steps={step.inputs} scale={scale} />}
        </li>
      ))}
    </ul>
  );
}

function Card({ step: { text, estimate, actual }, scale }: { step: PlanStep; scale: number }): JSX.Element {
  const [, operation = text, detail] = OPERATION_AND_DETAIL.exec(text) ?? [];
  const kind = operation === 'Table scan' ? 'scan' : /index/i.test(operation) ? 'index' : '';
  const ratio = estimate && actual?.loops ? Math.max(1, estimate.rows) / Math.max(1, actual.rows) : 1;
  const isFarOff = ratio >= FAR_OFF || ratio <= 1 / FAR_OFF;
  return (
    <article class={`step ${kind}`} title={text}>
      <h3>
        {operation}
        {actual && (
          <span class="muted">{actual.loops === 0 ? 'never ran' : duration(actual.milliseconds * actual.loops)}</span>
        )}
      </h3>
      {detail && <code>{detail}</code>}
      {estimate && (
        <>
          <p class="figures">
            <span>
              cost <b>{figure(estimate.cost)}</b>
            </span>
            <span>
              rows <b>{figure(estimate.rows)}</b>
            </span>
            {actual && actual.loops > 0 && (
              <span class={isFarOff ? 'far-off' : ''} title={`Rows in one loop, of ${figure(actual.loops)}`}>
                actual <b>{figure(actual.rows)}</b>
                {actual.loops > 1 && ` ×${figure(actual.loops)}`}
              </span>
            )}
          </p>
          <Bar
            share={estimate.cost / scale}
            tone={kind === 'scan' ? 'warning' : kind === 'index' ? 'good' : 'accent'}
          />
        </>
      )}
    </article>
  );
}
