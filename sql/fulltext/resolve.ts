/** Finds the index that a MATCH names by its columns. */
import { noFulltextIndex, tableWithoutFulltext } from '../../core/errors/fulltext.ts';
import { wrongArguments } from '../../core/errors/mysql-error.ts';
import type { Index } from '../../engine/handler.ts';
import { bindCall } from '../functions/call.ts';
import type { Match } from '../parser/ast/expression.ts';
import type { ColumnReference, Expression } from '../resolver/expression.ts';
import type { TableSource } from '../resolver/query.ts';
import type { Resolution } from '../resolver/resolution.ts';
import { someNode } from '../resolver/walk.ts';
import { MatchFunction } from './match.ts';

/** A stored function or a user's variable is taken to keep its value. */
function varies(node: Expression): boolean {
  if (node.kind !== 'call') return 'slot' in node && node.kind !== 'parameter';
  const { volatility, waits, name } = node.definition;
  return volatility === 'row' && !waits && !name.startsWith('@');
}

function isHintedAway({ indexHints }: TableSource, index: Index): boolean {
  const hints = indexHints.filter(({ purpose }) => purpose === null || purpose === 'join');
  const listing = hints.filter(({ action }) => action !== 'ignore');
  if (hints.some(({ action, indexes }) => action === 'ignore' && indexes.includes(index))) return true;
  return listing.length > 0 && !listing.some(({ indexes }) => indexes.includes(index));
}

export function bindMatch(
  named: readonly Expression[],
  against: Expression,
  mode: Match['mode'],
  { matches, session }: Resolution,
): Expression {
  if (someNode(against, varies)) throw wrongArguments('AGAINST');
  const byColumn = new Map<number, ColumnReference>();
  const source = named[0].kind === 'column' ? named[0].source : null;
  for (const column of named) {
    if (column.kind !== 'column' || column.source !== source) throw wrongArguments('MATCH');
    byColumn.set(column.column, column);
  }
  if (source?.kind !== 'table') throw source?.kind === 'derived' ? noFulltextIndex() : tableWithoutFulltext();
  const { table } = source;
  for (const fulltext of table.fulltext) {
    const { definition } = fulltext.index;
    if (!definition?.visible || (mode === 'boolean' && isHintedAway(source, fulltext.index))) continue;
    const columns = definition.parts.map(({ column }) => column);
    const args = columns.flatMap((column) => byColumn.get(column) ?? []);
    if (args.length !== columns.length || args.length !== byColumn.size) continue;
    let match = matches.find(
      ({ source: other, target }) => other === source && target.fulltext === fulltext && target.mode === mode,
    );
    if (match === undefined) {
      match = new MatchFunction(source, { table, fulltext, columns, mode });
      matches.push(match);
    }
    return bindCall(match, [...args, against], session);
  }
  throw noFulltextIndex();
}
