/** Regular expressions, on RE2: its time is linear in the text, so no pattern can stall the server's one thread. */

import { createRequire } from 'node:module';
import type { Matcher, RE2JS } from 're2js';
import {
  regexpBadEscape,
  regexpBadInterval,
  regexpIllegalArgument,
  regexpIndexOutOfBounds,
  regexpInvalidGroupName,
  regexpInvalidRange,
  regexpMismatchedParenthesis,
  regexpSyntax,
  regexpTooBig,
  regexpUnclosedBracket,
} from '../../../core/errors/functions.ts';
import { type MysqlError, notSupported, wrongArguments } from '../../../core/errors/mysql-error.ts';
import { characterLength, leftCharacters } from '../../../core/text/characters.ts';
import { BOOLEAN } from '../../../core/types/types.ts';
import { asCount, asText } from '../arguments.ts';
import { asSharedText, type BoundCall, type CallSite, NULLABLE, optional, type Result, scalar } from '../define.ts';
import type { FunctionDefinition } from '../definition.ts';
import { bigintOfWidth, comparingText, sharedText, UNKNOWN_LENGTH } from '../results.ts';
import { rememberingLast } from './folding.ts';
import { fitsPacket, joinWithin } from './limits.ts';
import { TextBuilder } from './text-builder.ts';

const LONGEST_PATTERN = 65_535;

/** Most servers never see a regular expression, and should not pay for loading the library. */
export const loadRe2 = (): typeof import('re2js') => createRequire(import.meta.url)('re2js');

/** MySQL's error for each of the library's complaints. */
const SYNTAX_ERRORS: readonly (readonly [RegExp, () => MysqlError])[] = [
  [/missing closing \)|unexpected \)/, regexpMismatchedParenthesis],
  [/missing closing \]/, regexpUnclosedBracket],
  [/invalid character class range/, regexpInvalidRange],
  [/invalid repeat count/, regexpBadInterval],
  [/invalid escape sequence: `\\[1-9k]/, (): MysqlError => notSupported('back references in regular expressions')],
  [/Perl syntax|`\(\?<[=!]/, (): MysqlError => notSupported('look-around in regular expressions')],
  [/invalid escape sequence|trailing backslash/, regexpBadEscape],
  [/too large|too deeply/, regexpTooBig],
];

/** POSIX classes that cover all of Unicode in MySQL, and only ASCII in RE2. */
const UNICODE_CLASSES = new Map([
  ['[:alpha:]', '\\p{L}'],
  ['[:alnum:]', '\\p{L}\\p{Nd}'],
  ['[:upper:]', '\\p{Lu}'],
  ['[:lower:]', '\\p{Ll}'],
]);

/** Respells what RE2 lacks: `\uXXXX`, and the classes above. */
const translated = (pattern: string): string =>
  pattern.replace(/\\u([\da-fA-F]{4})|\\.|\[:\w+:\](?<!^\[:\w+:\])/gs, (found, code?: string) =>
    code === undefined ? (UNICODE_CLASSES.get(found) ?? found) : `\\x{${code}}`,
  );

/** Of contradictory letters in a match type, the last wins. */
function flagsOf(matchType: string, { name, collation }: BoundCall): number {
  const { CASE_INSENSITIVE, MULTILINE, DOTALL } = loadRe2().RE2JS;
  if (/[^cimnu]/.test(matchType)) throw wrongArguments(name);
  const order = matchType.lastIndexOf('i') - matchType.lastIndexOf('c');
  const ignoresCase = order === 0 ? !collation.caseSensitive : order > 0;
  return (
    (ignoresCase ? CASE_INSENSITIVE : 0) |
    (matchType.includes('m') ? MULTILINE : 0) |
    (matchType.includes('n') ? DOTALL : 0)
  );
}

function compilePattern(pattern: string, flags: number): RE2JS {
  if (pattern === '') throw regexpIllegalArgument();
  if (pattern.length > LONGEST_PATTERN) throw regexpTooBig();
  try {
    return loadRe2().RE2JS.compile(translated(pattern), flags);
  } catch (error) {
    const [, make] = SYNTAX_ERRORS.find(([complaint]) => complaint.test(String(error))) ?? [null, regexpSyntax];
    throw make();
  }
}

