/** The whole server's status, for SHOW GLOBAL STATUS and /metrics. */
import type { Instance } from '../session/instance.ts';
import type { StatusFigure } from './status.ts';
import { serverFigures } from './status.ts';

/** The engine's figures that go down as well as up. */
const ENGINE_GAUGE =
  /_(current_waits|pending_\w+|time_avg|time_max|size|length|age|lsn|files)$|_buffer_pool_(bytes|pages)_(?!flushed|made)/;

export function globalStatus(instance: Instance): StatusFigure[] {
  const sessions = [...instance.sessions.values()];
  const gauge = (name: string, help: string, value: number): StatusFigure => ({ name, kind: 'gauge', help, value });
  const counted = serverFigures(
    instance.status,
    sessions.map((session) => session.status),
  );
  const questions = counted.find(({ name }) => name === 'Questions')?.value ?? 0;
  const engine = Object.entries(instance.engine.status()).map(
    ([name, value]): StatusFigure => ({
      name,
      kind: ENGINE_GAUGE.test(name) ? 'gauge' : 'counter',
      help: 'A figure of the storage engine.',
      value,
    }),
  );
  return [
    ...counted,
    ...engine,
    { name: 'Queries', kind: 'counter', help: 'Statements executed.', value: questions },
    gauge('Prepared_stmt_count', 'Prepared statements that are open.', instance.preparedStatementCount),
    gauge('Threads_connected', 'Connections that are open.', sessions.length),
    gauge(
      'Threads_running',
      'Connections that are running a statement.',
      sessions.filter((session) => session.statementText !== null).length,
    ),
    gauge(
      'Uptime',
      'Seconds since the server started.',
      Math.floor((instance.clock.now() - instance.startedAt) / 1000),
    ),
  ];
}
