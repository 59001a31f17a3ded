/** Operators, read by precedence climbing. */
import { call, castType, keyword } from '../ast/build.ts';
import type { ComparisonOperator, Expression } from '../ast/expression.ts';
import { Precedence } from '../precedence.ts';
import type { Reader } from '../reader.ts';
import { charsetName, intervalUnit, startsQuery } from './common.ts';
import { parseParenthesized, parsePrimary } from './primary.ts';

interface Infix {
  readonly precedence: number;
  /** Called with the operator as the current token. */
  readonly read: (reader: Reader, left: Expression) => Expression;
}

export function parseExpression(reader: Reader, lowest: number): Expression {
  const outerReach = reader.reach;
  reader.descend();
  reader.reach = reader.depth;
  const negated = lowest <= Precedence.not && reader.is('not') && !reader.options.highNotPrecedence;
  let left = negated ? prefixed(reader, 'not', Precedence.not) : parseUnary(reader);
  // An operator cannot take the result of a looser one: `a IS NULL + 1` is no expression.
  let highest: number = negated ? Precedence.not : Precedence.collate;
  for (;;) {
    const infix = infixAt(reader);
    if (infix === undefined || infix.precedence < lowest || infix.precedence > highest) break;
    reader.deepen();
    left = infix.read(reader, left);
    highest = infix.precedence === Precedence.predicate ? Precedence.comparison : infix.precedence;
  }
  reader.depth--;
  reader.reach = Math.max(reader.reach, outerReach);
  return left;
}

function prefixed(reader: Reader, name: string, precedence: number): Expression {
  reader.advance();
  return call(name, [parseExpression(reader, precedence)]);
}

function parseUnary(reader: Reader): Expression {
  switch (reader.token) {
    case '-':
      return prefixed(reader, 'negate', Precedence.unary);
    case '~':
      return prefixed(reader, '~', Precedence.unary);
    case '!':
      return prefixed(reader, 'not', Precedence.unary);
    case 'not':
      if (!reader.options.highNotPrecedence) throw reader.error();
      return prefixed(reader, 'not', Precedence.unary);
    case '+':
      reader.advance();
      return parseExpression(reader, Precedence.unary);
    case 'binary':
      reader.advance();
      return { kind: 'cast', value: parseExpression(reader, Precedence.unary), type: castType('binary') };
    case 'interval': {
      const interval = parseInterval(reader);
      if (!Array.isArray(interval)) return interval;
      reader.expect('+');
      return call('date_add', [parseExpression(reader, Precedence.multiply), ...interval]);
    }
    default:
      return parsePrimary(reader);
  }
}

/** `INTERVAL n unit` as its amount and unit, or the function INTERVAL(n, a, ...). */
function parseInterval(reader: Reader): Expression[] | Expression {
  reader.expect('interval');
  if (reader.is('(') && holdsList(reader))
    return call(
      'interval',
      reader.parenthesized(() => reader.expressions()),
    );
  return [reader.expression(), keyword(intervalUnit(reader))];
}

/** Whether the parentheses that open here hold several expressions. */
function holdsList(reader: Reader): boolean {
  const here = reader.save();
  reader.advance();
  let open = startsQuery(reader) ? 0 : 1;
  while (open > 0 && !reader.isType('end') && !(open === 1 && reader.is(','))) {
    if (reader.is('(')) open++;
    else if (reader.is(')')) open--;
    reader.advance();
  }
  reader.restore(here);
  return open > 0;
}

function binary(name: string, precedence: number): Infix {
  return {
    precedence,
    read(reader, left): Expression {
      reader.advance();
      return call(name, [left, parseExpression(reader, precedence + 1)]);
    },
  };
}

function additive(name: string, withInterval: string): Infix {
  return {
    precedence: Precedence.add,
    read(reader, left): Expression {
      reader.advance();
      if (!reader.is('interval')) return call(name, [left, parseExpression(reader, Precedence.multiply)]);
      const interval = parseInterval(reader);
      return Array.isArray(interval) ? call(withInterval, [left, ...interval]) : call(name, [left, interval]);
    },
  };
}

/** One node for a whole run, so that a long list is not a tall tree. */
function flat(name: string, precedence: number): Infix {
  return {
    precedence,
    read(reader, left): Expression {
      const args: Expression[] = [];
      const add = (operand: Expression): void => {
        if (operand.kind !== 'call' || operand.name !== name || operand.spelling !== null) args.push(operand);
        else for (const nested of operand.args) args.push(nested);
      };
      add(left);
      while (infixAt(reader)?.precedence === precedence) {
        reader.advance();
        add(parseExpression(reader, precedence + 1));
      }
      return call(name, args);
    },
  };
}

