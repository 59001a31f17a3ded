/** Errors in the names and structure of a query. */
import { MysqlError } from './mysql-error.ts';

export const UNKNOWN_COLUMN = 1054;
export const NO_SUCH_TABLE = 1146;
export const UNKNOWN_FUNCTION = 1305;

const general = (errno: number, message: string): MysqlError => new MysqlError(errno, 'HY000', message);

export const ambiguousColumn = (name: string, clause: string): MysqlError =>
  new MysqlError(1052, '23000', `Column '${name}' in ${clause} is ambiguous`);
export const unknownColumn = (name: string, clause: string): MysqlError =>
  new MysqlError(UNKNOWN_COLUMN, '42S22', `Unknown column '${name}' in '${clause}'`);
export const notInGroupBy = (position: number, clause: string, column: string): MysqlError =>
  new MysqlError(
    1055,
    '42000',
    `Expression #${position} of ${clause} is not in GROUP BY clause and contains nonaggregated column '${column}' which is not functionally dependent on columns in GROUP BY clause; this is incompatible with sql_mode=only_full_group_by`,
  );
export const cannotGroupOn = (name: string): MysqlError => new MysqlError(1056, '42000', `Can't group on '${name}'`);
export const duplicateColumn = (name: string): MysqlError =>
  new MysqlError(1060, '42S21', `Duplicate column name '${name}'`);
export const duplicateAlias = (name: string): MysqlError =>
  new MysqlError(1066, '42000', `Not unique table/alias: '${name}'`);
export const noTablesUsed = (): MysqlError => general(1096, 'No tables used');
export const unknownTableIn = (name: string, place: string): MysqlError =>
  new MysqlError(1109, '42S02', `Unknown table '${name}' in ${place}`);
export const misplacedAggregate = (): MysqlError => general(1111, 'Invalid use of group function');
export const tooManyTables = (limit: number): MysqlError =>
  general(1116, `Too many tables; MySQL can only use ${limit} tables in a join`);
export const mixesAggregates = (position: number, clause: string, column: string): MysqlError =>
  new MysqlError(
    1140,
    '42000',
    `In aggregated query without GROUP BY, expression #${position} of ${clause} contains nonaggregated column '${column}'; this is incompatible with sql_mode=only_full_group_by`,
  );
export const noSuchTable = (database: string, name: string): MysqlError =>
  new MysqlError(NO_SUCH_TABLE, '42S02', `Table '${database}.${name}' doesn't exist`);
export const moreThanOneRow = (): MysqlError => new MysqlError(1172, '42000', 'Result consisted of more than one row');
export const noSuchKey = (name: string, table: string): MysqlError =>
  new MysqlError(1176, '42000', `Key '${name}' doesn't exist in table '${table}'`);
export const differentColumnCounts = (): MysqlError =>
  new MysqlError(1222, '21000', 'The used SELECT statements have a different number of columns');

export const subqueryReturnsManyRows = (): MysqlError =>
  new MysqlError(1242, '21000', 'Subquery returns more than 1 row');
export const illegalReference = (name: string, reason: string): MysqlError =>
  new MysqlError(1247, '42S22', `Reference '${name}' not supported (${reason})`);
export const tableNameInUnionOrder = (name: string): MysqlError =>
  new MysqlError(1250, '42000', `Table '${name}' from one of the SELECTs cannot be used in global ORDER clause`);
export const noData = (): MysqlError =>
  new MysqlError(1329, '02000', 'No data - zero rows fetched, selected, or processed');
export const undeclaredVariable = (name: string): MysqlError =>
  new MysqlError(1327, '42000', `Undeclared variable: ${name}`);
export const columnListMismatch = (): MysqlError =>
  general(
    1353,
    'In definition of view, derived table or common table expression, SELECT list and column names list have different column counts',
  );
export const invalidView = (database: string, name: string): MysqlError =>
  general(
    1356,
    `View '${database}.${name}' references invalid table(s) or column(s) or function(s) or definer/invoker of view lack rights to use them`,
  );
export const illegalNumber = (text: string): MysqlError =>
  new MysqlError(1367, '22007', `Illegal double '${text}' value found during parsing`);
export const recursiveView = (database: string, name: string): MysqlError =>
  general(1462, `\`${database}\`.\`${name}\` contains view recursion`);

export const wrongTemporalLiteral = (type: string, text: string): MysqlError =>
  general(1525, `Incorrect ${type} value: '${text}'`);
export const timeLimitExceeded = (): MysqlError =>
  general(3024, 'Query execution was interrupted, maximum statement execution time exceeded');
export const aggregateInUnionOrder = (position: number): MysqlError =>
  general(
    3028,
    `Expression #${position} of ORDER BY contains aggregate function and applies to a UNION, EXCEPT or INTERSECT`,
  );
export const aggregateInPlainOrder = (position: number): MysqlError =>
  general(
    3029,
    `Expression #${position} of ORDER BY contains aggregate function and applies to the result of a non-aggregated query`,
  );
export const orderNotInDistinct = (position: number, column: string): MysqlError =>
  general(
    3065,
    `Expression #${position} of ORDER BY clause is not in SELECT list, references column '${column}' which is not in SELECT list; this is incompatible with DISTINCT`,
  );
