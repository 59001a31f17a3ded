/** Compound statements, conditions and diagnostics. */
import { badSqlState, endLabelMismatch } from '../../../core/errors/syntax.ts';
import type { Expression } from '../ast/expression.ts';
import type { BodyStatement, Condition, Declaration, GetDiagnostics, Signal } from '../ast/program.ts';
import { wordSet } from '../lexer/keywords.ts';
import { Precedence } from '../precedence.ts';
import { type Reader, rules } from '../reader.ts';
import { variableTarget } from './common.ts';
import { parseDataType } from './data-type.ts';
import { parseSourceQuery } from './query.ts';

const LIST_ENDS = wordSet('end else elseif when until');
const STATEMENT_ITEMS = wordSet('number row_count');
const SIGNAL_ITEMS = wordSet(`
  class_origin subclass_origin message_text mysql_errno constraint_catalog constraint_schema constraint_name
  catalog_name schema_name table_name column_name cursor_name`);
const CONDITION_ITEMS = new Set([...SIGNAL_ITEMS, 'returned_sqlstate']);

export function parseBodyStatement(reader: Reader): BodyStatement {
  reader.descend();
  const statement = bodyStatement(reader);
  reader.depth--;
  return statement;
}

function bodyStatement(reader: Reader): BodyStatement {
  if (reader.isIdentifier() && reader.peek().token === ':') {
    const label = reader.identifier();
    reader.advance();
    const statement = reader.choose(LABELLED)(reader, label);
    if (reader.isIdentifier()) {
      const endLabel = reader.identifier();
      if (endLabel.toLowerCase() !== label.toLowerCase()) throw endLabelMismatch(endLabel);
    }
    return statement;
  }
  if (LABELLED.has(reader.token)) return reader.choose(LABELLED)(reader, null);
  if (UNLABELLED.has(reader.token)) return reader.choose(UNLABELLED)(reader);
  const { start } = reader;
  return { kind: 'sql', statement: reader.statement(), text: reader.textFrom(start) };
}

/** One statement or more, each with its semicolon. */
function statementList(reader: Reader): BodyStatement[] {
  const statements: BodyStatement[] = [];
  do {
    statements.push(parseBodyStatement(reader));
    reader.expect(';');
  } while (!LIST_ENDS.has(reader.token));
  return statements;
}

function block(reader: Reader, label: string | null): BodyStatement {
  const declarations: Declaration[] = [];
  while (reader.accept('declare')) {
    declarations.push(declaration(reader));
    reader.expect(';');
  }
  const body = reader.is('end') ? [] : statementList(reader);
  reader.expect('end');
  return { kind: 'block', label, declarations, body };
}

function loop(reader: Reader, label: string | null, word: 'loop' | 'while' | 'repeat'): BodyStatement {
  const before = word === 'while' ? reader.expression() : null;
  if (word === 'while') reader.expect('do');
  const body = statementList(reader);
  if (word === 'repeat') reader.expect('until');
  const until = word === 'repeat' ? reader.expression() : null;
  reader.expectAll('end', word);
  return { kind: 'loop', label, while: before, until, body };
}

function branching(reader: Reader, kind: 'if' | 'case'): BodyStatement {
  const value = kind === 'case' && !reader.is('when') ? reader.expression() : null;
  if (kind === 'case') reader.expect('when');
  const branches: { when: Expression; body: BodyStatement[] }[] = [];
  do {
    const when = reader.expression();
    reader.expect('then');
    branches.push({ when, body: statementList(reader) });
  } while (reader.accept(kind === 'if' ? 'elseif' : 'when'));
  const otherwise = reader.accept('else') ? statementList(reader) : null;
  reader.expectAll('end', kind);
  return { kind, value, branches, otherwise };
}

function fetch(reader: Reader): BodyStatement {
  if (!reader.acceptAll('next', 'from')) reader.accept('from');
  const cursor = reader.identifier();
  reader.expect('into');
  return { kind: 'fetch', cursor, targets: reader.list(() => reader.identifier()) };
}

