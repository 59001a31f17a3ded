/** Which changes of definition leave the stored bytes meaning the same. */
import type { ColumnDefinition, TableDefinition } from '../schema.ts';
import { type IndexShape, indexShapes } from '../table/index-shape.ts';

const STORAGE_OPTIONS = ['KEY_BLOCK_SIZE', 'TABLESPACE'];

export const optionOf = (definition: TableDefinition, name: string): string | undefined =>
  definition.options.find(([option]) => option === name)?.[1];

export const keyBlockSizeOf = (definition: TableDefinition): number =>
  Number(optionOf(definition, 'KEY_BLOCK_SIZE') ?? 0);

function keepsValues(before: ColumnDefinition, after: ColumnDefinition): boolean {
  const [from, to] = [before.type, after.type];
  if (from.name !== to.name || from.unsigned !== to.unsigned || from.scale !== to.scale) return false;
  if (from.collation !== to.collation || before.nullable !== after.nullable) return false;
  if (from.kind === 'enum' || from.kind === 'set') return from.members.every((member, at) => to.members[at] === member);
  if (from.name === 'varchar') return to.length >= from.length;
  return from.kind === 'integer' || from.length === to.length;
}

/** Empty unless it is a FULLTEXT index. */
const wordsHeldBy = ({ definition }: IndexShape): string =>
  definition?.words === undefined ? '' : JSON.stringify([definition.parts, definition.words]);

/** Whether a record may spend two bytes on the field's length. */
const hasLongLength = (maxSize: number): boolean => maxSize > 255;

export function hasSameRecords(before: IndexShape, after: IndexShape): boolean {
  if (wordsHeldBy(before) !== wordsHeldBy(after)) return false;
  if (before.clustered !== after.clustered || before.unique !== after.unique) return false;
  if (before.declaredPartCount !== after.declaredPartCount || before.fields.length !== after.fields.length)
    return false;
  return before.fields.every(({ column, prefixLength, layout }, at) => {
    const other = after.fields[at];
    return (
      column === other.column &&
      prefixLength === other.prefixLength &&
      layout.descending === other.layout.descending &&
      layout.fixedSize === other.layout.fixedSize &&
      hasLongLength(layout.maxSize) === hasLongLength(other.layout.maxSize)
    );
  });
}

export function keepsRows(before: TableDefinition, after: TableDefinition): boolean {
  return (
    before.rowFormat === after.rowFormat &&
    STORAGE_OPTIONS.every((name) => optionOf(before, name) === optionOf(after, name)) &&
    before.columns.length === after.columns.length &&
    before.columns.every((column, at) => keepsValues(column, after.columns[at])) &&
    hasSameRecords(indexShapes(before)[0], indexShapes(after)[0])
  );
}
