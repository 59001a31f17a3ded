/** Equivalent forms of the subqueries of IN, ANY, ALL and EXISTS. The resolved tree stays as it is. */
import type { Quantified, Subquery } from '../resolver/expression.ts';
import type { Query, QueryBlock } from '../resolver/query.ts';
import { conjunctsOf, sameExpression } from '../resolver/walk.ts';
import type { Planning } from './planning.ts';

/** Only which values occur matters to them, so ORDER BY, DISTINCT and a GROUP BY that merely removes repeats can go. */
export function withoutRedundancy({ form, query }: Subquery): Query {
  if (form === 'scalar' || query.kind !== 'block' || query.limit !== null || query.windows.length > 0) return query;
  const onlyRemovesRepeats =
    query.aggregates.length === 0 &&
    query.having === null &&
    query.rollup === null &&
    (form === 'exists' || query.select.every((item) => query.groupBy.some((key) => sameExpression(key, item))));
  const groupBy = onlyRemovesRepeats ? [] : query.groupBy;
  if (!query.distinct && query.orderBy.length === 0 && groupBy.length === query.groupBy.length) return query;
  return { ...query, distinct: false, orderBy: [], groupBy };
}

/**
 * `x IN (SELECT y …)` with `x = y` added to the WHERE, so that an index can find the rows. Where unknown must be told
 * from false, rows with a NULL `y` have to pass too, and it serves only while `x` is not NULL.
 */
export function withComparisonPushed(
  block: QueryBlock,
  quantified: Quantified,
  filters: boolean,
  planning: Planning,
): QueryBlock {
  const { operandSlots } = quantified;
  const comparisons = block.select.map((item, at) => {
    const equality = planning.call('=', operandSlots[at], item);
    return filters || !item.nullable ? equality : planning.call('or', equality, planning.call('isnull', item));
  });
  const where = planning.allOf([...conjunctsOf(block.where), ...comparisons]);
  return { ...block, where, outerReferences: [...block.outerReferences, ...operandSlots] };
}
