import { bindCall } from '../functions/call.ts';
import { coerceTo } from '../functions/cast.ts';
import type { Session } from '../session/session.ts';
import type { Expression } from './expression.ts';
import { quantifiedSubquery } from './subqueries.ts';

/**
 * Replaces, from the top down, each node for which `replace` gives another, and binds the calls above it again.
 * It does not enter aggregates, window calls or queries.
 */
export function rewrite(
  expression: Expression,
  session: Session,
  replace: (node: Expression) => Expression | undefined,
): Expression {
  const replacement = replace(expression);
  if (replacement !== undefined) return replacement;
  if (expression.kind === 'subquery' && expression.quantified !== null) {
    const { quantified, query } = expression;
    const operands = quantified.operands.map((operand) => rewrite(operand, session, replace));
    if (operands.every((operand, at) => operand === quantified.operands[at])) return expression;
    const operandSlots = quantified.operandSlots.map((slot, at) => ({ ...slot, nullable: operands[at].nullable }));
    return quantifiedSubquery({ ...quantified, operands, operandSlots }, query, session);
  }
  if (expression.kind !== 'call' && expression.kind !== 'row') return expression;
  const before = expression.kind === 'call' ? expression.args : expression.items;
  const after = before.map((operand) => rewrite(operand, session, replace));
  if (after.every((operand, at) => operand === before[at])) return expression;
  if (expression.kind === 'row') return { ...expression, items: after };
  // A coercion is defined for one operand, so a new operand needs a new one.
  if (expression.definition.name === 'coerce') return coerceTo(after[0], expression.type, session);
  return bindCall(expression.definition, after, session);
}
