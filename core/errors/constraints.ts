/** Errors in the definition of an index, a foreign key or a check. */
import { MysqlError } from './mysql-error.ts';

export const duplicateKeyName = (name: string): MysqlError =>
  new MysqlError(1061, '42000', `Duplicate key name '${name}'`);

export const multiplePrimaryKeys = (): MysqlError => new MysqlError(1068, '42000', 'Multiple primary key defined');

export const tooManyKeys = (limit: number): MysqlError =>
  new MysqlError(1069, '42000', `Too many keys specified; max ${limit} keys allowed`);

export const tooManyKeyParts = (limit: number): MysqlError =>
  new MysqlError(1070, '42000', `Too many key parts specified; max ${limit} parts allowed`);

export const keyTooLong = (limit: number): MysqlError =>
  new MysqlError(1071, '42000', `Specified key was too long; max key length is ${limit} bytes`);

export const unknownKeyColumn = (name: string): MysqlError =>
  new MysqlError(1072, '42000', `Key column '${name}' doesn't exist in table`);

export const wrongPrefixKey = (): MysqlError =>
  new MysqlError(
    1089,
    'HY000',
    "Incorrect prefix key; the used key part isn't a string, the used length is longer than the key part, or the storage engine doesn't support unique prefix keys",
  );

export const cannotIndexColumn = (name: string): MysqlError =>
  new MysqlError(1167, '42000', `The used storage engine can't index column '${name}'`);

export const blobKeyWithoutLength = (name: string): MysqlError =>
  new MysqlError(1170, '42000', `BLOB/TEXT column '${name}' used in key specification without a key length`);

export const nullablePrimaryKey = (): MysqlError =>
  new MysqlError(
    1171,
    '42000',
    'All parts of a PRIMARY KEY must be NOT NULL; if you need NULL in a key, use UNIQUE instead',
  );

export const cannotAddForeignKey = (): MysqlError => new MysqlError(1215, 'HY000', 'Cannot add foreign key constraint');

export const foreignKeyMismatch = (name: string): MysqlError =>
  new MysqlError(
    1239,
    '42000',
    `Incorrect foreign key definition for '${name}': Key reference and table reference don't match`,
  );

export const wrongIndexName = (name: string): MysqlError =>
  new MysqlError(1280, '42000', `Incorrect index name '${name}'`);

export const zeroLengthKeyPart = (name: string): MysqlError =>
  new MysqlError(1391, 'HY000', `Key part '${name}' length cannot be 0`);

export const indexNeededByForeignKey = (name: string): MysqlError =>
  new MysqlError(1553, 'HY000', `Cannot drop index '${name}': needed in a foreign key constraint`);

export const indexCommentTooLong = (name: string, limit: number): MysqlError =>
  new MysqlError(1688, 'HY000', `Comment for index '${name}' is too long (max = ${limit})`);

export const truncateReferencedTable = (constraint: string): MysqlError =>
  new MysqlError(1701, '42000', `Cannot truncate a table referenced in a foreign key constraint (${constraint})`);

export const parentIndexMissing = (name: string, parent: string): MysqlError =>
  new MysqlError(
    1822,
    'HY000',
    `Failed to add the foreign key constraint. Missing index for constraint '${name}' in the referenced table '${parent}'`,
  );

export const parentTableMissing = (name: string): MysqlError =>
  new MysqlError(1824, 'HY000', `Failed to open the referenced table '${name}'`);

export const duplicateForeignKeyName = (name: string): MysqlError =>
  new MysqlError(1826, 'HY000', `Duplicate foreign key constraint name '${name}'`);

export const columnNeededByForeignKey = (column: string, name: string): MysqlError =>
  new MysqlError(1828, 'HY000', `Cannot drop column '${column}': needed in a foreign key constraint '${name}'`);

export const columnNeededByChild = (column: string, name: string, child: string): MysqlError =>
  new MysqlError(
    1829,
    'HY000',
    `Cannot drop column '${column}': needed in a foreign key constraint '${name}' of table '${child}'`,
  );

export const setNullOnNotNull = (column: string, name: string): MysqlError =>
  new MysqlError(
    1830,
    'HY000',
    `Column '${column}' cannot be NOT NULL: needed in a foreign key constraint '${name}' SET NULL`,
  );

export const duplicateIndex = (name: string, database: string, table: string): MysqlError =>
  new MysqlError(
    1831,
    'HY000',
    `Duplicate index '${name}' defined on the table '${database}.${table}'. This is deprecated and will be disallowed in a future release.`,
  );

export const actionOnGeneratedColumn = (clause: string): MysqlError =>
  new MysqlError(3104, 'HY000', `Cannot define foreign key with ${clause} clause on a generated column.`);

export const jsonInKey = (name: string): MysqlError =>
  new MysqlError(
    3152,
    '42000',
    `JSON column '${name}' supports indexing only via generated columns on a specified JSON path.`,
  );

export const hashIndexSubstituted = (): MysqlError =>
  new MysqlError(
    3502,
    'HY000',
    'This storage engine does not support the HASH index algorithm, storage engine default was used instead.',
  );

