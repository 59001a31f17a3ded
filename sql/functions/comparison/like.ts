import { wrongArguments } from '../../../core/errors/mysql-error.ts';
import { characterLength } from '../../../core/text/characters.ts';
import { isEncoded } from '../../../core/text/encoded-text.ts';
import { BOOLEAN } from '../../../core/types/types.ts';
import { isFixedPerExecution } from '../../resolver/walk.ts';
import { asOperandText, asText, isFixed } from '../arguments.ts';
import { knownValue } from '../constants.ts';
import { anyNullable, type CallSite, define } from '../define.ts';
import type { Binding, Compiler, Evaluator, FunctionDefinition } from '../definition.ts';
import { sharedCollation } from '../results.ts';
import { rememberingLast } from '../text/folding.ts';
import { bytesMatcher, likeMatcher } from './like-pattern.ts';

function checkedEscape(text: string): string {
  if (characterLength(text) > 1) throw wrongArguments('ESCAPE');
  return text;
}

function bindLike(site: CallSite): Binding {
  const { args, session } = site;
  const [subject, pattern, escapeArgument] = args;
  const { collation } = sharedCollation(site, 'comparison', [subject, pattern]);
  if (escapeArgument !== undefined) {
    if (!isFixedPerExecution(escapeArgument)) throw wrongArguments('ESCAPE');
    checkedEscape(knownValue(escapeArgument, asText, session) ?? '');
  }
  const usualEscape = session.sqlMode.noBackslashEscapes ? '' : '\\';
  const compile = (compiler: Compiler): Evaluator => {
    const readText = asOperandText(subject, compiler, collation);
    const readPattern = asOperandText(pattern, compiler, collation);
    const readEscape = escapeArgument === undefined ? null : asOperandText(escapeArgument, compiler, collation);
    const matchersWith = rememberingLast((escapeText) => {
      const escapeCharacter = checkedEscape(escapeText);
      return rememberingLast((patternText) => likeMatcher(patternText, escapeCharacter, collation));
    });
    const usualMatchers = matchersWith(usualEscape);
    const onText: Evaluator = () => {
      const text = readText();
      if (text === null) return null;
      const patternText = readPattern();
      if (patternText === null) return null;
      const matcherOf = readEscape === null ? usualMatchers : matchersWith(readEscape() ?? usualEscape);
      return matcherOf(patternText)(text) ? 1 : 0;
    };
    const slot = compiler.encodedSlotOf(subject);
    if (slot === undefined || readEscape !== null || !isFixed(pattern)) return onText;
    const { row } = compiler;
    const bytesMatchers = rememberingLast((patternText) => bytesMatcher(patternText, usualEscape, collation));
    const matcherForBytes = compiler.perExecution(() => {
      const patternText = readPattern();
      return patternText === null ? null : bytesMatchers(patternText);
    });
    return () => {
      const text = row[slot];
      if (!isEncoded(text) || !text.isAscii) return onText();
      const matcher = matcherForBytes();
      return matcher === null ? onText() : Number(matcher.matches(text));
    };
  };
  return { type: BOOLEAN, nullable: anyNullable([subject, pattern]), compile };
}

export const likeOperator: FunctionDefinition = define('like', [2, 3], bindLike);
