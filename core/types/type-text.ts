/** Types as MySQL 8.0 spells them in SHOW CREATE TABLE and the catalog. */
import { FLOATING_SCALE, type SqlType } from './sql-type.ts';
import { isBinaryString, isTemporal } from './types.ts';

const BINARY_NAMES = new Map([
  ['char', 'binary'],
  ['varchar', 'varbinary'],
  ['tinytext', 'tinyblob'],
  ['text', 'blob'],
  ['mediumtext', 'mediumblob'],
  ['longtext', 'longblob'],
]);

const MEMBER_ESCAPES = new Map([
  ["'", "''"],
  ['\\', '\\\\'],
  ['\n', '\\n'],
  ['\r', '\\r'],
  ['\0', '\\0'],
]);

const quoteMember = (member: string): string =>
  `'${member.replace(/['\\\n\r\0]/g, (found) => MEMBER_ESCAPES.get(found) ?? found)}'`;

/** The bare name, as in the DATA_TYPE column. */
export function typeName(type: SqlType): string {
  if (type.kind === 'null') return 'binary';
  return (isBinaryString(type) ? BINARY_NAMES.get(type.name) : undefined) ?? type.name;
}

function parameters(type: SqlType): string | number | null {
  const { kind, name, length, scale } = type;
  if (kind === 'integer')
    return type.zerofill || (name === 'tinyint' && length === 1 && !type.unsigned) ? length : null;
  if (kind === 'decimal' || (kind === 'double' && scale < FLOATING_SCALE)) return `${length},${scale}`;
  if (kind === 'enum' || kind === 'set') return type.members.map(quoteMember).join(',');
  if (isTemporal(type)) return scale > 0 ? scale : null;
  return name === 'char' || name === 'varchar' || name === 'bit' || name === 'null' ? length : null;
}

/** Without the character set. Integers show a display width only where it means something: ZEROFILL and TINYINT(1). */
export function typeText(type: SqlType): string {
  const inner = parameters(type);
  const text = inner === null ? typeName(type) : `${typeName(type)}(${inner})`;
  if (type.kind === 'year' || type.kind === 'bit') return text;
  return `${text}${type.unsigned ? ' unsigned' : ''}${type.zerofill ? ' zerofill' : ''}`;
}