export const invisiblePrimaryKey = (): MysqlError =>
  new MysqlError(3522, 'HY000', 'A primary key index cannot be invisible');

export const dropReferencedTable = (table: string, name: string, child: string): MysqlError =>
  new MysqlError(
    3730,
    'HY000',
    `Cannot drop table '${table}' referenced by a foreign key constraint '${name}' on table '${child}'.`,
  );

export const virtualColumnInForeignKey = (name: string, column: string): MysqlError =>
  new MysqlError(3733, 'HY000', `Foreign key '${name}' uses virtual column '${column}' which is not supported.`);

export const parentColumnMissing = (column: string, name: string, parent: string): MysqlError =>
  new MysqlError(
    3734,
    'HY000',
    `Failed to add the foreign key constraint. Missing column '${column}' for constraint '${name}' in the referenced table '${parent}'`,
  );

export const functionalIndexOnJson = (): MysqlError =>
  new MysqlError(
    3753,
    'HY000',
    'Cannot create a functional index on a function that returns a JSON or GEOMETRY value.',
  );

export const functionalIndexOnAutoIncrement = (name: string): MysqlError =>
  new MysqlError(3754, 'HY000', `Functional index '${name}' cannot refer to an auto-increment column.`);

export const functionalPrimaryKey = (): MysqlError =>
  new MysqlError(3756, 'HY000', 'The primary key cannot be a functional index');

export const functionalIndexOnBlob = (): MysqlError =>
  new MysqlError(
    3757,
    'HY000',
    'Cannot create a functional index on an expression that returns a BLOB or TEXT. Please consider using CAST.',
  );

export const functionalIndexFunctionNotAllowed = (name: string): MysqlError =>
  new MysqlError(3758, 'HY000', `Expression of functional index '${name}' contains a disallowed function.`);

export const functionalIndexOnColumn = (): MysqlError =>
  new MysqlError(3762, 'HY000', 'Functional index on a column is not allowed. Consider using a regular index instead.');

export const incompatibleForeignKey = (column: string, parentColumn: string, name: string): MysqlError =>
  new MysqlError(
    3780,
    'HY000',
    `Referencing column '${column}' and referenced column '${parentColumn}' in foreign key constraint '${name}' are incompatible.`,
  );

export const checkNotBoolean = (name: string): MysqlError =>
  new MysqlError(3812, 'HY000', `An expression of non-boolean type specified to a check constraint '${name}'.`);

export const checkRefersToOtherColumn = (name: string): MysqlError =>
  new MysqlError(3813, 'HY000', `Column check constraint '${name}' references other column.`);

export const checkNamedFunctionNotAllowed = (name: string, call: string): MysqlError =>
  new MysqlError(3814, 'HY000', `An expression of a check constraint '${name}' contains disallowed function: ${call}.`);

export const checkFunctionNotAllowed = (name: string): MysqlError =>
  new MysqlError(3815, 'HY000', `An expression of a check constraint '${name}' contains disallowed function.`);

export const checkHasVariable = (name: string): MysqlError =>
  new MysqlError(
    3816,
    'HY000',
    `An expression of a check constraint '${name}' cannot refer to a user or system variable.`,
  );

export const checkRefersToAutoIncrement = (name: string): MysqlError =>
  new MysqlError(3818, 'HY000', `Check constraint '${name}' cannot refer to an auto-increment column.`);

export const checkRefersToUnknownColumn = (name: string, column: string): MysqlError =>
  new MysqlError(3820, 'HY000', `Check constraint '${name}' refers to non-existing column '${column}'.`);

export const unknownCheck = (name: string): MysqlError =>
  new MysqlError(3821, 'HY000', `Check constraint '${name}' is not found in the table.`);

export const duplicateCheckName = (name: string): MysqlError =>
  new MysqlError(3822, 'HY000', `Duplicate check constraint name '${name}'.`);

export const checkOnCascadedColumn = (column: string, name: string, foreignKey: string): MysqlError =>
  new MysqlError(
    3823,
    'HY000',
    `Column '${column}' cannot be used in a check constraint '${name}': needed in a foreign key constraint '${foreignKey}' referential action.`,
  );

export const functionalIndexDependsOnColumn = (name: string): MysqlError =>
  new MysqlError(3837, 'HY000', `Column '${name}' has a functional index dependency and cannot be dropped or renamed.`);

export const ambiguousConstraint = (name: string): MysqlError =>
  new MysqlError(
    3939,
    'HY000',
    `Table has multiple constraints with the name '${name}'. Use constraint specific 'DROP' clause.`,
  );

export const unknownConstraint = (name: string): MysqlError =>
  new MysqlError(3940, 'HY000', `Constraint '${name}' does not exist.`);

export const checkDependsOnColumn = (name: string, column: string): MysqlError =>
  new MysqlError(
    3959,
    'HY000',
    `Check constraint '${name}' uses column '${column}', hence column cannot be dropped or renamed.`,
  );
