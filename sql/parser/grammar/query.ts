/** SELECT, VALUES, TABLE, set operations and WITH. */
import { misplacedInto, misplacedOption, selectNestingTooHigh, wrongUsage } from '../../../core/errors/syntax.ts';
import type { Expression } from '../ast/expression.ts';
import type {
  CommonTable,
  Into,
  LockingClause,
  NamedWindow,
  Query,
  QueryClauses,
  QueryStatement,
  Select,
  SelectItem,
  SetOperation,
  Star,
  With,
} from '../ast/query.ts';
import { CLOSE_PARENTHESIS, COMMA, codeAt } from '../lexer/characters.ts';
import { wordSet } from '../lexer/keywords.ts';
import type { Reader } from '../reader.ts';
import { windowSpecification } from './aggregate.ts';
import { limitClause, orderByClause, variableTarget, whereClause } from './common.ts';
import { parseFileFormat } from './file-format.ts';
import { parseHints } from './hint.ts';
import { acceptLiteral } from './literal.ts';
import { parseTableReferences } from './table-reference.ts';

const MAX_QUERY_NESTING = 63;
const NO_CLAUSES: QueryClauses = { with: null, orderBy: [], limit: null };

const SELECT_OPTIONS = wordSet(`
  all distinct distinctrow high_priority straight_join sql_small_result sql_big_result sql_buffer_result sql_no_cache
  sql_cache sql_calc_found_rows`);

/** `common` is a WITH clause already read. */
export function parseQueryStatement(reader: Reader, common: With | null = withClause(reader)): QueryStatement {
  const query = parseQuery(reader, common);
  const { into } = reader;
  reader.into = null;
  return { kind: 'query', query, into };
}

export function parseSubquery(reader: Reader, first?: Query): Query {
  if (++reader.queryDepth > MAX_QUERY_NESTING) throw selectNestingTooHigh();
  const query = parseQuery(reader, first === undefined ? withClause(reader) : null, first);
  reader.queryDepth--;
  return query;
}

export function withClause(reader: Reader): With | null {
  if (!reader.accept('with')) return null;
  return { recursive: reader.accept('recursive'), tables: reader.list(commonTable) };
}

function commonTable(reader: Reader): CommonTable {
  const name = reader.identifier();
  const columns = reader.is('(') ? reader.identifierList() : null;
  reader.expect('as');
  return { name, columns, query: reader.parenthesized(() => reader.subquery()) };
}

function parseQuery(reader: Reader, common: With | null, first?: Query): Query {
  const body = setOperations(reader, ['union', 'except'], intersections(reader, first ?? operand(reader)), () =>
    intersections(reader, operand(reader)),
  );
  const orderBy = orderByClause(reader);
  const limit = limitClause(reader);
  let query = attach(body, { with: common, orderBy, limit });
  intoClause(reader);
  const locking = lockingClauses(reader);
  if (locking.length > 0) query = locked(query, locking);
  intoClause(reader);
  return query;
}

/** Puts clauses on a query, or around it where they would clash with its own. */
function attach(query: Query, clauses: QueryClauses): Query {
  const { with: common, orderBy, limit } = clauses;
  const ordersOrLimits = orderBy.length > 0 || limit !== null;
  if (common === null && !ordersOrLimits) return query;
  if ((ordersOrLimits && query.limit !== null) || (common !== null && query.with !== null)) {
    return { kind: 'nested', query, ...clauses };
  }
  return {
    ...query,
    with: common ?? query.with,
    orderBy: orderBy.length > 0 ? orderBy : query.orderBy,
    limit: limit ?? query.limit,
  };
}

/** A locking clause after a set operation belongs to its last SELECT. */
function locked(query: Query, locking: readonly LockingClause[]): Query {
  switch (query.kind) {
    case 'select':
      return { ...query, locking: [...query.locking, ...locking] };
    case 'nested':
      return { ...query, query: locked(query.query, locking) };
    case 'set-operation':
      return {
        ...query,
        operands: query.operands.with(-1, locked(query.operands[query.operands.length - 1], locking)),
      };
    case 'values':
      return query;
  }
}

function intersections(reader: Reader, first: Query): Query {
  return setOperations(reader, ['intersect'], first, operand);
}

function setOperations(
  reader: Reader,
  operators: SetOperation['operator'][],
  first: Query,
  next: (reader: Reader) => Query,
): Query {
  const { depth } = reader;
  let run: (SetOperation & { readonly operands: Query[] }) | null = null;
  for (
    let operator = reader.acceptOneOf(...operators);
    operator !== null;
    operator = reader.acceptOneOf(...operators)
  ) {
    if (reader.into !== null && reader.queryDepth === 0) throw misplacedInto();
    const all = !reader.accept('distinct') && reader.accept('all');
    if (run === null || run.operator !== operator || run.all !== all) {
      reader.descend();
      const operands: Query[] = [run ?? first];
      run = { kind: 'set-operation', operator, all, operands, ...NO_CLAUSES };
    }
    run.operands.push(next(reader));
  }
  reader.depth = depth;
  return run ?? first;
}

function operand(reader: Reader): Query {
  if (reader.accept('(')) {
    reader.descend();
    const query = parseQuery(reader, withClause(reader));
    reader.depth--;
    reader.expect(')');
    return query;
  }
  if (reader.accept('values')) {
    const rows = reader.list(() => {
      reader.expect('row');
      return valueRow(reader);
    });
    return { kind: 'values', rows, ...NO_CLAUSES };
  }
  return reader.accept('table') ? wholeTable(reader) : parseSelect(reader);
}