function comparison(operator: ComparisonOperator): Infix {
  return {
    precedence: Precedence.comparison,
    read(reader, value): Expression {
      reader.advance();
      const quantified = reader.is('all') || ((reader.is('any') || reader.is('some')) && reader.peek().token === '(');
      if (!quantified) return call(operator, [value, parseExpression(reader, Precedence.predicate)]);
      const quantifier = reader.take() === 'all' ? 'all' : 'any';
      const query = reader.parenthesized(() => reader.subquery());
      if (operator === '=' && quantifier === 'any') return { kind: 'in-subquery', value, query };
      if (operator === '<>' && quantifier === 'all') return call('not', [{ kind: 'in-subquery', value, query }]);
      return { kind: 'quantified', operator, quantifier, value, query };
    },
  };
}

function readIs(reader: Reader, value: Expression): Expression {
  reader.advance();
  const prefix = reader.accept('not') ? 'isnot' : 'is';
  const test = reader.expectOneOf('null', 'unknown', 'true', 'false');
  return call(prefix + (test === 'unknown' ? 'null' : test), [value]);
}

function readIn(reader: Reader, value: Expression): Expression {
  const items = parseParenthesized(reader);
  const [first] = items;
  if (items.length === 1 && first.kind === 'subquery') return { kind: 'in-subquery', value, query: first.query };
  items.unshift(value);
  return call('in', items);
}

function readBetween(reader: Reader, value: Expression): Expression {
  const low = parseExpression(reader, Precedence.bitOr);
  reader.expect('and');
  return call('between', [value, low, parseExpression(reader, Precedence.predicate)]);
}

function readLike(reader: Reader, value: Expression): Expression {
  const args = [value, parseExpression(reader, Precedence.concat)];
  if (reader.accept('escape')) args.push(parseExpression(reader, Precedence.concat));
  return call('like', args);
}

function readRegexp(reader: Reader, value: Expression): Expression {
  return call('regexp_like', [value, parseExpression(reader, Precedence.bitOr)]);
}

function readSoundsLike(reader: Reader, value: Expression): Expression {
  reader.expect('like');
  return call('=', [call('soundex', [value]), call('soundex', [parseExpression(reader, Precedence.bitOr)])]);
}

function readMemberOf(reader: Reader, value: Expression): Expression {
  reader.accept('of');
  return call('member_of', [value, reader.parenthesized(() => reader.expression())]);
}

const NEGATABLE = new Map([
  ['in', readIn],
  ['between', readBetween],
  ['like', readLike],
  ['regexp', readRegexp],
  ['rlike', readRegexp],
]);

/** An operator of one word, after which `rest` reads. */
function afterWord(precedence: number, rest: Infix['read']): Infix {
  return {
    precedence,
    read(reader, left): Expression {
      reader.advance();
      return rest(reader, left);
    },
  };
}

const CONCAT = binary('concat', Precedence.concat);

const INFIXES = new Map<string, Infix>([
  ['or', flat('or', Precedence.or)],
  ['||', flat('or', Precedence.or)],
  ['xor', binary('xor', Precedence.xor)],
  ['and', flat('and', Precedence.and)],
  ['&&', flat('and', Precedence.and)],
  ['is', { precedence: Precedence.comparison, read: readIs }],
  ...(['=', '<>', '<', '<=', '>', '>='] as const).map((operator) => [operator, comparison(operator)] as const),
  ['!=', comparison('<>')],
  ['<=>', binary('<=>', Precedence.comparison)],
  ...[...NEGATABLE].map(([word, read]) => [word, afterWord(Precedence.predicate, read)] as const),
  ['not', afterWord(Precedence.predicate, (reader, left) => call('not', [reader.choose(NEGATABLE)(reader, left)]))],
  ['sounds', afterWord(Precedence.predicate, readSoundsLike)],
  ['member', afterWord(Precedence.predicate, readMemberOf)],
  ['|', binary('|', Precedence.bitOr)],
  ['&', binary('&', Precedence.bitAnd)],
  ['<<', binary('<<', Precedence.shift)],
  ['>>', binary('>>', Precedence.shift)],
  ['+', additive('+', 'date_add')],
  ['-', additive('-', 'date_sub')],
  ['*', binary('*', Precedence.multiply)],
  ['/', binary('/', Precedence.multiply)],
  ['%', binary('%', Precedence.multiply)],
  ['mod', binary('%', Precedence.multiply)],
  ['div', binary('div', Precedence.multiply)],
  ['^', binary('^', Precedence.bitXor)],
  ['collate', afterWord(Precedence.collate, (reader, left) => call('collate', [left, keyword(charsetName(reader))]))],
]);

function infixAt(reader: Reader): Infix | undefined {
  const { token } = reader;
  if (token === '||' && reader.options.pipesAsConcat) return CONCAT;
  // These two are not reserved, so alone they are aliases.
  if (token === 'sounds' && reader.peek().token !== 'like') return undefined;
  if (token === 'member' && !['of', '('].includes(reader.peek().token)) return undefined;
  return INFIXES.get(token);
}
