/** Faults in the arguments of JSON functions. */
import { MysqlError } from './mysql-error.ts';

export const wrongJsonArgumentType = (argument: number, name: string): MysqlError =>
  new MysqlError(
    3146,
    '22032',
    `Invalid data type for JSON data in argument ${argument} to function ${name}; a JSON string or JSON type is required.`,
  );

export const incorrectArgumentType = (argument: number, name: string): MysqlError =>
  new MysqlError(3064, 'HY000', `Incorrect type for argument ${argument} in function ${name}.`);

export const wildcardNotAllowed = (): MysqlError =>
  new MysqlError(
    3149,
    '42000',
    'In this situation, path expressions may not contain the * and ** tokens or an array range.',
  );

export const rootPathNotAllowed = (): MysqlError =>
  new MysqlError(3153, '42000', "The path expression '$' is not allowed in this context.");

export const neitherOneNorAll = (name: string): MysqlError =>
  new MysqlError(3154, '42000', `The oneOrAll argument to ${name} may take these values: 'one' or 'all'.`);

export const notAnArrayCell = (): MysqlError =>
  new MysqlError(3165, '42000', 'A path expression is not a path to a cell in an array.');

export const jsonObjectRequired = (argument: number, name: string): MysqlError =>
  new MysqlError(
    3853,
    '22032',
    `Invalid JSON type in argument ${argument} to function ${name}; an object is required.`,
  );

export const noJsonValueFound = (name: string): MysqlError =>
  new MysqlError(3966, '22035', `No value was found by '${name}' on the specified path.`);

export const manyJsonValuesFound = (name: string): MysqlError =>
  new MysqlError(3967, '22034', `More than one value was found by '${name}' on the specified path.`);
