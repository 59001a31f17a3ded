/** Errors of INSERT, UPDATE and DELETE. */
import { MysqlError } from './mysql-error.ts';

export const DUPLICATE_ENTRY = 1062;

export const columnCannotBeNull = (name: string): MysqlError =>
  new MysqlError(1048, '23000', `Column '${name}' cannot be null`);
export const duplicateEntry = (value: string, key: string): MysqlError =>
  new MysqlError(DUPLICATE_ENTRY, '23000', `Duplicate entry '${value}' for key '${key}'`);
export const targetInSubquery = (name: string): MysqlError =>
  new MysqlError(1093, 'HY000', `You can't specify target table '${name}' for update in FROM clause`);
export const columnSpecifiedTwice = (name: string): MysqlError =>
  new MysqlError(1110, '42000', `Column '${name}' specified twice`);
export const valueCountMismatch = (row: number): MysqlError =>
  new MysqlError(1136, '21S01', `Column count doesn't match value count at row ${row}`);
export const invalidUseOfNull = (): MysqlError => new MysqlError(1138, '22004', 'Invalid use of NULL value');
export const unsafeUpdate = (): MysqlError =>
  new MysqlError(
    1175,
    'HY000',
    'You are using safe update mode and you tried to update a table without a WHERE that uses a KEY column. ',
  );
export const notUpdatable = (name: string, verb: string): MysqlError =>
  new MysqlError(1288, 'HY000', `The target table ${name} of the ${verb} is not updatable`);
export const columnNotUpdatable = (name: string): MysqlError =>
  new MysqlError(1348, 'HY000', `Column '${name}' is not updatable`);
export const noDefaultValue = (name: string): MysqlError =>
  new MysqlError(1364, 'HY000', `Field '${name}' doesn't have a default value`);
export const checkOptionFailed = (view: string): MysqlError =>
  new MysqlError(1369, 'HY000', `CHECK OPTION failed '${view}'`);
export const changesSeveralTablesOfView = (view: string): MysqlError =>
  new MysqlError(1393, 'HY000', `Can not modify more than one base table through a join view '${view}'`);
export const joinViewNeedsColumns = (view: string): MysqlError =>
  new MysqlError(1394, 'HY000', `Can not insert into join view '${view}' without fields list`);
export const cannotDeleteFromJoinView = (view: string): MysqlError =>
  new MysqlError(1395, 'HY000', `Can not delete from join view '${view}'`);

export const rowIsReferenced = (constraint: string): MysqlError =>
  new MysqlError(1451, '23000', `Cannot delete or update a parent row: a foreign key constraint fails (${constraint})`);
export const noReferencedRow = (constraint: string): MysqlError =>
  new MysqlError(1452, '23000', `Cannot add or update a child row: a foreign key constraint fails (${constraint})`);
export const notInsertable = (name: string): MysqlError =>
  new MysqlError(1471, 'HY000', `The target table ${name} of the INSERT is not insertable-into`);
export const keyUpdatedThroughTwoAliases = (first: string, second: string): MysqlError =>
  new MysqlError(
    1706,
    'HY000',
    `Primary key/partition key update is not allowed since the table is updated both as '${first}' and '${second}'.`,
  );
export const cascadeMakesDuplicate = (table: string, child: string, key: string): MysqlError =>
  new MysqlError(
    1761,
    '23000',
    `Foreign key constraint for table '${table}' would lead to a duplicate entry in table '${child}', key '${key}'`,
  );
export const cascadeTooDeep = (limit: number): MysqlError =>
  new MysqlError(3008, 'HY000', `Foreign key cascade delete/update exceeds max depth of ${limit}.`);
export const valueForGeneratedColumn = (name: string, table: string): MysqlError =>
  new MysqlError(
    3105,
    'HY000',
    `The value specified for generated column '${name}' in table '${table}' is not allowed.`,
  );
export const defaultOfExpression = (): MysqlError =>
  new MysqlError(3774, 'HY000', 'DEFAULT function cannot be used with default value expressions');
export const checkViolated = (name: string): MysqlError =>
  new MysqlError(3819, 'HY000', `Check constraint '${name}' is violated.`);
