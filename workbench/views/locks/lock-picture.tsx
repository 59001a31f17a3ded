/**
 * An index's locks. Its records run from left to right with a gap before each, and every connection has a lane.
 *
 *        ( 10 )     ( 20 )     ( 30 )     +∞
 *   A          ░░░░░[ X  ]░░░░░[ X  ]
 *   B                       ◆
 */
import { Fragment, type JSX } from 'preact';
import type { HeldLock, IndexLocks, LockReport, LockSlot } from '../../../server/http/workbench/api.ts';
import { compact, plural } from '../../format.ts';
import { Owner, ownerClass, ownerName } from './owner.tsx';

const isInsert = ({ mode }: HeldLock): boolean => mode.includes('INSERT_INTENTION');
const coversGap = (lock: HeldLock): boolean => !lock.mode.includes('REC_NOT_GAP') && !isInsert(lock);
const coversRecord = (lock: HeldLock): boolean => !lock.mode.includes(',GAP') && !isInsert(lock);

export function IndexPicture({ locks, report }: { locks: IndexLocks; report: LockReport }): JSX.Element {
  const { table, index, lockCount, pages, omittedPages } = locks;
  return (
    <figure class="index-picture">
      <figcaption>
        <code>{table}</code> <strong>{index}</strong>
        <span class="muted">
          {plural(lockCount, 'lock')}
          {omittedPages > 0 && `, on ${plural(omittedPages, 'more page')} too`}
        </span>
      </figcaption>
      {pages === null && <p class="aside">Its records take SELECT on the table.</p>}
      {pages?.map(({ number, slots }) => (
        <Lanes key={number} page={number} slots={slots} report={report} />
      ))}
    </figure>
  );
}

function Lanes({ page, slots, report }: { page: number; slots: readonly LockSlot[]; report: LockReport }): JSX.Element {
  const locksOf = (slot: LockSlot): readonly HeldLock[] => (slot.kind === 'skipped' ? [] : slot.locks);
  const owners = [...new Set(slots.flatMap(locksOf).map(({ connectionId }) => connectionId))]
    .map((id) => ({ id, name: ownerName(report, id) }))
    .sort((one, other) => one.name.localeCompare(other.name));
  return (
    <div class="lanes">
      <table>
        <thead>
          <tr>
            <th class="muted">page {page}</th>
            {slots.map((slot, at) => (
              <Fragment key={at}>
                <td class="gap" />
                <th>
                  <SlotLabel slot={slot} />
                </th>
              </Fragment>
            ))}
          </tr>
        </thead>
        <tbody>
          {owners.map(({ id, name }) => (
            <tr key={id} class={ownerClass(name)}>
              <th>
                <Owner name={name} />
              </th>
              {slots.map((slot, at) => {
                const own = locksOf(slot).filter(({ connectionId }) => connectionId === id);
                return (
                  <Fragment key={at}>
                    <td>
                      <Mark kind="gap" locks={own.filter(coversGap)} />
                      <Mark kind="insert" locks={own.filter(isInsert)} />
                    </td>
                    <td>{slot.kind === 'record' && <Mark kind="record" locks={own.filter(coversRecord)} />}</td>
                  </Fragment>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function SlotLabel({ slot }: { slot: LockSlot }): JSX.Element {
  if (slot.kind === 'skipped') return <span class="slot skipped">{compact(slot.count)} more</span>;
  if (slot.kind === 'supremum') return <span class="slot skipped">supremum</span>;
  return (
    <span
      class={slot.deleted ? 'slot deleted' : 'slot'}
      title={slot.deleted ? `${slot.key} (delete-marked)` : slot.key}
    >
      {slot.key}
    </span>
  );
}

/** Of several locks on one place, the awaited one shows, or else the strongest. */
function Mark({ kind, locks }: { kind: 'gap' | 'record' | 'insert'; locks: readonly HeldLock[] }): JSX.Element | null {
  const lock = locks.find(({ granted }) => !granted) ?? locks.find(({ mode }) => mode[0] === 'X') ?? locks.at(0);
  if (lock === undefined) return null;
  const title = locks.map(({ mode, interval, granted }) => `${mode} on ${interval}${granted ? '' : ', waiting'}`);
  return (
    <span class={`mark ${kind} ${lock.granted ? '' : 'waiting'}`} title={title.join('\n')}>
      {kind === 'insert' ? 'insert' : kind === 'record' && lock.mode[0]}
    </span>
  );
}

export function Legend(): JSX.Element {
  return (
    <span class="legend owner-other">
      <span class="mark record" /> record <span class="mark gap" /> gap <span class="mark record waiting" /> waiting
    </span>
  );
}
