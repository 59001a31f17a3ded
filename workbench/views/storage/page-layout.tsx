/** A page's header, where its bytes go, and its directory. */
import type { JSX } from 'preact';
import type { PageReport } from '../../../server/http/workbench/api.ts';
import { figure, percent, plural } from '../../format.ts';

export const PAGE_SIZE = 16_384;
const TRAILER_SIZE = 8;
const SLOT_SIZE = 2;

export function PageLayout({ page, onPick }: { page: PageReport; onPick: (offset: number) => void }): JSX.Element {
  const { heapTop, dataBytes, garbageBytes, directory, records } = page;
  const tail = directory.length * SLOT_SIZE + TRAILER_SIZE;
  const regions = [
    ['headers', heapTop - dataBytes - garbageBytes],
    ['records', dataBytes],
    ['garbage', garbageBytes],
    ['free', PAGE_SIZE - heapTop - tail],
    ['directory', tail],
  ] as const;
  const facts = {
    'Index id': page.indexId,
    Level: page.level,
    Records: records.length - 2,
    Format: page.compact ? 'compact' : 'redundant',
    Previous: page.previous ?? 'none',
    Next: page.next ?? 'none',
    'Heap top': heapTop,
    'Last insert': page.lastInsert,
    LSN: page.lsn,
    'On disk': page.dirty ? 'not yet' : 'yes',
  };
  return (
    <div class="scroll page-layout">
      <h3 class="subheading">Header</h3>
      <dl class="facts">
        {Object.entries(facts).map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <h3 class="subheading">Its 16 KB</h3>
      <div class="regions">
        {regions.map(
          ([name, size]) =>
            size > 0 && <span key={name} class={`region-${name}`} style={{ width: percent(size / PAGE_SIZE) }} />,
        )}
      </div>
      <dl class="facts">
        {regions.map(([name, size]) => (
          <div key={name}>
            <dt>
              <span class={`swatch region-${name}`} /> {name}
            </dt>
            <dd>{figure(size)}</dd>
          </div>
        ))}
      </dl>
      <h3 class="subheading">Directory · {plural(directory.length, 'slot')}</h3>
      <div class="directory">
        {directory.map((offset, slot) => (
          <button
            key={offset}
            type="button"
            title={`Slot ${slot}: go to the record at this offset`}
            onClick={() => onPick(offset)}
          >
            {offset}
          </button>
        ))}
      </div>
    </div>
  );
}
