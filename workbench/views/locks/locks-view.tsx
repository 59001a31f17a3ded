import type { JSX } from 'preact';
import type { LockReport } from '../../../server/http/workbench/api.ts';
import { client } from '../../client.ts';
import { Empty, FailureNotice, Loading, Panel } from '../../components/parts.tsx';
import { usePolling, useRemote } from '../../hooks.ts';
import type { ViewProps } from '../../workspace.ts';
import { Guide } from './guide.tsx';
import { ConsolePanel, useLockConsole } from './lock-console.tsx';
import { IndexPicture, Legend } from './lock-picture.tsx';
import { Waits } from './waits.tsx';

const POLL_MS = 400;

export function LocksView({ active }: ViewProps): JSX.Element {
  const consoles = [useLockConsole('A'), useLockConsole('B'), useLockConsole('C')];
  const { value: report, failure, load } = useRemote<LockReport>();
  usePolling(active ? POLL_MS : null, () => load(() => client.call('locks', {})));
  return (
    <>
      <Guide consoles={consoles} />
      <div class="row lock-consoles">
        {consoles.map((each) => (
          <ConsolePanel key={each.name} console={each} report={report} />
        ))}
      </div>
      <div class="row lock-state">
        <Panel
          title="Locked records and gaps"
          note={report?.truncated && 'There are more than these'}
          actions={<Legend />}
        >
          <div class="scroll">
            <FailureNotice failure={failure} />
            {report === null && failure === null && <Loading>Reading the locks…</Loading>}
            {report?.indexes.length === 0 && (
              <Empty icon="locks" title="No record is locked">
                <p>The locks of every connection show here as they are taken.</p>
              </Empty>
            )}
            {report?.indexes.map((locks) => (
              <IndexPicture key={`${locks.table} ${locks.index}`} locks={locks} report={report} />
            ))}
          </div>
        </Panel>
        {report && <Waits report={report} />}
      </div>
    </>
  );
}
