import type { JSX } from 'preact';
import type { LockReport } from '../../../server/http/workbench/api.ts';
import { LOCK_CONSOLES } from './scenarios.ts';

/** A console's letter, or the id of any other connection. */
export function ownerName({ consoles }: LockReport, connectionId: number): string {
  const found = consoles.find((each) => each.connectionId === connectionId);
  return LOCK_CONSOLES.find((name) => name === found?.name) ?? `#${connectionId}`;
}

/** The class that gives an element its owner's colour. */
export const ownerClass = (name: string): string =>
  name.startsWith('#') ? 'owner-other' : `owner-${name.toLowerCase()}`;

export function Owner({ name }: { name: string }): JSX.Element {
  return <span class={`owner ${ownerClass(name)}`}>{name}</span>;
}
