import type { DataType } from '../ast/data-type.ts';
import type { CastType } from '../ast/expression.ts';

function sizes(length: number | null, scale: number | null): string {
  if (length === null) return '';
  return scale === null ? `(${length})` : `(${length},${scale})`;
}

export function printCastType({ name, length, scale, charset, binaryCollation }: CastType): string {
  if (name === 'binary') return `char${sizes(length, null)} charset binary`;
  if (name === 'decimal') return `decimal(${length ?? 10},${scale ?? 0})`;
  return `${name}${sizes(length, scale)}${charset === null ? '' : ` charset ${charset}`}${binaryCollation ? ' binary' : ''}`;
}

/** `members` are those of an ENUM or SET, already printed. */
export function printDataType(type: DataType, members: readonly string[]): string {
  const words = [type.name + (members.length > 0 ? `(${members.join(',')})` : sizes(type.length, type.scale))];
  if (type.unsigned) words.push('unsigned');
  if (type.zerofill) words.push('zerofill');
  if (type.charset !== null) words.push(`character set ${type.charset}`);
  if (type.binaryCollation) words.push('binary');
  if (type.collation !== null) words.push(`collate ${type.collation}`);
  return words.join(' ');
}
