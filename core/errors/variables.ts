import { MysqlError } from './mysql-error.ts';

export const unknownVariable = (name: string): MysqlError =>
  new MysqlError(1193, 'HY000', `Unknown system variable '${name}'`);

export const sessionOnlyVariable = (name: string): MysqlError =>
  new MysqlError(1228, 'HY000', `Variable '${name}' is a SESSION variable and can't be used with SET GLOBAL`);

export const globalOnlyVariable = (name: string): MysqlError =>
  new MysqlError(1229, 'HY000', `Variable '${name}' is a GLOBAL variable and should be set with SET GLOBAL`);

export const wrongValueForVariable = (name: string, value: string): MysqlError =>
  new MysqlError(1231, '42000', `Variable '${name}' can't be set to the value of '${value}'`);

export const wrongTypeForVariable = (name: string): MysqlError =>
  new MysqlError(1232, '42000', `Incorrect argument type to variable '${name}'`);

export const wrongKindOfVariable = (name: string, kind: string): MysqlError =>
  new MysqlError(1238, 'HY000', `Variable '${name}' is a ${kind} variable`);

export const variableOutOfRange = (name: string, value: string): MysqlError =>
  new MysqlError(1292, '22007', `Truncated incorrect ${name} value: '${value}'`);

export const readOnlyInSession = (name: string): MysqlError =>
  new MysqlError(1621, 'HY000', `SESSION variable '${name}' is read-only. Use SET GLOBAL to assign the value`);

export const variableNotPersisted = (name: string): MysqlError =>
  new MysqlError(3615, 'HY000', `Variable ${name} does not exist in persisted config file`);

export const unknownTimeZone = (name: string): MysqlError =>
  new MysqlError(1298, 'HY000', `Unknown or incorrect time zone: '${name}'`);

export const wrongDefaultCollation = (name: string): MysqlError =>
  new MysqlError(3721, 'HY000', `Invalid default collation ${name}: utf8mb4_0900_ai_ci or utf8mb4_general_ci expected`);