function patternCompiler(call: BoundCall): (pattern: string, matchType: string) => RE2JS {
  const compilerFor = rememberingLast((matchType) => {
    const flags = flagsOf(matchType, call);
    return rememberingLast((pattern) => compilePattern(pattern, flags));
  });
  return (pattern, matchType) => compilerFor(matchType)(pattern);
}

/** A matcher that stands on the match numbered `occurrence` from `position`; null if there is none. */
function findOccurrence(expression: RE2JS, text: string, position: number, occurrence: number): Matcher | null {
  if (position < 1) throw regexpIllegalArgument();
  if (position > 1 && position > characterLength(text) + 1) throw regexpIndexOutOfBounds();
  const matcher = expression.matcher(text);
  let found = matcher.find(leftCharacters(text, position - 1).length);
  for (let count = 1; found && count < occurrence; count++) found = matcher.find();
  return found ? matcher : null;
}

/** Plain text alternates with what stands for something: `$1`, `${name}`, or a character after a backslash. */
function splitReplacement(replacement: string): string[] {
  const parts = replacement.split(/(\\.|\$(?:\d|\{\w+\})?)/su, LONGEST_PATTERN);
  if (parts.length === LONGEST_PATTERN) throw regexpTooBig();
  return parts;
}

function expand(reference: string, matcher: Matcher): string {
  if (reference.startsWith('\\')) return reference.slice(1);
  const group = reference.startsWith('${')
    ? matcher.pattern().namedGroups()[reference.slice(2, -1)]
    : Number(reference[1]);
  if (!Number.isInteger(group)) throw regexpInvalidGroupName();
  if (group > matcher.groupCount()) throw regexpIndexOutOfBounds();
  return matcher.group(group) ?? '';
}

function replacer(call: BoundCall) {
  const compile = patternCompiler(call);
  return (
    text: string,
    pattern: string,
    replacement: string,
    position: number,
    occurrence: number,
    matchType: string,
  ) => {
    const matcher = findOccurrence(compile(pattern, matchType), text, position, occurrence);
    if (matcher === null) return text;
    const template = splitReplacement(replacement);
    const result = new TextBuilder();
    let copied = 0;
    do {
      result.append(text.slice(copied, matcher.start()));
      for (const [at, part] of template.entries()) {
        result.append(at % 2 === 0 ? part : expand(part, matcher));
        if (!fitsPacket(call, result.length)) return null;
      }
      copied = matcher.end();
    } while (occurrence === 0 && matcher.find());
    return joinWithin([result.toString(), text.slice(copied)], '', call);
  };
}

const SUBJECT = [asSharedText, asSharedText] as const;
const POSITION = optional(asCount, 1);
const MATCH_TYPE = optional(asText, '');

const textResult =
  (operands: number, length: (lengths: number[]) => number) =>
  (site: CallSite): Result =>
    sharedText(site, site.args.slice(0, operands), length);

export const regularExpressionFunctions: readonly FunctionDefinition[] = [
  scalar('regexp_like', [...SUBJECT, MATCH_TYPE], comparingText(BOOLEAN), (call) => {
    const compile = patternCompiler(call);
    return (text, pattern, matchType) => Number(compile(pattern, matchType).test(text));
  }),
  scalar(
    'regexp_instr',
    [...SUBJECT, POSITION, optional(asCount, 1), optional(asCount, 0), MATCH_TYPE],
    comparingText(bigintOfWidth(21)),
    (call) => {
      const compile = patternCompiler(call);
      return (text, pattern, position, occurrence, after, matchType) => {
        if (after !== 0 && after !== 1) throw wrongArguments('regexp_instr: return_option must be 1 or 0.');
        const match = findOccurrence(compile(pattern, matchType), text, position, occurrence);
        return match === null ? 0 : characterLength(text.slice(0, after === 1 ? match.end() : match.start())) + 1;
      };
    },
  ),
  scalar(
    'regexp_substr',
    [...SUBJECT, POSITION, optional(asCount, 1), MATCH_TYPE],
    textResult(2, ([length]) => length),
    (call) => {
      const compile = patternCompiler(call);
      return (text, pattern, position, occurrence, matchType) =>
        findOccurrence(compile(pattern, matchType), text, position, occurrence)?.group() ?? null;
    },
    NULLABLE,
  ),
  scalar(
    'regexp_replace',
    [...SUBJECT, asSharedText, POSITION, optional(asCount, 0), MATCH_TYPE],
    textResult(3, () => UNKNOWN_LENGTH),
    replacer,
    NULLABLE,
  ),
];
