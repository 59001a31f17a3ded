/** The kinds of value that a variable can hold: how each is read from a SET or a flag, and how it is shown. */
import { type MysqlError, notSupported } from '../../../core/errors/mysql-error.ts';
import { variableOutOfRange, wrongTypeForVariable, wrongValueForVariable } from '../../../core/errors/variables.ts';
import { toInteger, UINT64_MAX } from '../../../core/integer.ts';
import type { Integer } from '../../../core/value.ts';

/** What a SET gives: NULL, a string or keyword, an integer, or a number with a fraction. */
export type Setting = null | string | bigint | number;

export interface Assignment<T> {
  readonly name: string;
  /** The value being replaced, when there is one. */
  readonly current: T | undefined;
  warn(warning: MysqlError): void;
}

export interface Domain<T> {
  /** The type of `@@name`. A boolean reads as 0 or 1, and shows as OFF or ON. */
  readonly kind: 'boolean' | 'integer' | 'double' | 'string';
  /** The values it takes, for the manual and `--help`. */
  readonly description: string;
  parse(setting: Setting, assignment: Assignment<T>): T;
  /** The value of `@@name`. */
  expose(value: T): string | Integer | null;
}

export function refuse(setting: Setting, { name }: Pick<Assignment<unknown>, 'name'>): never {
  if (typeof setting === 'number') throw wrongTypeForVariable(name);
  throw wrongValueForVariable(name, String(setting ?? 'NULL'));
}

const TRUTHS = new Map([
  ['ON', true],
  ['TRUE', true],
  ['OFF', false],
  ['FALSE', false],
]);

export const boolean: Domain<boolean> = {
  kind: 'boolean',
  description: 'ON, OFF',
  parse(setting: Setting, assignment: Assignment<boolean>): boolean {
    if (setting === 0n || setting === 1n) return setting === 1n;
    return (typeof setting === 'string' ? TRUTHS.get(setting.toUpperCase()) : undefined) ?? refuse(setting, assignment);
  },
  expose: (value: boolean): number => Number(value),
};

/** The largest BIGINT UNSIGNED, as near as a number comes. Variables use it for "no limit". */
export const UNLIMITED = 2 ** 64;
export const UINT32_MAX = 2 ** 32 - 1;

function exposeInteger(value: number): Integer {
  if (Number.isSafeInteger(value)) return value;
  return value >= UNLIMITED ? UINT64_MAX : BigInt(value);
}

/** A value outside the range is moved into it, and one between steps is rounded down, with a warning. */
export function integer(minimum: number, maximum: number, step = 1): Domain<number> {
  return {
    kind: 'integer',
    description: `${minimum} to ${exposeInteger(maximum)}`,
    parse(setting: Setting, { name, warn }: Assignment<number>): number {
      if (typeof setting !== 'bigint') throw wrongTypeForVariable(name);
      const wanted = Number(setting);
      const value = Math.max(minimum, Math.min(maximum, wanted - (wanted % step)));
      if (value !== wanted) warn(variableOutOfRange(name, String(setting)));
      return value;
    },
    expose: exposeInteger,
  };
}

/** Any BIGINT UNSIGNED, held exactly. */
export const exactInteger: Domain<Integer> = {
  kind: 'integer',
  description: `0 to ${UINT64_MAX}`,
  parse(setting: Setting, { name, warn }: Assignment<Integer>): Integer {
    if (typeof setting !== 'bigint') throw wrongTypeForVariable(name);
    const value = setting < 0n ? 0n : setting > UINT64_MAX ? UINT64_MAX : setting;
    if (value !== setting) warn(variableOutOfRange(name, String(setting)));
    return toInteger(value);
  },
  expose: (value: Integer): Integer => value,
};

export function double(minimum: number, maximum: number): Domain<number> {
  return {
    kind: 'double',
    description: `${minimum} to ${maximum}, with a fraction`,
    parse(setting: Setting, { name, warn }: Assignment<number>): number {
      if (setting === null || typeof setting === 'string') throw wrongTypeForVariable(name);
      const value = Math.max(minimum, Math.min(maximum, Number(setting)));
      if (value !== Number(setting)) warn(variableOutOfRange(name, String(setting)));
      return value;
    },
    expose: (value: number): number => value,
  };
}

