/**
 * Resolving and planning cannot pause, so a statement's size is bounded. It is counted with views and CTEs expanded:
 * a short text can double at each level, by naming the level below twice.
 */
import { statementTooLarge } from '../../core/errors/capacity.ts';
import type { Expression } from './expression.ts';
import { forEachNode } from './walk.ts';

/** A unit is about the work of one item of an IN list. */
const MOST_UNITS = 1_000_000;

export const UNITS = {
  value: 1,
  call: 5,
  query: 80,
  /** For comparing a new aggregate or CTE with one that is known. */
  comparison: 1 / 16,
  characterOfView: 1 / 16,
} as const;

export class Budget {
  private left = MOST_UNITS;

  spend(units: number): void {
    this.left -= units;
    if (this.left < 0) throw statementTooLarge('is too large to plan, with its views and CTEs expanded');
  }

  /** For a name that stands for a whole expression, which every later stage walks once for each use. */
  spendOnCopy(expression: Expression): void {
    if (expression.kind === 'column') this.spend(UNITS.value);
    else forEachNode(expression, ({ kind }) => this.spend(kind === 'call' ? UNITS.call : UNITS.value));
  }
}
