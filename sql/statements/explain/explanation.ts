import type { Executable } from '../../executor/executable.ts';
import type { Plan } from '../../optimizer/plan.ts';
import { firstBlockOf } from '../../optimizer/print/expression.ts';
import type { QueryReport } from '../../optimizer/report.ts';

/** A statement that has been planned, and not run. */
export interface Explanation {
  readonly executable: Executable;
  readonly plan: Plan;
  /** SELECT, INSERT, REPLACE, UPDATE or DELETE. */
  readonly verb: string;
}

/** The name of the table that removes a set operation's duplicates or sorts its rows, if it needs one. */
export function resultTableOf({ query, operands }: QueryReport): string | null {
  if (query.kind !== 'set' || (query.operator === 'union' && !query.distinct && query.orderBy.length === 0))
    return null;
  return `<${query.operator}${operands.map((operand) => firstBlockOf(operand.query).id).join(',')}>`;
}