export const unresolvedLockTable = (name: string): MysqlError =>
  general(3568, `Unresolved table name \`${name}\` in locking clause.`);
export const tableLockedTwice = (name: string): MysqlError =>
  general(3569, `Table \`${name}\` appears in multiple locking clauses.`);
export const recursionNeedsUnion = (name: string): MysqlError =>
  general(3573, `Recursive Common Table Expression '${name}' should contain a UNION`);
export const recursionNeedsAnchor = (name: string): MysqlError =>
  general(
    3574,
    `Recursive Common Table Expression '${name}' should have one or more non-recursive query blocks followed by one or more recursive ones`,
  );
export const recursionWithAggregates = (name: string): MysqlError =>
  general(
    3575,
    `Recursive Common Table Expression '${name}' can contain neither aggregation nor window functions in recursive query block`,
  );
export const recursionOnInnerSide = (name: string): MysqlError =>
  general(
    3576,
    `In recursive query block of Recursive Common Table Expression '${name}', the recursive table must neither be in the right argument of a LEFT JOIN, nor be forced to be non-first with join order hints`,
  );
export const recursionReferencedTwice = (name: string): MysqlError =>
  general(
    3577,
    `In recursive query block of Recursive Common Table Expression '${name}', the recursive table must be referenced only once, and not in any subquery`,
  );
export const unknownWindow = (name: string): MysqlError => general(3579, `Window name '${name}' is not defined.`);
export const circularWindows = (): MysqlError =>
  general(3580, 'There is a circularity in the window dependency graph.');
export const inheritedWindowPartitions = (): MysqlError =>
  general(3581, 'A window which depends on another cannot define partitioning.');
export const inheritedWindowHasFrame = (name: string): MysqlError =>
  general(3582, `Window '${name}' has a frame definition, so cannot be referenced by another window.`);
export const windowOrderedTwice = (name: string, base: string): MysqlError =>
  general(3583, `Window '${name}' cannot inherit '${base}' since both contain an ORDER BY clause.`);
export const frameStartsAtEnd = (name: string): MysqlError =>
  general(3584, `Window '${name}': frame start cannot be UNBOUNDED FOLLOWING.`);
export const frameEndsAtStart = (name: string): MysqlError =>
  general(3585, `Window '${name}': frame end cannot be UNBOUNDED PRECEDING.`);
export const wrongFrameOffset = (name = '<unnamed window>'): MysqlError =>
  general(3586, `Window '${name}': frame start or end is negative, NULL or of non-integral type`);
export const rangeFrameOrder = (name: string): MysqlError =>
  general(
    3587,
    `Window '${name}' with RANGE N PRECEDING/FOLLOWING frame requires exactly one ORDER BY expression, of numeric or temporal type`,
  );
export const rangeFrameNeedsInterval = (name: string): MysqlError =>
  general(
    3588,
    `Window '${name}' with RANGE frame has ORDER BY expression of datetime type. Only INTERVAL bound value allowed.`,
  );
export const rangeFrameNeedsNumber = (name: string): MysqlError =>
  general(
    3589,
    `Window '${name}' with RANGE frame has ORDER BY expression of numeric type, INTERVAL bound value not allowed.`,
  );
export const frameBoundNotConstant = (name: string): MysqlError =>
  general(3590, `Window '${name}' has a non-constant frame bound.`);
export const duplicateWindow = (name: string): MysqlError => general(3591, `Window '${name}' is defined twice.`);
export const windowOrderByPosition = (name: string): MysqlError =>
  general(
    3592,
    `Window '${name}': ORDER BY or PARTITION BY uses legacy position indication which is not supported, use expression.`,
  );
export const misplacedWindowCall = (name: string): MysqlError =>
  general(3593, `You cannot use the window function '${name}' in this context.'`);
export const misplacedWindowAlias = (name: string): MysqlError =>
  general(3594, `You cannot use the alias '${name}' of an expression containing a window function in this context.'`);
export const intervalInRowsFrame = (name: string): MysqlError =>
  general(3596, `Window '${name}': INTERVAL can only be used with RANGE frames.`);
export const groupingArgumentNotKey = (position: number): MysqlError =>
  general(3602, `Argument #${position} of GROUPING function is not in GROUP BY`);
export const recursionTooDeep = (rounds: number): MysqlError =>
  general(
    3636,
    `Recursive query aborted after ${rounds} iterations. Try increasing @@cte_max_recursion_depth to a larger value.`,
  );
export const missingJsonTableValue = (column: string): MysqlError =>
  new MysqlError(3665, '22035', `Missing value for JSON_TABLE column '${column}'`);
export const nonScalarJsonTableValue = (column: string): MysqlError =>
  new MysqlError(3666, '2203F', `Can't store an array or an object in the scalar column '${column}' of JSON_TABLE`);
export const emptyValuesRow = (): MysqlError =>
  general(
    3942,
    'Each row of a VALUES clause must have at least one column, unless when used as source in an INSERT statement.',
  );
export const leadingSpacesRemoved = (name: string): MysqlError =>
  new MysqlError(1466, 'HY000', `Leading spaces are removed from name '${name}'`);
export const nameBecameEmpty = (name: string): MysqlError =>
  new MysqlError(1474, 'HY000', `Name '${name}' has become ''`);
