/** Lines over the last two minutes. The legend shows the newest values, or those under the pointer. */
import type { JSX, TargetedPointerEvent } from 'preact';
import { useState } from 'preact/hooks';
import { Panel } from '../../components/parts.tsx';
import { clockTime } from '../../format.ts';

export const WINDOW_MS = 120_000;
const SIZE = 1000;

export interface Point {
  readonly time: number;
  /** One for each line. */
  readonly values: readonly number[];
}

interface ChartProps {
  readonly title: string;
  readonly note: string;
  readonly lines: readonly string[];
  readonly points: readonly Point[];
  readonly format: (value: number) => string;
  /** Byte counts get a scale in powers of two. */
  readonly binary?: boolean;
}

export function Chart({ title, note, lines, points, format, binary }: ChartProps): JSX.Element {
  const [pointer, setPointer] = useState<number | null>(null);
  const end = points.at(-1)?.time ?? 0;
  const top = roundUp(Math.max(2, ...points.flatMap(({ values }) => values)), binary);
  const x = ({ time }: Point): number => SIZE * (1 - (end - time) / WINDOW_MS);
  const hovered = pointer === null ? undefined : points.find((point) => x(point) >= pointer);
  const path = (line: number): string =>
    points.map((point) => `${x(point).toFixed(1)},${(SIZE * (1 - point.values[line] / top)).toFixed(1)}`).join(' ');
  const follow = (event: TargetedPointerEvent<SVGSVGElement>): void => {
    const { left, width } = event.currentTarget.getBoundingClientRect();
    setPointer((SIZE * (event.clientX - left)) / width);
  };
  return (
    <Panel title={title} note={hovered ? `at ${clockTime(hovered.time)}` : note} class="chart">
      <div class="chart-legend">
        {lines.map((name, line) => (
          <span key={name} class={`line-${line}`}>
            <span class="swatch" /> {name} <b>{format((hovered ?? points.at(-1))?.values[line] ?? 0)}</b>
          </span>
        ))}
      </div>
      <div class="plot">
        <div class="scale">
          <span>{format(top)}</span>
          <span>{format(top / 2)}</span>
          <span>0</span>
        </div>
        <svg
          viewBox={`0 0 ${SIZE} ${SIZE}`}
          preserveAspectRatio="none"
          role="img"
          aria-label={title}
          onPointerMove={follow}
          onPointerLeave={() => setPointer(null)}
        >
          <path class="rule" d={`M0 0H${SIZE}M0 ${SIZE / 2}H${SIZE}M0 ${SIZE}H${SIZE}`} />
          {points.length > 1 &&
            lines.map((name, line) => (
              <g key={name} class={`line-${line}`}>
                <polygon points={`${x(points[0])},${SIZE} ${path(line)} ${SIZE},${SIZE}`} />
                <polyline points={path(line)} />
              </g>
            ))}
          {hovered && <path class="cursor" d={`M${x(hovered)} 0V${SIZE}`} />}
        </svg>
        <div class="times">
          <span>2 min ago</span>
          <span>1 min ago</span>
          <span>now</span>
        </div>
      </div>
    </Panel>
  );
}

function roundUp(value: number, binary = false): number {
  if (binary) return 2 ** Math.ceil(Math.log2(value));
  const magnitude = 10 ** Math.floor(Math.log10(value));
  return magnitude * ([1, 2, 4, 6, 8].find((step) => step * magnitude >= value) ?? 10);
}
