/**
 * The table of system variables, and the objects that hold their values. Each value is a plain property under MySQL's
 * name, already parsed, so that a hot path reads `session.variables.autocommit` and nothing more.
 */

import type { MysqlError } from '../../../core/errors/mysql-error.ts';
import { unknownVariable, wrongKindOfVariable } from '../../../core/errors/variables.ts';
import { accountVariables } from './accounts.ts';
import { binlogVariables } from './binlog.ts';
import { characterSetVariables, OLD_COLLATION } from './character-sets.ts';
import type { Declaration, Scope } from './declaration.ts';
import { dialectVariables } from './dialect.ts';
import { type Setting, settingFromText } from './domains.ts';
import { encryptionVariables } from './encryption.ts';
import { executionVariables } from './execution.ts';
import { fileVariables } from './files.ts';
import { fulltextVariables } from './fulltext.ts';
import { innodbVariables } from './innodb.ts';
import { monitoringVariables } from './monitoring.ts';
import { optimizerVariables } from './optimizer.ts';
import { programVariables } from './programs.ts';
import { replicationVariables } from './replication.ts';
import { serverVariables } from './server.ts';
import { storageVariables } from './storage.ts';
import { transactionVariables } from './transactions.ts';

const DECLARATIONS = {
  ...accountVariables,
  ...binlogVariables,
  ...characterSetVariables,
  ...dialectVariables,
  ...encryptionVariables,
  ...executionVariables,
  ...fileVariables,
  ...fulltextVariables,
  ...innodbVariables,
  ...monitoringVariables,
  ...optimizerVariables,
  ...programVariables,
  ...replicationVariables,
  ...serverVariables,
  ...storageVariables,
  ...transactionVariables,
};

type Declarations = typeof DECLARATIONS;

type ValuesIn<Where extends Scope> = {
  [Name in keyof Declarations as Declarations[Name]['scope'] extends Where | 'both' ? Name : never]: ReturnType<
    Declarations[Name]['domain']['parse']
  >;
};

export interface GlobalVariables extends ValuesIn<'global'> {}
export interface SessionVariables extends ValuesIn<'session'> {}
export type VariableValues = GlobalVariables | SessionVariables;

export interface Variable extends Declaration {
  readonly name: string;
}

/** Sorted by name. */
export const VARIABLES: readonly Variable[] = Object.entries<Declaration>(DECLARATIONS)
  .map(([name, declaration]) => ({ ...declaration, name }))
  .sort((left, right) => (left.name < right.name ? -1 : 1));

const BY_NAME = new Map(
  VARIABLES.flatMap((variable) =>
    [variable.name, ...(variable.aliases ?? [])].map((name) => [name, variable] as const),
  ),
);

export const findVariable = (name: string): Variable | undefined => BY_NAME.get(name.toLowerCase());

export function requireVariable(name: string): Variable {
  const variable = findVariable(name);
  if (variable === undefined) throw unknownVariable(name);
  return variable;
}

export const livesIn = (variable: Variable, scope: Scope): boolean =>
  variable.scope === scope || variable.scope === 'both';

export const storedValue = (values: VariableValues, variable: Variable): unknown => Reflect.get(values, variable.name);

/** Stores a value, and the one that goes with it: a character set's collation, or a collation's character set. */
export function storeValue(values: VariableValues, variable: Variable, value: unknown): void {
  Object.assign(values, { [variable.name]: value }, variable.implies?.(value));
}

export function parseSetting(
  variable: Variable,
  setting: Setting,
  current: unknown,
  warn: (warning: MysqlError) => void,
): unknown {
  return variable.domain.parse(setting, { name: variable.name, current, warn });
}

export function defaultValue(variable: Variable): unknown {
  const setting = variable.default === null ? null : settingFromText(variable.domain, variable.default);
  return parseSetting(variable, setting, undefined, () => {});
}

/** `Object.fromEntries` gives objects of one shape, with fast properties, however many there are. */
function valuesIn<Values>(scope: Scope, initial: (variable: Variable) => unknown): Values {
  const variables = VARIABLES.filter((variable) => livesIn(variable, scope));
  return Object.fromEntries(variables.map((variable) => [variable.name, initial(variable)])) as Values;
}

/**
 * The defaults, overridden by flags: names with underscores, and values as text. A bad name or value throws its MySQL
 * error. One that had to be moved into its range is reported to `warn`.
 */
export function createGlobalVariables(
  flags: Iterable<readonly [name: string, value: string]> = [],
  warn: (warning: MysqlError) => void = () => {},
): GlobalVariables {
  const globals = valuesIn<GlobalVariables>('global', defaultValue);
  // A collation goes last, since its character set would reset it.
  const isCollation = ([name]: readonly [string, string]): number => Number(name.startsWith('collation'));
  for (const [name, text] of [...flags].sort((left, right) => isCollation(left) - isCollation(right))) {
    const variable = requireVariable(name);
    if (!livesIn(variable, 'global')) throw wrongKindOfVariable(name, 'SESSION');
    if (variable.fact) throw wrongKindOfVariable(name, 'read only');
    const setting = settingFromText(variable.domain, text);
    storeValue(globals, variable, parseSetting(variable, setting, storedValue(globals, variable), warn));
  }
  // The server's character set is every session's until the client, or a USE, chooses another.
  const { character_set_server: charset, collation_server: collation } = globals;
  globals.character_set_client = globals.character_set_results = charset;
  globals.character_set_connection = globals.character_set_database = charset;
  globals.collation_connection = globals.collation_database = collation;
  // A server that is set up like MySQL 5.7 reads 5.7's dumps as they were meant, and writes ones that 5.7 can load.
  if (collation.name === OLD_COLLATION) globals.default_collation_for_utf8mb4 = collation;
  return globals;
}

export function createSessionVariables(globals: GlobalVariables): SessionVariables {
  return valuesIn('session', (variable) =>
    variable.scope === 'both' ? storedValue(globals, variable) : defaultValue(variable),
  );
}
