/** What the optimizer priced and turned down. */
import type { JSX } from 'preact';
import type { Alternatives } from '../../../server/http/workbench/api.ts';
import { Badge, Bar, Panel } from '../../components/parts.tsx';
import { figure } from '../../format.ts';

export function AlternativesPanels({
  blocks,
  supposed,
}: {
  blocks: readonly Alternatives[];
  supposed: boolean;
}): JSX.Element {
  return (
    <>
      {blocks.map((block, at) => {
        const note = [blocks.length > 1 && `SELECT #${block.select}`, supposed && 'with the what-if']
          .filter(Boolean)
          .join(', ');
        return (
          <div key={at} class="row alternatives">
            <Panel title="Access paths considered" note={note}>
              <AccessPaths {...block} />
            </Panel>
            {block.tables.length > 1 && (
              <Panel title="Join orders considered" note={note}>
                <JoinOrders {...block} />
              </Panel>
            )}
          </div>
        );
      })}
    </>
  );
}

function AccessPaths({ tables }: Alternatives): JSX.Element {
  const rows = tables.flatMap(({ table, paths }) => {
    const dearest = Math.max(...paths.map(({ cost }) => cost));
    return paths.map(({ type, index, rows: found, cost, chosen }, at) => (
      <tr key={`${table} ${at}`} class={chosen ? '' : 'muted'}>
        <td class="code">{at === 0 && table}</td>
        <td>{type}</td>
        <td class="code">{index}</td>
        <Price rows={found} cost={cost} dearest={dearest} verdict={chosen ? 'chosen' : 'rejected'} />
      </tr>
    ));
  });
  return <PriceList headings={['Table', 'Access', 'Index']} rows={rows} />;
}

function JoinOrders({ orders, tables }: Alternatives): JSX.Element {
  const dearest = Math.max(...orders.map(({ cost }) => cost));
  const rows = orders.map((order, at) => (
    <tr key={at} class={order.verdict === 'chosen' ? '' : 'muted'}>
      <td class="code">{[...order.tables, ...(order.tables.length < tables.length ? ['…'] : [])].join(' → ')}</td>
      <Price {...order} dearest={dearest} />
    </tr>
  ));
  return <PriceList headings={['Order']} rows={rows} />;
}

function PriceList({ headings, rows }: { headings: string[]; rows: JSX.Element[] }): JSX.Element {
  return (
    <table class="grid">
      <thead>
        <tr>
          {headings.map((heading) => (
            <th key={heading}>{heading}</th>
          ))}
          <th class="number">Rows</th>
          <th class="number">Cost</th>
          <th class="meter" />
          <th />
        </tr>
      </thead>
      <tbody>{rows}</tbody>
    </table>
  );
}

function Price(props: { rows: number | null; cost: number; dearest: number; verdict: string }): JSX.Element {
  const { rows, cost, dearest, verdict } = props;
  const tone = verdict === 'chosen' ? 'good' : 'plain';
  return (
    <>
      <td class="number">{rows !== null && figure(rows)}</td>
      <td class="number">{figure(cost)}</td>
      <td class="meter">
        <Bar share={cost / dearest} tone={tone} />
      </td>
      <td class="number">
        <Badge tone={tone}>{verdict}</Badge>
      </td>
    </>
  );
}
