import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { PageReport, RecordReport, TableName } from '../../../server/http/workbench/api.ts';
import { CellText } from '../../components/grid.tsx';
import { Badge, IconButton, Panel } from '../../components/parts.tsx';
import { PageLayout } from './page-layout.tsx';
import { Versions } from './versions.tsx';

interface PagePanelProps {
  readonly table: TableName;
  readonly page: PageReport;
  readonly onOpen: (page: number) => void;
}

export function PagePanel({ table, page, onOpen }: PagePanelProps): JSX.Element {
  const { number, previous, next, columns, records, level } = page;
  const [offset, setOffset] = useState<number | null>(null);
  const list = useRef<HTMLTableSectionElement>(null);
  const holdsRows = page.clustered && level === 0;
  const picked = records.find((record) => record.offset === offset);
  useEffect(() => void list.current?.querySelector('.picked')?.scrollIntoView({ block: 'nearest' }), [offset]);

  const link = ({ kind, child, transactionId, offset: own }: RecordReport): JSX.Element | false =>
    child !== null ? (
      <button type="button" class="link" onClick={() => onOpen(child)}>
        page {child}
      </button>
    ) : (
      holdsRows &&
      kind === 'record' && (
        <button type="button" class="link" title="Show this row's versions" onClick={() => setOffset(own)}>
          {transactionId}
        </button>
      )
    );
  const neighbours = (
    <>
      <IconButton
        icon="left"
        label="Previous page"
        disabled={previous === null}
        onClick={() => onOpen(previous ?? number)}
      />
      <IconButton icon="right" label="Next page" disabled={next === null} onClick={() => onOpen(next ?? number)} />
    </>
  );
  return (
    <div class="row page-row">
      <Panel title={`Page ${number}`} class="page-summary" actions={neighbours}>
        <PageLayout page={page} onPick={setOffset} />
      </Panel>
      <div class="column">
        <Panel
          title="Records"
          class="records"
          note={holdsRows ? "In key order. Pick a row's writer to see its versions" : 'In key order'}
        >
          <div class="scroll">
            <table class="grid data clipped">
              <thead>
                <tr>
                  <th class="number">Offset</th>
                  <th class="number">Heap no.</th>
                  <th class="number" title="The records that its directory slot stands for">
                    Owns
                  </th>
                  <th>{level > 0 ? 'Child' : holdsRows && 'Writer'}</th>
                  {columns.map((column, at) => (
                    <th key={at}>{column}</th>
                  ))}
                  <th class="filler" />
                </tr>
              </thead>
              <tbody ref={list}>
                {records.map((record) => (
                  <tr key={record.offset} class={record === picked ? 'picked' : ''}>
                    <td class="number muted">{record.offset}</td>
                    <td class="number muted">{record.heapNumber}</td>
                    <td class="number muted">{record.owned || ''}</td>
                    <td>{link(record)}</td>
                    {record.cells.map((cell, at) => (
                      <td key={at} class={record.deleteMarked ? 'deleted' : ''}>
                        <CellText cell={cell} />
                      </td>
                    ))}
                    <td class="filler" colSpan={columns.length - record.cells.length + 1}>
                      {record.cells.length === 0 && <Badge tone="accent">{record.kind}</Badge>}
                      {record.deleteMarked && <Badge tone="bad">delete-marked</Badge>}
                    </td>
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
        </Panel>
        {holdsRows && picked?.kind === 'record' && (
          <Versions table={table} page={page} record={picked} onClose={() => setOffset(null)} />
        )}
      </div>
    </div>
  );
}
