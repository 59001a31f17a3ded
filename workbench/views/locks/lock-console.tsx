/** One connection, with the history of what it ran. */
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Failure, LockReport, StatementResult } from '../../../server/http/workbench/api.ts';
import { asFailure, client } from '../../client.ts';
import { Editor, Sql } from '../../components/editor.tsx';
import { ResultGrid, summaryOf } from '../../components/grid.tsx';
import { Badge, FailureNotice, IconButton, Panel } from '../../components/parts.tsx';
import { useWorkspace } from '../../workspace.ts';
import { Owner } from './owner.tsx';
import type { LockConsoleName } from './scenarios.ts';

const ENTRIES_KEPT = 50;
const ROWS_SHOWN = 20;

export interface LockConsole {
  readonly name: LockConsoleName;
  readonly entries: readonly StatementResult[];
  readonly running: string | null;
  readonly failure: Failure | null;
  readonly inTransaction: boolean;
  run(sql: string): Promise<void>;
  clear(): void;
}

const FRESH = { entries: [], running: null, failure: null, inTransaction: false };

export function useLockConsole(name: LockConsoleName): LockConsole {
  const { database } = useWorkspace();
  const [state, setState] = useState<Omit<LockConsole, 'name' | 'run' | 'clear'>>(FRESH);
  return {
    ...state,
    name,
    async run(sql: string): Promise<void> {
      setState((before) => ({ ...before, running: sql, failure: null }));
      try {
        const { results, inTransaction } = await client.call('query', { console: name, sql, database });
        const added = results.map((result) => ({ ...result, rows: result.rows.slice(0, ROWS_SHOWN) }));
        setState(({ entries }) => ({ ...FRESH, inTransaction, entries: [...entries, ...added].slice(-ENTRIES_KEPT) }));
      } catch (thrown) {
        setState(({ entries }) => ({ ...FRESH, entries, failure: asFailure(thrown) }));
      }
    },
    clear: () => setState(FRESH),
  };
}

export function ConsolePanel({ console, report }: { console: LockConsole; report: LockReport | null }): JSX.Element {
  const { name, entries, running, failure, inTransaction } = console;
  const [input, setInput] = useState('');
  const log = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => void log.current?.scrollTo({ top: log.current.scrollHeight }), [entries, running, failure]);

  const connection = report?.consoles.find((each) => each.name === name);
  const isWaiting = running !== null && connection?.waitsForLock;
  const submit = (): void => {
    if (running !== null || input.trim() === '') return;
    void console.run(input);
    setInput('');
  };
  const status = isWaiting ? (
    <Badge tone="warning">Waiting</Badge>
  ) : (
    inTransaction && <Badge tone="accent">In a transaction</Badge>
  );
  return (
    <Panel
      class="lock-console"
      title={
        <>
          <Owner name={name} /> Console
        </>
      }
      note={connection && `connection ${connection.connectionId}`}
      actions={status}
    >
      <div ref={log} class="scroll log" role="log" aria-label={`History of console ${name}`}>
        {entries.length === 0 && running === null && <p class="aside">A connection of its own. Start with BEGIN.</p>}
        {entries.map((entry, at) => (
          <div key={at} class="log-entry">
            <Sql text={entry.sql} />
            {entry.rows.length > 0 && <ResultGrid {...entry} />}
            {entry.error ? <FailureNotice failure={entry.error} /> : <p class="muted">{summaryOf(entry)}</p>}
          </div>
        ))}
        {running !== null && (
          <div class="log-entry">
            <Sql text={running} />
            <p class={isWaiting ? 'pending warning' : 'pending muted'}>
              <span class="spinner" /> {isWaiting ? 'Waiting for a lock' : 'Running'}
            </p>
          </div>
        )}
        <FailureNotice failure={failure} />
      </div>
      <footer class="prompt">
        <Editor
          compact
          label={`Console ${name}`}
          hint="SQL, then Enter"
          value={input}
          onChange={setInput}
          commands={{ Enter: submit, 'Mod-Enter': submit }}
        />
        {running === null ? (
          <IconButton icon="play" label={`Run in console ${name}`} disabled={input.trim() === ''} onClick={submit} />
        ) : (
          <IconButton
            icon="stop"
            label={`Stop console ${name}`}
            onClick={() => client.call('cancel', { console: name })}
          />
        )}
      </footer>
    </Panel>
  );
}
