/** How ROW_FORMAT, KEY_BLOCK_SIZE and TABLESPACE bear on each other. */
import { present } from '../../../core/assert.ts';
import { illegalTableOption, optionNotInEngine } from '../../../core/errors/schema.ts';
import { noSuchTablespace } from '../../../core/errors/storage.ts';
import type { RowFormat } from '../../../engine/schema.ts';
import type { Session } from '../../session/session.ts';
import type { TableDraft } from './draft.ts';

export const ROW_FORMATS: readonly RowFormat[] = ['DYNAMIC', 'COMPACT', 'REDUNDANT', 'COMPRESSED'];
const KEY_BLOCK_SIZES = ['1', '2', '4', '8', '16'];
const OWN_TABLESPACE = 'innodb_file_per_table';

/** The format that the table asks for, or else the server's. It drops, or refuses, the options that cannot be met. */
export function rowFormatOf(draft: TableDraft, session: Session): RowFormat {
  const { options } = draft;
  const refuse = (name: string): void => {
    session.warnOnly(illegalTableOption(`${name}=${options.get(name)}`));
    if (session.variables.innodb_strict_mode) throw optionNotInEngine(draft.name);
    options.delete(name);
  };
  const ownsFile = hasOwnFile(draft, session);
  if (options.get('ROW_FORMAT') === 'COMPRESSED' && !ownsFile) refuse('ROW_FORMAT');
  const blockSize = options.get('KEY_BLOCK_SIZE');
  const mayCompress = ownsFile && (options.get('ROW_FORMAT') ?? 'COMPRESSED') === 'COMPRESSED';
  if (blockSize !== undefined && !(mayCompress && KEY_BLOCK_SIZES.includes(blockSize))) refuse('KEY_BLOCK_SIZE');

  const implied = options.has('KEY_BLOCK_SIZE')
    ? 'COMPRESSED'
    : session.instance.globals.innodb_default_row_format.toUpperCase();
  const name = options.get('ROW_FORMAT') ?? implied;
  return present(
    ROW_FORMATS.find((format) => format === name),
    'the row format',
  );
}

function hasOwnFile({ options, temporary }: TableDraft, { instance }: Session): boolean {
  const tablespace = options.get('TABLESPACE');
  if (temporary) {
    if (tablespace !== undefined && tablespace !== 'innodb_temporary')
      throw illegalTableOption(`TABLESPACE=${tablespace}`);
    return false;
  }
  if (tablespace === undefined) return instance.globals.innodb_file_per_table;
  const isBuiltIn = tablespace === OWN_TABLESPACE || tablespace === 'innodb_system';
  if (!isBuiltIn && instance.engine.dictionary.tablespace(tablespace) === undefined) throw noSuchTablespace(tablespace);
  return tablespace === OWN_TABLESPACE;
}
