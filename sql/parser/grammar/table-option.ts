import type { TableOptions } from '../ast/ddl.ts';
import { type Reader, type Rule, rules } from '../reader.ts';
import { acceptCharsetKeyword, charsetName, rejectPartitioning } from './common.ts';

const name: Rule<string> = (reader) => reader.identifierOrString();
const string: Rule<string> = (reader) => reader.string();

function digits(reader: Reader): string {
  if (!reader.isType('integer')) throw reader.error();
  return reader.takeText();
}

const orDefault =
  (rule: Rule<string>): Rule<string> =>
  (reader) =>
    reader.accept('default') ? 'DEFAULT' : rule(reader);

const oneOf =
  (...words: string[]): Rule<string> =>
  (reader) =>
    reader.expectOneOf(...words).toUpperCase();

const VALUE_RULES = rules<string>({
  auto_increment: digits,
  autoextend_size: (reader) => reader.takeText(),
  avg_row_length: digits,
  charset: orDefault(charsetName),
  checksum: digits,
  collate: orDefault(charsetName),
  comment: string,
  compression: string,
  connection: string,
  'data directory': string,
  delay_key_write: digits,
  page_checksum: digits,
  transactional: digits,
  encryption: string,
  engine: name,
  engine_attribute: string,
  'index directory': string,
  insert_method: oneOf('no', 'first', 'last'),
  key_block_size: digits,
  max_rows: digits,
  min_rows: digits,
  pack_keys: orDefault(digits),
  password: string,
  row_format: oneOf('default', 'dynamic', 'fixed', 'compressed', 'redundant', 'compact'),
  stats_auto_recalc: orDefault(digits),
  stats_persistent: orDefault(digits),
  stats_sample_pages: orDefault(digits),
  storage: oneOf('disk', 'memory'),
  tablespace: name,
  union: (reader) => reader.parenthesized(() => reader.tableNames().map((table) => table.name)).join(),
});

function acceptOptionName(reader: Reader): string | null {
  if (reader.accept('default')) return acceptCharsetKeyword(reader) ? 'charset' : reader.expectOneOf('collate');
  if (acceptCharsetKeyword(reader)) return 'charset';
  if (reader.acceptAll('data', 'directory')) return 'data directory';
  if (reader.acceptAll('index', 'directory')) return 'index directory';
  return VALUE_RULES.has(reader.token) ? reader.take() : null;
}

/** `commas` says whether a comma may separate options; in ALTER TABLE it separates actions. */
export function parseTableOptions(reader: Reader, commas: boolean): TableOptions {
  const options: [string, string][] = [];
  for (;;) {
    const separated = commas && options.length > 0 && reader.accept(',');
    const option = acceptOptionName(reader);
    const rule = VALUE_RULES.get(option ?? '');
    if (option === null || rule === undefined) {
      if (separated) throw reader.error();
      rejectPartitioning(reader);
      return options;
    }
    reader.accept('=');
    options.push([option.toUpperCase(), rule(reader)]);
  }
}
