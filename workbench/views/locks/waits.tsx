import type { JSX } from 'preact';
import type { LockReport } from '../../../server/http/workbench/api.ts';
import { Icon } from '../../components/icon.tsx';
import { Panel } from '../../components/parts.tsx';
import { clockTime, plural } from '../../format.ts';
import { Owner, ownerName } from './owner.tsx';

export function Waits({ report }: { report: LockReport }): JSX.Element {
  const { waits, transactions, deadlock } = report;
  return (
    <Panel title="Who waits for whom" class="waits">
      <div class="scroll">
        {waits.length === 0 && <p class="aside">Nobody is waiting.</p>}
        {waits.map(({ place, wanted, held }, at) => (
          <div key={at} class="wait">
            <p>
              <Owner name={ownerName(report, wanted.connectionId)} /> waits for{' '}
              <Owner name={ownerName(report, held.connectionId)} /> in <code>{place}</code>
            </p>
            <p class="muted">
              It wants <code>{wanted.mode}</code>, behind <code>{held.mode}</code>
              {held.interval && (
                <>
                  {' '}
                  on <code>{held.interval}</code>
                </>
              )}
            </p>
          </div>
        ))}
        {transactions.length > 0 && <h3 class="subheading">Transactions</h3>}
        {transactions.map(({ connectionId, isolation, rowsLocked, rowsModified, tableLocks }, at) => (
          <div key={at} class="transaction">
            <Owner name={ownerName(report, connectionId)} />
            <div>
              <p>
                {plural(rowsLocked, 'row lock')}, {plural(rowsModified, 'change')}
              </p>
              <p class="muted">{[isolation.replace('-', ' '), ...tableLocks].join(' · ')}</p>
            </div>
          </div>
        ))}
        {deadlock && (
          <details class="deadlock">
            <summary class="entry">
              <Icon name="right" /> Latest deadlock, at {clockTime(deadlock.time)}
            </summary>
            <pre>{deadlock.text}</pre>
          </details>
        )}
      </div>
    </Panel>
  );
}