const LABELLED = new Map<string, (reader: Reader, label: string | null) => BodyStatement>([
  ['begin', block],
  ['loop', (reader, label) => loop(reader, label, 'loop')],
  ['while', (reader, label) => loop(reader, label, 'while')],
  ['repeat', (reader, label) => loop(reader, label, 'repeat')],
]);

const UNLABELLED = rules<BodyStatement>({
  if: (reader) => branching(reader, 'if'),
  case: (reader) => branching(reader, 'case'),
  leave: (reader) => ({ kind: 'leave', label: reader.identifier() }),
  iterate: (reader) => ({ kind: 'iterate', label: reader.identifier() }),
  return: (reader) => ({ kind: 'return', value: reader.expression() }),
  open: (reader) => ({ kind: 'open', cursor: reader.identifier() }),
  close: (reader) => ({ kind: 'close', cursor: reader.identifier() }),
  fetch,
});

function declaration(reader: Reader): Declaration {
  const action = reader.acceptOneOf('continue', 'exit');
  if (action !== null) {
    reader.expectAll('handler', 'for');
    return { kind: 'handler', action, conditions: reader.list(handledCondition), body: parseBodyStatement(reader) };
  }
  const names = reader.list(() => reader.identifier());
  const [name] = names;
  if (names.length === 1 && reader.acceptAll('cursor', 'for'))
    return { kind: 'cursor', name, query: parseSourceQuery(reader) };
  if (names.length === 1 && reader.acceptAll('condition', 'for'))
    return { kind: 'condition', name, condition: conditionValue(reader) };
  const type = parseDataType(reader);
  return { kind: 'variables', names, type, default: reader.accept('default') ? reader.expression() : null };
}

function conditionValue(reader: Reader): Condition {
  if (!reader.accept('sqlstate')) return { kind: 'errno', errno: reader.integer() };
  reader.accept('value');
  const sqlState = reader.string();
  if (!/^(?!00)[0-9A-Z]{5}$/.test(sqlState)) throw badSqlState(sqlState);
  return { kind: 'sqlstate', sqlState };
}

function handledCondition(reader: Reader): Condition {
  if (reader.accept('sqlwarning')) return { kind: 'warning' };
  if (reader.accept('sqlexception')) return { kind: 'exception' };
  if (reader.acceptAll('not', 'found')) return { kind: 'not-found' };
  return reader.isIdentifier() ? { kind: 'named', name: reader.identifier() } : conditionValue(reader);
}

function itemName(reader: Reader, names: ReadonlySet<string>): string {
  if (!names.has(reader.token)) throw reader.error();
  return reader.take();
}

export function parseSignal(reader: Reader, resignal: boolean): Signal {
  let condition: Condition | null = null;
  if (reader.is('sqlstate')) condition = conditionValue(reader);
  else if (!resignal || reader.isIdentifier()) condition = { kind: 'named', name: reader.identifier() };
  const item = (): Signal['items'][number] => {
    const name = itemName(reader, SIGNAL_ITEMS);
    reader.expect('=');
    return { name, value: reader.expression(Precedence.collate) };
  };
  return { kind: 'signal', resignal, condition, items: reader.accept('set') ? reader.list(item) : [] };
}

export function parseGetDiagnostics(reader: Reader): GetDiagnostics {
  const stacked = reader.acceptOneOf('current', 'stacked') === 'stacked';
  reader.expect('diagnostics');
  const condition = reader.accept('condition') ? reader.expression(Precedence.collate) : null;
  const items = reader.list(() => {
    const target = variableTarget(reader);
    reader.expect('=');
    return { target, name: itemName(reader, condition === null ? STATEMENT_ITEMS : CONDITION_ITEMS) };
  });
  return { kind: 'get-diagnostics', stacked, condition, items };
}
