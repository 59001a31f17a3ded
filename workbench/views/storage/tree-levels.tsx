import type { JSX } from 'preact';
import type { PageReport, TreeLevelReport } from '../../../server/http/workbench/api.ts';
import { figure, percent, plural } from '../../format.ts';
import { PAGE_SIZE } from './page-layout.tsx';

interface TreeLevelsProps {
  readonly levels: readonly TreeLevelReport[];
  readonly current: PageReport | null;
  readonly onOpen: (page: number) => void;
}

/** Each level's pages in key order, filled as far as they are full. The open page's children are outlined. */
export function TreeLevels({ levels, current, onOpen }: TreeLevelsProps): JSX.Element {
  const children = new Set(current?.records.map(({ child }) => child));
  return (
    <div class="scroll tree-levels">
      {levels.map(({ level, pageCount, pages }, depth) => (
        <div key={level} class="tree-level">
          <p>
            <strong>
              {depth === 0 ? (level === 0 ? 'Root and leaf' : 'Root') : level === 0 ? 'Leaves' : 'Branches'}
            </strong>
            <span class="muted">
              level {level} · {plural(pageCount, 'page')}
            </span>
          </p>
          <div class="pages">
            {pages.map(({ number, records, dataBytes }) => (
              <button
                key={number}
                type="button"
                class={children.has(number) ? 'page child' : 'page'}
                aria-pressed={number === current?.number}
                title={`Page ${number}: ${plural(records, 'record')}, ${Math.round((100 * dataBytes) / PAGE_SIZE)}% full`}
                onClick={() => onOpen(number)}
              >
                <span class="fill" style={{ height: percent(dataBytes / PAGE_SIZE) }} />
                <span>{number}</span>
              </button>
            ))}
            {pageCount > pages.length && <span class="muted">and {figure(pageCount - pages.length)} more</span>}
          </div>
        </div>
      ))}
    </div>
  );
}
