/** Optimizer hints. A mistake in one is a warning, and ends the comment. */
import type { Hint } from '../ast/query.ts';
import { wordSet } from '../lexer/keywords.ts';
import type { Reader } from '../reader.ts';

const TABLE_HINTS = wordSet(`
  bka no_bka bnl no_bnl hash_join no_hash_join merge no_merge derived_condition_pushdown no_derived_condition_pushdown
  join_order join_prefix join_suffix join_fixed_order`);
const INDEX_HINTS = wordSet(`
  index no_index join_index no_join_index group_index no_group_index order_index no_order_index index_merge
  no_index_merge mrr no_mrr no_icp no_range_optimization skip_scan no_skip_scan`);
const OTHER_HINTS = wordSet('semijoin no_semijoin subquery max_execution_time qb_name set_var resource_group');

const HINT = /\s*(\w+)\s*\(((?:'[^']*'|"[^"]*"|`[^`]*`|[^()'"`])*)\)/y;
const HINT_TOKEN = /@?(?:`[^`]*`|'[^']*'|"[^"]*"|[^\s,=@`'"]+)/g;

/** The hints in the comment before the current token. */
export function parseHints(reader: Reader): Hint[] {
  const hints: Hint[] = [];
  if (reader.hintStart < 0) return hints;
  const start = reader.hintStart + '/*+'.length;
  const body = reader.source.slice(start, reader.source.indexOf('*/', start)).trimEnd();
  const pattern = new RegExp(HINT);
  while (pattern.lastIndex < body.length) {
    const at = pattern.lastIndex;
    const match = pattern.exec(body);
    const hint =
      match === null ? null : toHint(match[1].toLowerCase(), reader.decode(match[2]).match(HINT_TOKEN) ?? []);
    if (hint === null) {
      const { message } = reader.error('Optimizer hint syntax error', start + at + body.slice(at).search(/\S/));
      hints.push({ name: 'invalid', block: null, tables: [], args: [message] });
      break;
    }
    hints.push(hint);
  }
  return hints;
}

function toHint(name: string, tokens: readonly string[]): Hint | null {
  let at = 0;
  const next = (): string => tokens[at++].replace(/^@?[`'"]?|[`'"]$/g, '');
  const acceptBlock = (): string | null => (tokens.at(at)?.startsWith('@') ? next() : null);
  const block = acceptBlock();
  const tables: { name: string; block: string | null }[] = [];
  if (INDEX_HINTS.has(name)) {
    if (at === tokens.length) return null;
    tables.push({ name: next(), block: acceptBlock() });
  } else if (TABLE_HINTS.has(name)) {
    while (at < tokens.length) tables.push({ name: next(), block: acceptBlock() });
  } else if (!OTHER_HINTS.has(name)) return null;
  const args: string[] = [];
  while (at < tokens.length) args.push(next());
  if (name === 'set_var' && args.length !== 2) return null;
  if (name === 'qb_name' && args.length !== 1) return null;
  if (name === 'max_execution_time' && !/^\d+$/.test(args.join(' '))) return null;
  return { name, block, tables, args };
}
