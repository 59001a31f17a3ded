import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { SchemaTable } from '../../../server/http/workbench/api.ts';
import { Icon } from '../../components/icon.tsx';
import { Empty, FailureNotice, IconButton, Loading, Panel, SampleButton } from '../../components/parts.tsx';
import { compact } from '../../format.ts';
import { SAMPLE_DATABASE, useWorkspace } from '../../workspace.ts';

export function SchemaList({ onBrowse }: { onBrowse: (table: string) => void }): JSX.Element {
  const { database, schema, refreshSchema } = useWorkspace();
  const [filter, setFilter] = useState('');
  const tables = schema.value?.tables ?? [];
  const matching = tables.filter(({ name }) => name.toLowerCase().includes(filter.toLowerCase()));
  return (
    <Panel
      title="Schema"
      class="sidebar"
      actions={<IconButton icon="refresh" label="Refresh the schema" onClick={refreshSchema} />}
    >
      <FailureNotice failure={schema.failure} />
      {schema.value === null && schema.failure === null && <Loading>Reading the schema…</Loading>}
      {schema.value !== null && tables.length === 0 && (
        <Empty icon="table" title={database === null ? 'No database yet' : 'No tables yet'}>
          <p>The sample is a small shop with 20,000 orders.</p>
          <SampleButton primary />
        </Empty>
      )}
      {tables.length > 0 && (
        <>
          <input
            type="search"
            placeholder="Filter tables"
            aria-label="Filter tables"
            value={filter}
            onInput={(event) => setFilter(event.currentTarget.value)}
          />
          <div class="scroll">
            {matching.map((table) => (
              <TableEntry key={table.name} table={table} onBrowse={onBrowse} />
            ))}
          </div>
          {database !== SAMPLE_DATABASE && (
            <footer>
              <SampleButton />
            </footer>
          )}
        </>
      )}
    </Panel>
  );
}

function TableEntry({ table, onBrowse }: { table: SchemaTable; onBrowse: (table: string) => void }): JSX.Element {
  const { name, isView, rows, columns, indexes } = table;
  return (
    <div class="table-entry">
      <details>
        <summary class="entry">
          <Icon name="right" />
          <Icon name={isView ? 'view' : 'table'} />
          <span class="name">{name}</span>
          {rows !== null && (
            <span class="detail" title="Estimated rows">
              {compact(rows)}
            </span>
          )}
        </summary>
        {columns.map((column) => (
          <div key={column.name} class="entry child" title={column.type}>
            <span class={column.key === 'PRI' ? 'name strong' : 'name'}>{column.name}</span>
            <span class="detail">{column.type}</span>
          </div>
        ))}
        {indexes.map((index) => (
          <div key={index.name} class="entry child muted" title={index.columns.join(', ')}>
            <Icon name="key" />
            <span class="name">{index.name}</span>
            <span class="detail">{index.columns.join(', ')}</span>
          </div>
        ))}
      </details>
      <IconButton icon="play" label={`Show the rows of ${name}`} onClick={() => onBrowse(name)} />
    </div>
  );
}
