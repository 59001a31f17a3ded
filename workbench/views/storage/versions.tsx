import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { PageReport, RecordReport, TableName, VersionReport } from '../../../server/http/workbench/api.ts';
import { client } from '../../client.ts';
import { CellText } from '../../components/grid.tsx';
import { Badge, FailureNotice, IconButton, Panel } from '../../components/parts.tsx';
import { useRemote } from '../../hooks.ts';

interface VersionsProps {
  readonly table: TableName;
  readonly page: PageReport;
  readonly record: RecordReport;
  readonly onClose: () => void;
}

/** A row as it is on the page, and then as the undo log rebuilds it. What each writer changed is marked. */
export function Versions({ table, page, record, onClose }: VersionsProps): JSX.Element {
  const { value, failure, loading, load } = useRemote<VersionReport>();
  const request = { database: table.database, table: table.table, page: page.number, heapNumber: record.heapNumber };
  useEffect(() => void load(() => client.call('versions', request)), [record]);
  const versions = value?.versions ?? [];
  return (
    <Panel
      title="Version chain"
      class="versions"
      note="Newest first"
      busy={loading}
      actions={<IconButton icon="close" label="Close the versions" onClick={onClose} />}
    >
      <div class="scroll">
        <FailureNotice failure={failure} />
        {versions.length > 0 && (
          <table class="grid data clipped">
            <thead>
              <tr>
                <th>From</th>
                <th>Writer</th>
                {value?.columns.map((column, at) => (
                  <th key={at}>{column}</th>
                ))}
                <th class="filler" />
              </tr>
            </thead>
            <tbody>
              {versions.map(({ transactionId, committed, deleted, cells }, age) => (
                <tr key={age}>
                  <td class="muted">{age === 0 ? 'the page' : '↳ undo log'}</td>
                  <td>
                    {transactionId}{' '}
                    <Badge tone={committed ? 'good' : 'warning'}>{committed ? 'committed' : 'active'}</Badge>
                  </td>
                  {cells.map((cell, at) => (
                    <td
                      key={at}
                      class={age + 1 < versions.length && versions[age + 1].cells[at] !== cell ? 'changed' : ''}
                    >
                      <CellText cell={cell} />
                    </td>
                  ))}
                  <td class="filler">{deleted && <Badge tone="bad">deleted</Badge>}</td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
        {value && versions.length === 0 && <p class="aside">The record is no longer there.</p>}
        {versions.length === 1 && (
          <p class="aside">
            No transaction needs an older version. To see a chain, update the row and leave the transaction open.
          </p>
        )}
      </div>
    </Panel>
  );
}
