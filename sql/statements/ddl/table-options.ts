/** The options that follow a table's columns. */

import { notSupported } from '../../../core/errors/mysql-error.ts';
import {
  engineSubstituted,
  illegalTableOption,
  tableCommentTooLong,
  unknownEngine,
} from '../../../core/errors/schema.ts';
import { toInteger } from '../../../core/integer.ts';
import type { Collation } from '../../../core/text/collation.ts';
import type { TableOptions } from '../../parser/ast/ddl.ts';
import type { Session } from '../../session/session.ts';
import { chooseCollation } from './column-type.ts';
import type { TableDraft } from './draft.ts';
import { fitComment } from './names.ts';
import { ROW_FORMATS } from './row-format.ts';

const MAX_COMMENT_LENGTH = 2048;

/** Tables that ask for these become InnoDB, so that old dumps load. */
const SUBSTITUTED_ENGINES = new Set(['MYISAM', 'MEMORY', 'HEAP', 'ARIA']);
/** These engines mean something that an InnoDB table cannot stand in for. */
const OTHER_ENGINES = new Set(['ARCHIVE', 'BLACKHOLE', 'CSV', 'FEDERATED', 'MERGE', 'MRG_MYISAM', 'NDB', 'NDBCLUSTER']);

type Option = (draft: TableDraft, value: string, session: Session, name: string) => void;

function engine(draft: TableDraft, value: string, session: Session): void {
  const name = value.toUpperCase();
  if (name === 'INNODB') return;
  if (OTHER_ENGINES.has(name)) throw notSupported(`ENGINE=${value}`);
  if (!SUBSTITUTED_ENGINES.has(name)) {
    if (session.sqlMode.noEngineSubstitution) throw unknownEngine(value);
    session.warnOnly(unknownEngine(value));
  }
  session.warnOnly(engineSubstituted(draft.name));
}

function rowFormat(draft: TableDraft, value: string, session: Session, name: string): void {
  draft.options.delete(name);
  if (ROW_FORMATS.some((format) => format === value)) draft.options.set(name, value);
  else if (value !== 'DEFAULT') session.warnOnly(illegalTableOption(`ROW_FORMAT=${value}`));
}

/** Kept as written, for SHOW CREATE TABLE, until it is set to a value that means its absence. */
const kept =
  (...absent: string[]): Option =>
  (draft, value, _session, name): void => {
    if (value === 'DEFAULT' || absent.includes(value)) draft.options.delete(name);
    else draft.options.set(name, value);
  };

/** Only a value that asks for nothing is accepted. */
const off =
  (...values: string[]): Option =>
  (_draft, value, _session, name): void => {
    if (!['DEFAULT', '', ...values].includes(value.toUpperCase())) throw notSupported(`${name}=${value}`);
  };

const OPTIONS = new Map<string, Option>([
  ['ENGINE', engine],
  ['ROW_FORMAT', rowFormat],
  [
    'AUTO_INCREMENT',
    (draft, value) => {
      draft.autoIncrement = toInteger(BigInt(value) || 1n);
    },
  ],
  [
    'COMMENT',
    (draft, value, session) => {
      draft.comment = fitComment(value, MAX_COMMENT_LENGTH, (limit) => tableCommentTooLong(draft.name, limit), session);
    },
  ],
  ['STATS_PERSISTENT', kept()],
  ['STATS_AUTO_RECALC', kept()],
  ['STATS_SAMPLE_PAGES', kept()],
  // MySQL keeps these for InnoDB tables too, where they tune nothing.
  ['MIN_ROWS', kept('0')],
  ['MAX_ROWS', kept('0')],
  ['AVG_ROW_LENGTH', kept('0')],
  ['PACK_KEYS', kept()],
  ['CHECKSUM', kept('0')],
  ['DELAY_KEY_WRITE', kept('0')],
  // MariaDB writes these for the Aria tables that become InnoDB here.
  ['PAGE_CHECKSUM', off('0', '1')],
  ['TRANSACTIONAL', off('0', '1')],
  ['KEY_BLOCK_SIZE', kept('0')],
  ['TABLESPACE', kept()],
  ['ENCRYPTION', off('N')],
  ['COMPRESSION', off('NONE')],
  ['AUTOEXTEND_SIZE', off('0')],
  ['INSERT_METHOD', off('NO')],
]);

/** `databaseCollation` is what CHARSET=DEFAULT means. */
export function applyTableOptions(
  draft: TableDraft,
  options: TableOptions,
  databaseCollation: Collation,
  session: Session,
): void {
  const given = new Map(options);
  const charset = given.get('CHARSET') ?? null;
  const collation = given.get('COLLATE') ?? 'DEFAULT';
  if (charset === 'DEFAULT') draft.collation = databaseCollation;
  draft.collation = chooseCollation(
    charset === 'DEFAULT' ? null : charset,
    collation === 'DEFAULT' ? null : collation,
    draft.collation,
    session,
  );
  for (const [name, value] of given) {
    if (name !== 'CHARSET' && name !== 'COLLATE') (OPTIONS.get(name) ?? off())(draft, value, session, name);
  }
}
