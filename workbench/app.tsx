/** The frame around the views, and the state that they share. */
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Greeting, Schema } from '../server/http/workbench/api.ts';
import { client } from './client.ts';
import { Icon } from './components/icon.tsx';
import { IconButton } from './components/parts.tsx';
import { useRemote, useStoredText } from './hooks.ts';
import { Shortcuts } from './shortcuts.tsx';
import { storedTheme, switchTheme } from './theme.ts';
import { ActivityView } from './views/activity/activity-view.tsx';
import { LocksView } from './views/locks/locks-view.tsx';
import { PlanView } from './views/plan/plan-view.tsx';
import { QueryView } from './views/query/query-view.tsx';
import { StorageView } from './views/storage/storage-view.tsx';
import { SAMPLE_DATABASE, type Workspace, WorkspaceContext } from './workspace.ts';

const VIEWS = [
  { name: 'query', title: 'Query', View: QueryView },
  { name: 'plan', title: 'Plan', View: PlanView },
  { name: 'locks', title: 'Locks', View: LocksView },
  { name: 'storage', title: 'Storage', View: StorageView },
  { name: 'activity', title: 'Activity', View: ActivityView },
] as const;

const SYSTEM_DATABASES = ['information_schema', 'mysql', 'performance_schema'];

const viewInAddress = (): string => (VIEWS.find(({ name }) => location.hash === `#${name}`) ?? VIEWS[0]).name;

export function App({ greeting }: { greeting: Greeting }): JSX.Element {
  const [view, setView] = useState(viewInAddress);
  const [theme, setTheme] = useState(storedTheme);
  const help = useRef<HTMLDialogElement>(null);
  const workspace = useNewWorkspace();
  const { database, schema } = workspace;

  useEffect(() => {
    const onAddress = (): void => setView(viewInAddress());
    const onKey = (event: KeyboardEvent): void => {
      const isPlainAlt = event.altKey && !event.ctrlKey && !event.metaKey;
      const wanted = VIEWS.find((_, at) => isPlainAlt && event.code === `Digit${at + 1}`);
      const isTyping = event.target instanceof Element && event.target.closest('input, [contenteditable]') !== null;
      // On a Mac, Alt and a digit type a character, which an editor must still get.
      if (wanted !== undefined && (!isTyping || /\d/.test(event.key))) location.hash = wanted.name;
      else if (event.key === '?' && !isTyping) help.current?.showModal();
      else return;
      event.preventDefault();
    };
    const listening = new AbortController();
    addEventListener('hashchange', onAddress, listening);
    addEventListener('keydown', onKey, listening);
    return () => listening.abort();
  }, []);

  return (
    <WorkspaceContext.Provider value={workspace}>
      <header class="top-bar">
        <span class="brand" title={greeting.version}>
          <img src="icon.svg" alt="" width="22" height="22" />
          Infimum
        </span>
        <nav>
          {VIEWS.map(({ name, title }, at) => (
            <a key={name} href={`#${name}`} aria-current={view === name ? 'page' : undefined} title={`Alt+${at + 1}`}>
              <Icon name={name} />
              {title}
            </a>
          ))}
        </nav>
        <label class="database-picker">
          <Icon name="database" />
          <select
            aria-label="Database"
            value={database ?? ''}
            onChange={(event) => workspace.setDatabase(event.currentTarget.value)}
          >
            {database === null && <option value="">No database</option>}
            {schema.value?.databases.map((name) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </select>
        </label>
        <span class="account">{greeting.account}</span>
        <IconButton icon="keyboard" label="Keyboard shortcuts" onClick={() => help.current?.showModal()} />
        <IconButton
          icon={theme === 'dark' ? 'sun' : 'moon'}
          label="Switch theme"
          onClick={() => setTheme(switchTheme())}
        />
        <IconButton icon="leave" label="Sign out" onClick={() => client.signOut()} />
      </header>
      {VIEWS.map(({ name, View }) => (
        <main key={name} class={`view ${name}-view`} hidden={view !== name}>
          <View active={view === name} />
        </main>
      ))}
      <Shortcuts dialog={help} />
    </WorkspaceContext.Provider>
  );
}

function useNewWorkspace(): Workspace {
  const [stored, store] = useStoredText('database', '');
  const [schemaVersion, setSchemaVersion] = useState(0);
  const [toExplain, setToExplain] = useState<Workspace['toExplain']>(null);
  const schema = useRemote<Schema>();
  const sample = useRemote<unknown>();
  const database = stored || null;
  const refreshSchema = (): void => setSchemaVersion((version) => version + 1);

  useEffect(() => {
    void schema
      .load(() => client.call('schema', { database }))
      .then((loaded) => {
        if (loaded === null || loaded.databases.includes(stored)) return;
        store(loaded.databases.find((name) => !SYSTEM_DATABASES.includes(name)) ?? '');
      });
  }, [stored, schemaVersion]);

  return {
    database,
    schema,
    sample,
    toExplain,
    refreshSchema,
    setDatabase: (name) => store(name ?? ''),
    async openSample(): Promise<void> {
      const isThere = schema.value?.databases.includes(SAMPLE_DATABASE);
      if (isThere || (await sample.load(() => client.call('sample', {}))) !== null) store(SAMPLE_DATABASE);
      refreshSchema();
    },
    explain(sql: string): void {
      setToExplain({ sql });
      location.hash = 'plan';
    },
  };
}
