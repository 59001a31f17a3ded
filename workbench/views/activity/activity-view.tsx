import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ActivityReport } from '../../../server/http/workbench/api.ts';
import { client } from '../../client.ts';
import { FailureNotice, Loading } from '../../components/parts.tsx';
import { bytes, compact, figure } from '../../format.ts';
import { usePolling, useRemote } from '../../hooks.ts';
import type { ViewProps } from '../../workspace.ts';
import { Chart, type Point, WINDOW_MS } from './chart.tsx';
import { TopStatements } from './top-statements.tsx';

const POLL_MS = 1000;
/** It polls while hidden too: the charts then have a past, and the server knows that the page is still open. */
const HIDDEN_POLL_MS = 3000;

type Sample = Pick<ActivityReport, 'time' | 'status'>;
type Status = Sample['status'];

export function ActivityView({ active }: ViewProps): JSX.Element | null {
  const { value: report, failure, load } = useRemote<ActivityReport>();
  const [samples, setSamples] = useState<Sample[]>([]);
  usePolling(active ? POLL_MS : HIDDEN_POLL_MS, async () => {
    const answer = await load(() => client.call('activity', {}));
    if (answer === null) return;
    const { time, status } = answer;
    setSamples((before) => [...before.filter((sample) => sample.time >= time - WINDOW_MS), { time, status }]);
  });
  if (!active) return null;
  if (report === null) return failure ? <FailureNotice failure={failure} /> : <Loading>Reading the status…</Loading>;

  const levels = (read: (status: Status) => number[]): Point[] =>
    samples.map(({ time, status }) => ({ time, values: read(status) }));
  const rates = (read: (status: Status) => number[]): Point[] =>
    samples.slice(1).map(({ time, status }, at) => {
      const [before, seconds] = [read(samples[at].status), Math.max(1, time - samples[at].time) / 1000];
      return { time, values: read(status).map((total, line) => Math.max(0, total - before[line]) / seconds) };
    });
  const { status } = report;
  const poolSize = status.Innodb_buffer_pool_pages_total * status.Innodb_page_size;
  return (
    <>
      <Tiles status={status} />
      <div class="row charts">
        <Chart
          title="Queries"
          note="a second"
          lines={['all', 'reads', 'writes']}
          format={compact}
          points={rates((now) => [
            now.Questions,
            now.Com_select,
            now.Com_insert + now.Com_update + now.Com_delete + now.Com_replace,
          ])}
        />
        <Chart
          binary
          title="Buffer pool"
          note={`of ${bytes(poolSize)}`}
          lines={['in use', 'dirty']}
          format={bytes}
          points={levels((now) => [now.Innodb_buffer_pool_bytes_data, now.Innodb_buffer_pool_bytes_dirty])}
        />
        <Chart
          binary
          title="Checkpoint age"
          note={`of at most ${bytes(status.Innodb_checkpoint_max_age)}`}
          lines={['redo to apply after a crash']}
          format={bytes}
          points={levels((now) => [now.Innodb_checkpoint_age])}
        />
      </div>
      <TopStatements statements={report.statements} />
    </>
  );
}

function Tiles({ status }: { status: Status }): JSX.Element {
  const hitRate = 1 - status.Innodb_buffer_pool_reads / Math.max(1, status.Innodb_buffer_pool_read_requests);
  const tiles = [
    ['Connections', figure(status.Threads_connected), `${figure(status.Threads_running)} running`],
    ['Statements', compact(status.Questions), `${figure(status.Slow_queries)} slow`],
    ['Buffer pool hits', `${(100 * hitRate).toFixed(1)}%`, `${compact(status.Innodb_buffer_pool_reads)} missed`],
    ['Lock waits', figure(status.Innodb_row_lock_waits), `${figure(status.Innodb_deadlocks)} deadlocked`],
    ['History length', figure(status.Innodb_history_list_length), 'to purge'],
    ['Uptime', uptime(status.Uptime), ''],
  ];
  return (
    <dl class="row tiles">
      {tiles.map(([name, value, detail]) => (
        <div key={name} class="panel">
          <dt>{name}</dt>
          <dd>
            {value} <span class="muted">{detail}</span>
          </dd>
        </div>
      ))}
    </dl>
  );
}

function uptime(seconds: number): string {
  const [days, hours, minutes] = [seconds / 86_400, (seconds / 3600) % 24, (seconds / 60) % 60].map(Math.floor);
  if (days > 0) return `${days} d ${hours} h`;
  return hours > 0 ? `${hours} h ${minutes} min` : minutes > 0 ? `${minutes} min` : `${seconds} s`;
}
