import type { Value } from '../../../core/value.ts';
import type { Index } from '../../../engine/handler.ts';
import type { Source } from '../../resolver/query.ts';
import type { IndexRange } from '../join-plan.ts';
import type { ExpressionPrinter } from './expression.ts';

/** A bound that pads a LIKE prefix is shown only this far. */
const LONGEST_VALUE = 40;

/** One range as a condition, such as `a = 1 AND 5 < b`. */
export function printRange(range: IndexRange, index: Index, source: Source, printer: ExpressionPrinter): string {
  const terms: string[] = [];
  for (let at = 0; at < Math.max(range.low.length, range.high.length); at++) {
    const { column, descending } = index.parts[at];
    const { name, type } = source.columns[column];
    const show = (value: Value): string =>
      printer.literal(
        typeof value === 'string' && value.length > LONGEST_VALUE ? `${value.slice(0, LONGEST_VALUE)}...` : value,
        type,
      );
    const [from, to] = [
      { key: range.low, inclusive: range.lowInclusive },
      { key: range.high, inclusive: range.highInclusive },
    ].map(({ key, inclusive }) =>
      at < key.length ? { text: show(key[at]), sign: inclusive || at < key.length - 1 ? '<=' : '<' } : null,
    );
    const [low, high] = descending ? [to, from] : [from, to];
    if (low !== null && at < range.high.length && range.low[at] === range.high[at]) terms.push(`${name} = ${low.text}`);
    else terms.push(`${low ? `${low.text} ${low.sign} ` : ''}${name}${high ? ` ${high.sign} ${high.text}` : ''}`);
  }
  return terms.join(' AND ');
}
