import type { EditorView } from '@codemirror/view';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { ScriptResult } from '../../../server/http/workbench/api.ts';
import { client } from '../../client.ts';
import { currentStatement, Editor, selectedText } from '../../components/editor.tsx';
import { Badge, Button, Panel } from '../../components/parts.tsx';
import { quoteName } from '../../format.ts';
import { useRemote, useStoredText } from '../../hooks.ts';
import { SAMPLE_DATABASE, useWorkspace, type ViewProps } from '../../workspace.ts';
import { Results } from './results.tsx';
import { SchemaList } from './schema-list.tsx';

const SAMPLE_QUERY = `-- The best customers of one month
SELECT c.name, c.country, COUNT(*) AS orders, SUM(o.total) AS spent
FROM orders o
JOIN customers c ON c.id = o.customer_id
WHERE o.placed_at >= '2024-11-01' AND o.placed_at < '2024-12-01'
GROUP BY c.id
ORDER BY spent DESC
LIMIT 50;`;

export function QueryView({ active }: ViewProps): JSX.Element {
  const { database, setDatabase, refreshSchema, explain } = useWorkspace();
  const [text, setText] = useStoredText('query', '');
  const editor = useRef<EditorView>(null);
  const script = useRemote<ScriptResult>();

  useEffect(() => void (active && editor.current?.focus()), [active]);
  useEffect(() => void (database === SAMPLE_DATABASE && text === '' && setText(SAMPLE_QUERY)), [database]);

  async function run(sql = editor.current ? selectedText(editor.current) : ''): Promise<void> {
    if (script.loading || sql.trim() === '') return;
    const answer = await script.load(() => client.call('query', { console: 'query', sql, database }));
    if (answer !== null && answer.database !== database) setDatabase(answer.database);
    if (answer === null || answer.results.some(({ columns }) => columns.length === 0)) refreshSchema();
  }
  const explainCurrent = (): unknown => editor.current && explain(currentStatement(editor.current));
  const isBlank = text.trim() === '';

  const actions = (
    <>
      {script.value?.inTransaction && <Badge tone="warning">In a transaction</Badge>}
      <Button icon="plan" keys="Mod Shift Enter" disabled={isBlank} onClick={explainCurrent}>
        Explain
      </Button>
      {script.loading ? (
        <Button icon="stop" onClick={() => client.call('cancel', { console: 'query' })}>
          Stop
        </Button>
      ) : (
        <Button primary icon="play" keys="Mod Enter" disabled={isBlank} onClick={() => run()}>
          Run
        </Button>
      )}
    </>
  );
  return (
    <>
      <SchemaList onBrowse={(table) => run(`SELECT * FROM ${quoteName(table)} LIMIT 200`)} />
      <div class="column">
        <Panel title="SQL" class="query-editor" actions={actions}>
          <Editor
            label="SQL"
            hint="SELECT …"
            value={text}
            onChange={setText}
            view={editor}
            commands={{ 'Mod-Enter': () => run(), 'Mod-Shift-Enter': explainCurrent }}
          />
        </Panel>
        <Results script={script} />
      </div>
    </>
  );
}
