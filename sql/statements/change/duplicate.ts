import { duplicateEntry } from '../../../core/errors/changes.ts';
import type { MysqlError } from '../../../core/errors/mysql-error.ts';
import { textConverter } from '../../../core/types/convert.ts';
import { isBinaryString } from '../../../core/types/types.ts';
import type { Row } from '../../../core/value.ts';
import type { Index } from '../../../engine/handler.ts';
import type { TableDefinition } from '../../../engine/schema.ts';
import type { Session } from '../../session/session.ts';

const LONGEST_KEY_SHOWN = 192;

const escapeBytes = (bytes: string): string =>
  bytes.replace(/[^ -~]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`);

export function duplicateKeyError(definition: TableDefinition, index: Index, row: Row, session: Session): MysqlError {
  const parts = index.parts.slice(0, index.declaredPartCount).map(({ column, prefixLength }) => {
    const { type } = definition.columns[column];
    const value = row[column];
    const text = value === null ? 'NULL' : textConverter(type, session)(value);
    const shown = prefixLength > 0 ? [...text].slice(0, prefixLength).join('') : text;
    return isBinaryString(type) || type.kind === 'bit' ? escapeBytes(shown) : shown;
  });
  return duplicateEntry(parts.join('-').slice(0, LONGEST_KEY_SHOWN), `${definition.name}.${index.name}`);
}
