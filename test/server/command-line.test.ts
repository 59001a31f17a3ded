import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readCommandLine } from '../../server/program/command-line.ts';
import { temporaryDirectory } from './harness.ts';

const flagsOf = (...args: string[]) => Object.fromEntries(readCommandLine(args).flags);

function optionFile(contents: string | Buffer): string {
  const path = join(temporaryDirectory(), 'my.cnf');
  writeFileSync(path, contents);
  return path;
}

test('flags are spelled as mysqld takes them', () => {
  expect(
    flagsOf(
      '--max-connections=5',
      '--wait_timeout',
      '7',
      '-P',
      '3307',
      '--skip-autocommit',
      '--read-only',
      '--skip-networking',
    ),
  ).toEqual({
    max_connections: '5',
    wait_timeout: '7',
    port: '3307',
    autocommit: 'OFF',
    read_only: 'ON',
    skip_networking: 'ON',
  });
  expect(flagsOf('-P3307')).toEqual({ port: '3307' });
  expect(flagsOf('--log-bin=changes')).toEqual({ log_bin: 'ON', log_bin_basename: 'changes' });
  expect(flagsOf('--disable-log-bin')).toEqual({ log_bin: 'OFF' });
});

test.each([
  [['--prot=1'], 'Unknown flag --prot: --help lists them'],
  [['--port'], '--port needs a value'],
  [['--memory', 'data'], "Unexpected argument 'data'"],
  [['--defaults-file=missing.cnf'], 'Cannot read the options in missing.cnf'],
])('%j is refused', (args, message) => {
  expect(() => readCommandLine(args)).toThrow(message);
});

const SAVED = [
  '\ufeff# A comment',
  '[client]',
  'password = not ours',
  '[mysqld]  # the server',
  '; another comment',
  '  max-connections = 10   # why ten',
  'wait_timeout=5',
  'init_connect = SET @a = 1; SET @b = 2',
  'datadir = "C:\\data #1"  # quoted',
  "sql-mode = ''",
  'skip-log-bin',
  'loose-unheard-of = 1',
].join('\r\n');

test.each([
  ['UTF-8', Buffer.from(SAVED)],
  ['UTF-16', Buffer.from(SAVED, 'utf16le')],
])('my.cnf is read as Windows saves it in %s, and flags override it', (_, contents) => {
  const path = optionFile(contents);
  const { flags, warnings } = readCommandLine(['--wait-timeout=6', `--defaults-file=${path}`]);
  expect(Object.fromEntries(flags)).toEqual({
    max_connections: '10',
    wait_timeout: '6',
    init_connect: 'SET @a = 1; SET @b = 2',
    datadir: 'C:\\data #1',
    sql_mode: '',
    log_bin: 'OFF',
  });
  expect(warnings).toEqual([`${path}, line 12: unknown option loose-unheard-of is ignored`]);
});

test('my.cnf includes other files', () => {
  const path = optionFile('[mysqld]\nport = 1\n!includedir conf.d\n');
  mkdirSync(join(path, '../conf.d'));
  writeFileSync(join(path, '../conf.d/late.cnf'), '[server]\nport = 2\n');
  expect(flagsOf('--defaults-file', path)).toEqual({ port: '2' });
});

test.each([
  ['port = 1', 'line 1: an option comes before any group'],
  ['[mysqld]\n\nprot = 1', 'line 3: unknown option prot'],
  ['[mysqld]\nport 1', 'line 2: expected "name" or "name = value"'],
  ['!include my.cnf', 'is included more than 10 deep'],
])('my.cnf with %j is refused', (contents, message) => {
  expect(() => flagsOf('--defaults-file', optionFile(contents))).toThrow(message);
});