/** A string that `read` turns into a value. It returns undefined for one that the variable cannot take. */
export function parsed<T>(
  description: string,
  read: (text: string, assignment: Assignment<T>) => T | undefined,
  expose: (value: T) => string,
): Domain<T> {
  return {
    kind: 'string',
    description,
    parse(setting: Setting, assignment: Assignment<T>): T {
      if (setting === null) return refuse(setting, assignment);
      if (typeof setting !== 'string') throw wrongTypeForVariable(assignment.name);
      return read(setting, assignment) ?? refuse(setting, assignment);
    },
    expose,
  };
}

export const text: Domain<string> = parsed('text', String, String);

export function nullable<T>(domain: Domain<T>): Domain<T | null> {
  return {
    ...domain,
    parse: (setting: Setting, assignment: Assignment<T | null>): T | null =>
      setting === null ? null : domain.parse(setting, { ...assignment, current: assignment.current ?? undefined }),
    expose: (value: T | null): string | Integer | null => (value === null ? null : domain.expose(value)),
  };
}

/** One of some words, given by name in any case or by its position from 0. */
export function choice<const Word extends string>(...words: readonly Word[]): Domain<Word> {
  return {
    kind: 'string',
    description: words.join(', '),
    parse(setting: Setting, assignment: Assignment<Word>): Word {
      const word =
        typeof setting === 'bigint'
          ? words[Number(setting)]
          : words.find((each) => each.toUpperCase() === String(setting).toUpperCase());
      return word ?? refuse(setting, assignment);
    },
    expose: String,
  };
}

/** Named switches, as in `a=on,b=off`. A SET changes those that it names. */
export function switches<Name extends string>(
  defaults: Readonly<Record<Name, boolean>>,
): Domain<Readonly<Record<Name, boolean>>> {
  type Switches = Readonly<Record<Name, boolean>>;
  const isSwitch = (name: string): name is Name => Object.hasOwn(defaults, name);
  function read(list: string, { current }: Assignment<Switches>): Switches | undefined {
    const items = list.toLowerCase().split(',');
    const result: Record<Name, boolean> = { ...(items.includes('default') ? defaults : (current ?? defaults)) };
    for (const item of items) {
      if (item === 'default' || item === '') continue;
      const [, name = '', state] = /^\s*(\w+)=(on|off|default)\s*$/.exec(item) ?? [];
      if (!isSwitch(name)) return undefined;
      result[name] = state === 'default' ? defaults[name] : state === 'on';
    }
    return result;
  }
  const show = (value: Switches): string =>
    Object.entries(value)
      .map(([name, on]) => `${name}=${on ? 'on' : 'off'}`)
      .join(',');
  return parsed('name=on or name=off, with commas', read, show);
}

/** Narrows a domain to the values that are implemented. MySQL's others fail with error 1235. */
export function only<T>(domain: Domain<T>, ...implemented: readonly NoInfer<T>[]): Domain<T> {
  return {
    ...domain,
    description: `only ${implemented.map((value) => show(domain, value) || "''").join(', ')}`,
    parse(setting: Setting, assignment: Assignment<T>): T {
      const value = domain.parse(setting, assignment);
      if (!implemented.includes(value)) throw notSupported(`${assignment.name}=${show(domain, value)}`);
      return value;
    },
  };
}

export const SHOWN_DECIMALS = 6;

/** A value as SHOW VARIABLES prints it. */
export function show<T>(domain: Domain<T>, value: T): string {
  const exposed = domain.expose(value);
  if (domain.kind === 'boolean') return exposed === 1 ? 'ON' : 'OFF';
  return domain.kind === 'double' ? Number(exposed).toFixed(SHOWN_DECIMALS) : String(exposed ?? '');
}

const SIZE_SUFFIXES = 'KMGTPE';

/** Reads text from a flag or an option file, where a number has no type of its own and may end in K, M or G. */
export function settingFromText(domain: Domain<unknown>, option: string): Setting {
  if (domain.kind === 'string') return option;
  const [, digits, suffix = ''] = /^(-?\d+)([KMGTPE])?$/i.exec(option) ?? [];
  if (digits !== undefined) {
    const power = suffix === '' ? 0 : SIZE_SUFFIXES.indexOf(suffix.toUpperCase()) + 1;
    return BigInt(digits) * 1024n ** BigInt(power);
  }
  return domain.kind === 'double' && /^-?\d*\.\d+$/.test(option) ? Number(option) : option;
}
