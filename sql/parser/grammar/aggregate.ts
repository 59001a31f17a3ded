/** Aggregates, window functions and window specifications. */
import { notSupported } from '../../../core/errors/mysql-error.ts';
import type {
  AggregateName,
  Expression,
  FrameBound,
  WindowCall,
  WindowFrame,
  WindowFunctionName,
  WindowSpecification,
} from '../ast/expression.ts';
import { Precedence } from '../precedence.ts';
import { type Reader, type Rule, rules } from '../reader.ts';
import { intervalUnit, orderByClause } from './common.ts';
import { textLiteral } from './literal.ts';

const TAKES_DISTINCT: readonly AggregateName[] = ['count', 'sum', 'avg', 'min', 'max', 'group_concat'];

function aggregateArguments(reader: Reader, name: AggregateName, distinct: boolean): Expression[] {
  if (name === 'count' && !distinct && reader.accept('*')) return [];
  if (name === 'group_concat' || (name === 'count' && distinct)) return reader.expressions();
  const args = [reader.expression()];
  if (name === 'json_objectagg') {
    reader.expect(',');
    args.push(reader.expression());
  }
  return args;
}

function aggregate(name: AggregateName): Rule<Expression> {
  return (reader) => {
    reader.expect('(');
    const distinct = TAKES_DISTINCT.includes(name) && (reader.accept('distinct') || reader.accept('distinctrow'));
    reader.accept('all');
    const args = aggregateArguments(reader, name, distinct);
    const concatenates = name === 'group_concat';
    const orderBy = concatenates ? orderByClause(reader) : [];
    const separator = concatenates && reader.accept('separator') ? textLiteral(reader, null) : null;
    reader.expect(')');
    if (!reader.is('over')) return { kind: 'aggregate', name, args, distinct, orderBy, separator };
    if (concatenates) throw notSupported('group_concat as window function');
    if (distinct) throw notSupported('<window function>(DISTINCT ..)');
    return over(reader, name, args);
  };
}

function windowFunction(name: WindowFunctionName, least: number, most = least): Rule<Expression> {
  return (reader) => {
    reader.expect('(');
    const args: Expression[] = [];
    while (args.length < least || (args.length < most && reader.is(','))) {
      if (args.length > 0) reader.expect(',');
      args.push(reader.expression());
    }
    reader.expect(')');
    if (reader.acceptAll('from', 'last')) throw notSupported('FROM LAST');
    reader.acceptAll('from', 'first');
    if (reader.acceptAll('ignore', 'nulls')) throw notSupported('IGNORE NULLS');
    reader.acceptAll('respect', 'nulls');
    return over(reader, name, args);
  };
}

function over(reader: Reader, name: WindowCall['name'], args: Expression[]): WindowCall {
  reader.expect('over');
  return { kind: 'window', name, args, over: reader.is('(') ? windowSpecification(reader) : reader.identifier() };
}

export function windowSpecification(reader: Reader): WindowSpecification {
  reader.expect('(');
  const base = reader.isIdentifier() ? reader.identifier() : null;
  const partitionBy = reader.acceptAll('partition', 'by') ? reader.expressions() : [];
  const orderBy = orderByClause(reader);
  const frame = windowFrame(reader);
  reader.expect(')');
  return { base, partitionBy, orderBy, frame };
}

function windowFrame(reader: Reader): WindowFrame | null {
  if (reader.is('groups')) throw notSupported('GROUPS');
  const unit = reader.acceptOneOf('rows', 'range');
  if (unit === null) return null;
  const between = reader.accept('between');
  const start = frameBound(reader, between);
  if (between) reader.expect('and');
  const end: FrameBound = between ? frameBound(reader, true) : { kind: 'current-row' };
  if (reader.is('exclude')) throw notSupported('EXCLUDE');
  return { unit, start, end };
}

function frameBound(reader: Reader, mayFollow: boolean): FrameBound {
  const direction = (): 'preceding' | 'following' =>
    mayFollow ? reader.expectOneOf('preceding', 'following') : reader.expectOneOf('preceding');
  if (reader.acceptAll('current', 'row')) return { kind: 'current-row' };
  if (reader.accept('unbounded')) return { kind: `unbounded-${direction()}` };
  if (reader.accept('interval'))
    return { offset: reader.expression(), intervalUnit: intervalUnit(reader), kind: direction() };
  if (!reader.is('?') && !['integer', 'decimal', 'float'].includes(reader.type)) throw reader.error();
  return { offset: reader.expression(Precedence.collate), intervalUnit: null, kind: direction() };
}

/** Each rule starts at the opening parenthesis. */
export const AGGREGATE_CALLS = rules<Expression>({
  avg: aggregate('avg'),
  bit_and: aggregate('bit_and'),
  bit_or: aggregate('bit_or'),
  bit_xor: aggregate('bit_xor'),
  count: aggregate('count'),
  group_concat: aggregate('group_concat'),
  json_arrayagg: aggregate('json_arrayagg'),
  json_objectagg: aggregate('json_objectagg'),
  max: aggregate('max'),
  min: aggregate('min'),
  std: aggregate('stddev_pop'),
  stddev: aggregate('stddev_pop'),
  stddev_pop: aggregate('stddev_pop'),
  stddev_samp: aggregate('stddev_samp'),
  sum: aggregate('sum'),
  var_pop: aggregate('var_pop'),
  var_samp: aggregate('var_samp'),
  variance: aggregate('var_pop'),
  cume_dist: windowFunction('cume_dist', 0),
  dense_rank: windowFunction('dense_rank', 0),
  first_value: windowFunction('first_value', 1),
  lag: windowFunction('lag', 1, 3),
  last_value: windowFunction('last_value', 1),
  lead: windowFunction('lead', 1, 3),
  nth_value: windowFunction('nth_value', 2),
  ntile: windowFunction('ntile', 1),
  percent_rank: windowFunction('percent_rank', 0),
  rank: windowFunction('rank', 0),
  row_number: windowFunction('row_number', 0),
});
