/** Finds a condition that only the rows of a full-text search can satisfy, so that the index may drive the read. */
import { isNumeric } from '../../core/types/types.ts';
import { argumentsOf, type JoinGraph, type JoinTable, operatorOf } from '../optimizer/graph/join-graph.ts';
import type { Planning } from '../optimizer/planning.ts';
import type { FulltextAccess } from '../optimizer/search/step.ts';
import type { TableProfile } from '../optimizer/statistics/table-profile.ts';
import type { Expression } from '../resolver/expression.ts';
import { MatchFunction } from './match.ts';

const MIRRORED = new Map([
  ['<', '>'],
  ['<=', '>='],
]);

/** The operand that the condition needs to be other than 0: itself, or the greater side of `x > 0.5`. */
function requiredIn(condition: Expression, graph: JoinGraph, planning: Planning): Expression {
  const written = operatorOf(condition);
  const operator = MIRRORED.get(written) ?? written;
  if (operator !== '>' && operator !== '>=') return condition;
  const [score, bound] = operator === written ? argumentsOf(condition) : argumentsOf(condition).toReversed();
  if (!isNumeric(bound.type) || !graph.isConstant(bound)) return condition;
  const lowest = Number(String(planning.evaluate(bound)));
  return lowest > 0 || (lowest === 0 && operator === '>') ? score : condition;
}

/** MySQL expects one row of any search, and so prefers it to all but a unique key. */
export function findFulltextAccess(
  { nest, source }: JoinTable,
  profile: TableProfile,
  graph: JoinGraph,
  planning: Planning,
): FulltextAccess | null {
  if (profile.table.fulltext.length === 0) return null;
  for (const { expression } of nest.conditions) {
    const call = requiredIn(expression, graph, planning);
    if (call.kind !== 'call' || !(call.definition instanceof MatchFunction)) continue;
    const match = call.definition;
    if (match.source !== source) continue;
    const index = profile.profileOf(match.target.fulltext.index);
    return { kind: 'fulltext', index, call, match, rows: 1, cost: profile.pageCost };
  }
  return null;
}
