import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { IndexName, PageReport, TreeLevelReport } from '../../../server/http/workbench/api.ts';
import { client } from '../../client.ts';
import { Icon } from '../../components/icon.tsx';
import { Empty, FailureNotice, IconButton, Loading, Panel, SampleButton } from '../../components/parts.tsx';
import { plural } from '../../format.ts';
import { useRemote } from '../../hooks.ts';
import { useWorkspace, type ViewProps } from '../../workspace.ts';
import { PagePanel } from './page-panel.tsx';
import { TreeLevels } from './tree-levels.tsx';

export function StorageView({ active }: ViewProps): JSX.Element {
  const { database, schema } = useWorkspace();
  const [picked, pick] = useState<Omit<IndexName, 'database'> | null>(null);
  const tables = schema.value?.tables.filter(({ isView }) => !isView) ?? [];
  const table =
    tables.find(({ name }) => name === picked?.table) ??
    tables.toSorted((one, other) => (other.rows ?? 0) - (one.rows ?? 0)).at(0);
  if (database === null || table === undefined) {
    return (
      <Panel title="Storage">
        <Empty icon="storage" title="No table to look inside">
          <p>Pick a database that has tables, or start from the sample.</p>
          <SampleButton primary />
        </Empty>
      </Panel>
    );
  }
  const index = table.indexes.find(({ name }) => table.name === picked?.table && name === picked.index)?.name ?? null;
  return (
    <>
      <Panel title="Indexes" class="sidebar">
        <div class="scroll">
          {tables.map(({ name, indexes }) => (
            <div key={name}>
              <div class="entry">
                <Icon name="table" />
                <span class="name strong">{name}</span>
              </div>
              {[null, ...indexes.filter((each) => each.name !== 'PRIMARY')].map((each) => (
                <button
                  key={each?.name}
                  type="button"
                  class="entry child"
                  aria-pressed={name === table.name && (each?.name ?? null) === index}
                  onClick={() => pick({ table: name, index: each?.name ?? null })}
                >
                  <span class="name">{each?.name ?? (indexes.at(0)?.name === 'PRIMARY' ? 'PRIMARY' : 'Rows')}</span>
                  <span class="detail">{each?.columns.join(', ') ?? 'clustered'}</span>
                </button>
              ))}
            </div>
          ))}
        </div>
      </Panel>
      <IndexExplorer
        key={[database, table.name, index].join('\0')}
        name={{ database, table: table.name, index }}
        active={active}
      />
    </>
  );
}

function IndexExplorer({ name, active }: { name: IndexName; active: boolean }): JSX.Element {
  const tree = useRemote<TreeLevelReport[]>();
  const page = useRemote<PageReport>();
  const open = (number: number): Promise<unknown> => page.load(() => client.call('page', { ...name, page: number }));

  async function refresh(): Promise<void> {
    const levels = await tree.load(() => client.call('tree', name));
    if (levels === null) return;
    const root = levels[0].pages[0].number;
    // The page that was open may have been merged away.
    if ((await open(page.value?.number ?? root)) === null && page.value !== null) await open(root);
  }
  useEffect(() => void (active && refresh()), [active]);

  const pageCount = tree.value?.reduce((sum, level) => sum + level.pageCount, 0) ?? 0;
  return (
    <div class="column">
      <Panel
        title="B+tree"
        class="tree-panel"
        note={tree.value && `${name.table} · ${plural(tree.value.length, 'level')} · ${plural(pageCount, 'page')}`}
        actions={<IconButton icon="refresh" label="Read the tree again" onClick={refresh} />}
      >
        <FailureNotice failure={tree.failure} />
        {tree.value === null && tree.failure === null && <Loading>Reading the tree…</Loading>}
        {tree.value && <TreeLevels levels={tree.value} current={page.value} onOpen={open} />}
      </Panel>
      <FailureNotice failure={page.failure} />
      {tree.value && page.value && <PagePanel key={page.value.number} table={name} page={page.value} onOpen={open} />}
    </div>
  );
}