/** Values in parentheses, where DEFAULT may stand for one. */
export function valueRow(reader: Reader): Expression[] {
  reader.expect('(');
  const row = reader.is(')') ? [] : reader.list(valueOrDefault);
  reader.expect(')');
  return row;
}

export function valueOrDefault(reader: Reader): Expression {
  // Bulk inserts are mostly bare literals, which need no look at operators.
  const following = codeAt(reader.source, reader.end);
  const literal = following === COMMA || following === CLOSE_PARENTHESIS ? acceptLiteral(reader) : null;
  if (literal !== null) return literal;
  if (!reader.is('default') || reader.peek().token === '(') return reader.expression();
  reader.advance();
  return { kind: 'default', column: null };
}

function wholeTable(reader: Reader): Select {
  return {
    kind: 'select',
    hints: [],
    distinct: false,
    straightJoin: false,
    calcFoundRows: false,
    resultSize: null,
    bufferResult: false,
    items: [{ kind: 'star', table: null }],
    from: { kind: 'table', table: reader.tableName(), alias: null, indexHints: [] },
    where: null,
    groupBy: [],
    rollup: false,
    having: null,
    windows: [],
    locking: [],
    with: null,
    orderBy: [],
    limit: null,
  };
}

function parseSelect(reader: Reader): Select {
  reader.expect('select');
  const hints = parseHints(reader);
  const options: string[] = [];
  while (SELECT_OPTIONS.has(reader.token)) options.push(reader.take());
  const distinct = options.includes('distinct') || options.includes('distinctrow');
  const calcFoundRows = options.includes('sql_calc_found_rows');
  if (distinct && options.includes('all')) throw wrongUsage('ALL', 'DISTINCT');
  if (calcFoundRows && reader.queryDepth > 0) throw misplacedOption('SQL_CALC_FOUND_ROWS');
  const items: SelectItem[] = [reader.accept('*') ? { kind: 'star', table: null } : selectItem(reader)];
  while (reader.accept(',')) items.push(selectItem(reader));
  intoClause(reader);
  const from = reader.accept('from') && !reader.accept('dual') ? parseTableReferences(reader) : null;
  const where = whereClause(reader);
  const groupBy = groupByClause(reader);
  const smallOrNot = options.includes('sql_small_result') ? 'small' : null;
  return {
    kind: 'select',
    hints,
    distinct,
    straightJoin: options.includes('straight_join'),
    calcFoundRows,
    resultSize: options.includes('sql_big_result') ? 'big' : smallOrNot,
    bufferResult: options.includes('sql_buffer_result'),
    items,
    from,
    where,
    groupBy,
    rollup: groupBy.length > 0 && reader.acceptAll('with', 'rollup'),
    having: reader.accept('having') ? reader.expression() : null,
    windows: reader.accept('window') ? reader.list(namedWindow) : [],
    locking: [],
    with: null,
    orderBy: [],
    limit: null,
  };
}

function groupByClause(reader: Reader): Expression[] {
  if (!reader.accept('group')) return [];
  reader.expect('by');
  return reader.expressions();
}

function namedWindow(reader: Reader): NamedWindow {
  const name = reader.identifier();
  reader.expect('as');
  return { name, specification: windowSpecification(reader) };
}

function selectItem(reader: Reader): SelectItem {
  const star = reader.isIdentifier() ? acceptQualifiedStar(reader) : null;
  if (star !== null) return star;
  const { start } = reader;
  const expression = reader.expression();
  const text = reader.textFrom(start);
  const aliased = reader.accept('as') || reader.isIdentifier() || reader.isType('string');
  return { kind: 'expression', expression, alias: aliased ? reader.identifierOrString() : null, text };
}

function acceptQualifiedStar(reader: Reader): Star | null {
  const here = reader.save();
  const first = reader.identifier();
  if (reader.accept('.')) {
    if (reader.accept('*')) return { kind: 'star', table: { database: null, name: first } };
    const second = reader.identifier();
    if (reader.acceptAll('.', '*')) return { kind: 'star', table: { database: first, name: second } };
  }
  reader.restore(here);
  return null;
}

function intoClause(reader: Reader): void {
  if (!reader.is('into')) return;
  if (reader.queryDepth > 0) throw misplacedInto();
  if (reader.into !== null) throw reader.error();
  reader.advance();
  reader.into = intoTarget(reader);
}

function intoTarget(reader: Reader): Into {
  if (reader.accept('outfile')) return { kind: 'outfile', path: reader.string(), format: parseFileFormat(reader) };
  if (reader.accept('dumpfile')) return { kind: 'dumpfile', path: reader.string() };
  return { kind: 'variables', targets: reader.list(variableTarget) };
}

function lockingClauses(reader: Reader): LockingClause[] {
  const clauses: LockingClause[] = [];
  for (;;) {
    if (reader.accept('lock')) {
      reader.expectAll('in', 'share', 'mode');
      clauses.push({ mode: 'shared', tables: [], whenLocked: 'wait' });
    } else if (reader.accept('for')) {
      const mode = reader.expectOneOf('update', 'share') === 'update' ? 'exclusive' : 'shared';
      const tables = reader.accept('of') ? reader.tableNames() : [];
      const whenLocked = reader.acceptAll('skip', 'locked') ? 'skip' : (reader.acceptOneOf('nowait') ?? 'wait');
      clauses.push({ mode, tables, whenLocked });
    } else return clauses;
  }
}

/** The query of an INSERT, a CREATE or a cursor, which can have no INTO. */
export function parseSourceQuery(reader: Reader): Query {
  const { query, into } = parseQueryStatement(reader);
  if (into !== null) throw misplacedInto();
  return query;
}
