/** What the views share: the current database, its schema, and the way from one view to another. */
import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Schema } from '../server/http/workbench/api.ts';
import type { Remote } from './hooks.ts';

export { SAMPLE_DATABASE } from '../server/http/workbench/api.ts';

export interface Workspace {
  readonly database: string | null;
  readonly schema: Remote<Schema>;
  readonly sample: Remote<unknown>;
  /** What the Plan view was last asked to explain. */
  readonly toExplain: { readonly sql: string } | null;
  setDatabase(database: string | null): void;
  refreshSchema(): void;
  /** Loads the sample database unless it is there, and makes it the current one. */
  openSample(): Promise<void>;
  explain(sql: string): void;
}

export interface ViewProps {
  /** A view stays mounted, and keeps its state, while another is shown. */
  readonly active: boolean;
}

export const WorkspaceContext = createContext<Workspace | null>(null);

export function useWorkspace(): Workspace {
  const workspace = useContext(WorkspaceContext);
  if (workspace === null) throw new Error('A view is outside the app');
  return workspace;
}
