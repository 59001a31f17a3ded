/** Faults in date and time functions. */
import { MysqlError } from './mysql-error.ts';

export const temporalOverflow = (type: 'datetime' | 'time'): MysqlError =>
  new MysqlError(1441, '22008', `Datetime function: ${type} field overflow`);
