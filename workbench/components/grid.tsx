import type { JSX } from 'preact';
import type { Cell, StatementResult } from '../../server/http/workbench/api.ts';
import { duration, plural } from '../format.ts';

const LONGEST_SHOWN = 20_000;

export function CellText({ cell }: { cell: Cell }): JSX.Element {
  if (cell === null) return <span class="null">NULL</span>;
  return <>{cell.length > LONGEST_SHOWN ? `${cell.slice(0, LONGEST_SHOWN)}…` : cell}</>;
}

/** A few rows are shown in full, which suits EXPLAIN and SHOW CREATE TABLE. In a long list each takes one line. */
export function ResultGrid({ columns, rows }: Pick<StatementResult, 'columns' | 'rows'>): JSX.Element {
  const align = (at: number): string | undefined => (columns[at].numeric ? 'number' : undefined);
  return (
    <table class={`grid data ${rows.length > 3 ? 'clipped' : 'whole'}`}>
      <thead>
        <tr>
          <th class="row-number" aria-label="Row" />
          {columns.map(({ name, type }, at) => (
            <th key={at} class={align(at)}>
              {name} <span class="type">{type}</span>
            </th>
          ))}
          <th class="filler" />
        </tr>
      </thead>
      <tbody>
        {rows.map((cells, row) => (
          <tr key={row}>
            <td class="row-number">{row + 1}</td>
            {cells.map((cell, at) => (
              <td
                key={at}
                class={align(at)}
                title={cell !== null && cell.length > 60 ? cell.slice(0, 1000) : undefined}
              >
                <CellText cell={cell} />
              </td>
            ))}
            <td class="filler" />
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function summaryOf({ columns, rows, rowCount, milliseconds, error }: StatementResult): string {
  if (error !== null) return `Failed after ${duration(milliseconds)}`;
  if (columns.length === 0 && rowCount === 0) return `OK · ${duration(milliseconds)}`;
  const count = plural(rowCount, 'row');
  const shown = rows.length < rowCount ? `First ${rows.length.toLocaleString('en-US')} of ${count}` : count;
  return `${columns.length === 0 ? `${count} affected` : shown} · ${duration(milliseconds)}`;
}
