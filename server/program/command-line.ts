/** Reads flags as mysqld does. Every global variable is a flag, with dashes or underscores. */
import { parseArgs } from 'node:util';
import { findVariable, livesIn, VARIABLES, type Variable } from '../../sql/system/variables/variables.ts';
import { StartupError } from '../startup-error.ts';
import { type Option, readOptionFile } from './option-file.ts';

export interface CommandLine {
  readonly action: 'serve' | 'help' | 'version';
  readonly memory: boolean;
  readonly flags: Map<string, string>;
  /** About `loose-` options that are unknown. */
  readonly warnings: readonly string[];
}

/** The program's own flags, which are not variables. */
const PROGRAM_FLAGS = new Map<string, { readonly argument: string; readonly help: string }>([
  ['help', { argument: '', help: 'Prints this.' }],
  ['version', { argument: '', help: 'Prints the version.' }],
  ['memory', { argument: '', help: 'Keeps the data in memory, and loses it at exit.' }],
  ['defaults_file', { argument: '=FILE', help: 'Reads the [mysqld] group of a my.cnf. Flags override it.' }],
  ['no_defaults', { argument: '', help: 'Reads no option file, which is the default.' }],
]);

const SHORT_FLAGS = new Map([
  ['?', 'help'],
  ['h', 'help'],
  ['V', 'version'],
  ['P', 'port'],
]);
/** Without this, `-P3307` would be five flags. */
const JOINED_VALUES = { P: { type: 'string' } } as const;

/** Those that a newcomer needs, which the help lists first. */
const EVERYDAY_FLAGS = ['datadir', 'port', 'socket', 'bind_address', 'http_port', 'init_file'];
const SWITCH_PREFIX = /^(skip|disable|enable)_(.+)$/;
const TRUTH = /^(?:on|off|true|false|0|1)$/i;
const OFF = /^(?:off|false|0)$/i;
const FLAG_COLUMN_WIDTH = 44;

const underscored = (name: string): string => name.replaceAll('-', '_');
const dashed = (name: string): string => name.replaceAll('_', '-');
const isFlag = (variable: Variable): boolean => livesIn(variable, 'global') && !variable.fact;

function findFlag(name: string): Variable | undefined {
  const variable = findVariable(name === 'default_time_zone' ? 'time_zone' : name);
  return variable !== undefined && isFlag(variable) ? variable : undefined;
}

export function readCommandLine(args: readonly string[]): CommandLine {
  const given = optionsIn(args);
  const named = (wanted: string): Option[] => given.filter(({ name }) => underscored(name) === wanted);
  const files = named('defaults_file').flatMap((option) => readOptionFile(requireValue(option)));
  const flags = new Map<string, string>();
  const warnings: string[] = [];
  for (const option of [...files, ...given.filter(({ name }) => !PROGRAM_FLAGS.has(underscored(name)))]) {
    const name = underscored(option.name).replace(/^loose_/, '');
    if (applyOption(flags, name, option)) continue;
    const unknown =
      option.origin === '' ? `Unknown flag --${option.name}` : `${option.origin}: unknown option ${option.name}`;
    if (name === underscored(option.name)) throw new StartupError(`${unknown}: --help lists them`);
    warnings.push(`${unknown} is ignored`);
  }
  const action = (['help', 'version'] as const).find((each) => named(each).length > 0) ?? 'serve';
  const memory = named('memory').some(({ value }) => !OFF.test(value ?? ''));
  return { action, memory, flags, warnings };
}

/** A value follows its flag after `=`, or as the next argument. */
function optionsIn(args: readonly string[]): Option[] {
  const options: Option[] = [];
  const { tokens } = parseArgs({ args: [...args], options: JOINED_VALUES, strict: false, tokens: true });
  for (const token of tokens) {
    const last = options.at(-1);
    if (token.kind === 'option') {
      options.push({ name: SHORT_FLAGS.get(token.name) ?? token.name, value: token.value ?? null, origin: '' });
    } else if (token.kind === 'positional') {
      if (last === undefined || last.value !== null || PROGRAM_FLAGS.get(underscored(last.name))?.argument === '') {
        throw new StartupError(`Unexpected argument '${token.value}': --help lists the flags`);
      }
      options[options.length - 1] = { ...last, value: token.value };
    }
  }
  return options;
}

/** False if there is no such option. */
function applyOption(flags: Map<string, string>, name: string, option: Option): boolean {
  const variable = findFlag(name);
  if (variable?.name === 'log_bin' && option.value !== null && !TRUTH.test(option.value)) {
    flags.set('log_bin', 'ON').set('log_bin_basename', option.value);
  } else if (variable !== undefined) {
    flags.set(variable.name, variable.domain.kind === 'boolean' ? (option.value ?? 'ON') : requireValue(option));
  } else {
    const [, prefix, rest = ''] = SWITCH_PREFIX.exec(name) ?? [];
    const switched = findFlag(rest);
    if (switched?.domain.kind !== 'boolean') return false;
    const turnedOn = (prefix === 'enable') !== OFF.test(option.value ?? '');
    flags.set(switched.name, turnedOn ? 'ON' : 'OFF');
  }
  return true;
}

function requireValue({ name, value, origin }: Option): string {
  if (value === null) throw new StartupError(`${origin === '' ? '--' : `${origin}: `}${name} needs a value`);
  return value;
}

export function helpText(): string {
  const line = (flag: string, help: string): string => `${`  --${flag} `.padEnd(FLAG_COLUMN_WIDTH)}${help}`;
  const lineFor = ({ name, default: initial, help }: Variable): string =>
    line(`${dashed(name)}=${initial ?? ''}`, help);
  const flags = VARIABLES.filter(isFlag);
  return [
    'Usage: infimum [flags]',
    '       infimum inspect FILE [--page N]    Describes an .ibd or redo file, with no server.',
    '       infimum backup DIRECTORY [flags]',
    '',
    'A MySQL-compatible database server.',
    '',
    ...EVERYDAY_FLAGS.flatMap((name) => flags.filter((flag) => flag.name === name)).map(lineFor),
    ...[...PROGRAM_FLAGS].map(([name, { argument, help }]) => line(dashed(name) + argument, help)),
    '',
    'The first start reads MYSQL_ROOT_PASSWORD, MYSQL_DATABASE, MYSQL_USER and MYSQL_PASSWORD.',
    '',
    'The other variables, with their defaults. Sizes take K, M and G; --skip-NAME turns a switch off.',
    '',
    ...flags.filter(({ name }) => !EVERYDAY_FLAGS.includes(name)).map(lineFor),
  ].join('\n');
}
