import { MysqlError } from './mysql-error.ts';

export const SYNTAX_ERROR =
  'You have an error in your SQL syntax; check the manual that corresponds to your MySQL server version for the right syntax to use';

export const parseError = (problem: string, near: string, line: number): MysqlError =>
  new MysqlError(1064, '42000', `${problem} near '${near}' at line ${line}`);

export const emptyQuery = (): MysqlError => new MysqlError(1065, '42000', 'Query was empty');

export const wrongUsage = (first: string, second: string): MysqlError =>
  new MysqlError(1221, 'HY000', `Incorrect usage of ${first} and ${second}`);

export const misplacedOption = (option: string): MysqlError =>
  new MysqlError(1234, '42000', `Incorrect usage/placement of '${option}'`);

export const derivedTableNeedsAlias = (): MysqlError =>
  new MysqlError(1248, '42000', 'Every derived table must have its own alias');

export const expressionTooDeep = (limit: number): MysqlError =>
  new MysqlError(1436, 'HY000', `Thread stack overrun: the statement nests more than ${limit} levels deep`);

export const selectNestingTooHigh = (): MysqlError =>
  new MysqlError(1473, 'HY000', 'Too high level of nesting for select');

export const wrongNativeParameters = (name: string): MysqlError =>
  new MysqlError(1583, '42000', `Incorrect parameters in the call to native function '${name}'`);

export const unknownExplainFormat = (name: string): MysqlError =>
  new MysqlError(1791, 'HY000', `Unknown EXPLAIN format name: '${name}'`);

export const unknownAlterAlgorithm = (name: string): MysqlError =>
  new MysqlError(1800, 'HY000', `Unknown ALGORITHM '${name}'`);

export const unknownAlterLock = (name: string): MysqlError =>
  new MysqlError(1801, 'HY000', `Unknown LOCK type '${name}'`);

export const misplacedInto = (): MysqlError =>
  new MysqlError(
    3954,
    'HY000',
    'Misplaced INTO clause, INTO is not allowed inside subqueries, and must be placed at end of UNION clauses.',
  );

export const tableFunctionNeedsAlias = (): MysqlError =>
  new MysqlError(3667, '42000', 'Every table function must have an alias.');

export const endLabelMismatch = (label: string): MysqlError =>
  new MysqlError(1310, '42000', `End-label ${label} without match`);

export const badSqlState = (sqlState: string): MysqlError =>
  new MysqlError(1407, '42000', `Bad SQLSTATE: '${sqlState}'`);
