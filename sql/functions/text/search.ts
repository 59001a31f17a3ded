/** Finding one string in another. LOCATE and FIND_IN_SET follow the collation; the others match exactly. */

import { characterLength } from '../../../core/text/characters.ts';
import type { Collation } from '../../../core/text/collation.ts';
import { asCount } from '../arguments.ts';
import { asSharedText, type BoundCall, type CallSite, NULLABLE, optional, type Result, scalar } from '../define.ts';
import type { FunctionDefinition } from '../definition.ts';
import { bigintOfWidth, comparingText, sharedCollation, sharedText } from '../results.ts';
import { rememberingLast, searcherFor } from './folding.ts';
import { fitsPacket, sizeOf } from './limits.ts';
import { TextBuilder } from './text-builder.ts';

function locator({ collation }: BoundCall): (sought: string, text: string, from?: number) => number {
  const searcherOf = rememberingLast((sought) => searcherFor(sought, collation));
  return (sought, text, from = 1) => {
    if (from < 1 || (from > 1 && from > characterLength(text) + 1)) return 0;
    return searcherOf(sought)(text, from - 1) + 1;
  };
}

/** Trailing spaces count here, even in a collation that pads. */
const isMember = (member: string, sought: string, collation: Collation): boolean =>
  member === sought || collation.compare(`${member},`, `${sought},`) === 0;

function findInSet(sought: string, list: string, collation: Collation): number {
  if (list === '') return 0;
  for (let start = 0, position = 1; ; position++) {
    const comma = list.indexOf(',', start);
    if (isMember(list.slice(start, comma < 0 ? list.length : comma), sought, collation)) return position;
    if (comma < 0) return 0;
    start = comma + 1;
  }
}

function occurrences(text: string, sought: string): number {
  let count = 0;
  for (let at = text.indexOf(sought); at >= 0; at = text.indexOf(sought, at + sought.length)) count++;
  return count;
}

const replacer = (call: BoundCall) => (text: string, from: string, to: string) => {
  if (from === '') return text;
  const growth = sizeOf(to, call) - sizeOf(from, call);
  if (growth > 0 && !fitsPacket(call, sizeOf(text, call) + growth * occurrences(text, from))) return null;
  const result = new TextBuilder();
  let copied = 0;
  for (let at = text.indexOf(from); at >= 0; at = text.indexOf(from, copied)) {
    result.append(text.slice(copied, at) + to);
    copied = at + from.length;
  }
  return result.toString() + text.slice(copied);
};

function replaceResult(site: CallSite): Result {
  sharedCollation(site, 'comparison');
  return sharedText(site, site.args, ([text, from, to]) => text * Math.max(1, to - from + 1));
}

/** Delimiters that overlap are told apart from the left, whichever end the count is from. */
function substringIndex(text: string, delimiter: string, count: number): string {
  if (delimiter === '' || count === 0) return '';
  const ordinal = count > 0 ? count : occurrences(text, delimiter) + count + 1;
  if (ordinal < 1) return text;
  let at = -delimiter.length;
  for (let found = 0; found < ordinal; found++) {
    at = text.indexOf(delimiter, at + delimiter.length);
    if (at < 0) return text;
  }
  return count > 0 ? text.slice(0, at) : text.slice(at + delimiter.length);
}

const POSITION_RESULT = comparingText(bigintOfWidth(11));

export const searchFunctions: readonly FunctionDefinition[] = [
  scalar('locate', [asSharedText, asSharedText, optional(asCount)], POSITION_RESULT, locator),
  scalar('instr', [asSharedText, asSharedText], POSITION_RESULT, (call) => {
    const locate = locator(call);
    return (text, sought) => locate(sought, text);
  }),
  scalar(
    'find_in_set',
    [asSharedText, asSharedText],
    comparingText(bigintOfWidth(3)),
    ({ collation }) =>
      (sought, list) =>
        findInSet(sought, list, collation),
  ),
  scalar('replace', [asSharedText, asSharedText, asSharedText], replaceResult, replacer, NULLABLE),
  scalar(
    'substring_index',
    [asSharedText, asSharedText, asCount],
    (site) => sharedText(site, site.args.slice(0, 2), ([length]) => length),
    () => substringIndex,
  ),
];
