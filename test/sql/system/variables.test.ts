import { describe, expect, it } from 'vitest';
import type { MysqlError } from '../../../core/errors/mysql-error.ts';
import { show } from '../../../sql/system/variables/domains.ts';
import {
  createGlobalVariables,
  createSessionVariables,
  defaultValue,
  VARIABLES,
  type Variable,
} from '../../../sql/system/variables/variables.ts';

const PREFACE = `# System variables

Set a variable with a flag (\`--max-connections=500\`), with \`SET\`, \`SET GLOBAL\` or \`SET PERSIST\`, and read it with
\`@@name\` or \`SHOW VARIABLES\`. In a flag, a size may end in \`K\`, \`M\` or \`G\`. A number outside its range is moved into
it, with a warning. Where the values say *only*, MySQL's other values fail with error 1235.

\`SET PERSIST\` also writes the value to \`mysqld-auto.cnf\` in the data directory, which the next start applies after the
flags. \`SET PERSIST_ONLY\` writes it without changing the running server, and \`RESET PERSIST\` removes it.

The tables below are generated from the declarations in \`sql/system/variables/\`. After changing one, run
\`npx vitest run test/sql/system/variables.test.ts --update\`.
`;

function table(variables: readonly Variable[], withDefaults = true): string {
  const rows = variables.map((variable) => {
    const { name, aliases = [], scope, domain, help, readOnly } = variable;
    const names = [name, ...aliases].map((each) => `\`${each}\``).join(', ');
    if (!withDefaults) return `| ${names} | ${help} |`;
    const where = readOnly === 'always' ? 'flag' : scope !== 'both' ? scope : readOnly ? 'global' : 'global, session';
    const initial = variable.default ? `\`${variable.default.replaceAll(',', ', ')}\`` : '';
    return `| ${names} | ${where} | ${initial} | ${domain.description} | ${help} |`;
  });
  const header = withDefaults ? ['Name', 'Set by', 'Default', 'Values', 'Meaning'] : ['Name', 'Meaning'];
  return [`| ${header.join(' | ')} |`, `|${' --- |'.repeat(header.length)}`, ...rows, ''].join('\n');
}

describe('system variables', () => {
  it('are all in the manual', async () => {
    const page = [
      PREFACE,
      '## Settings\n',
      table(VARIABLES.filter(({ fact, noEffect }) => !fact && !noEffect)),
      '## Read-only facts\n',
      table(
        VARIABLES.filter(({ fact }) => fact),
        false,
      ),
      '## Settings with no effect\n\nTools and dumps set these, so they are accepted. What they tune in MySQL does not exist here.\n',
      table(VARIABLES.filter(({ fact, noEffect }) => !fact && noEffect)),
    ];
    await expect(page.join('\n')).toMatchFileSnapshot('../../../docs/variables.md');
  });

  it('read their own output back from a flag, as SET PERSIST needs', () => {
    for (const variable of VARIABLES.filter(
      ({ fact, scope, default: initial }) => !fact && scope !== 'session' && initial !== null,
    )) {
      const text = show(variable.domain, defaultValue(variable));
      const globals = createGlobalVariables([[variable.name, text]], (warning) => expect.fail(warning.message));
      expect(show(variable.domain, Reflect.get(globals, variable.name))).toBe(text);
    }
  });

  it('take sizes with suffixes, and move a number into its range', () => {
    const warnings: MysqlError[] = [];
    const flags = Object.entries({ innodb_buffer_pool_size: '2g', max_connections: '0', max_allowed_packet: '5000' });
    const globals = createGlobalVariables(flags, (warning) => warnings.push(warning));
    expect(globals).toMatchObject({ innodb_buffer_pool_size: 2 ** 31, max_connections: 1, max_allowed_packet: 4096 });
    expect(warnings.map((warning) => warning.errno)).toEqual([1292, 1292]);
  });

  it('keep a collation that is given before its character set', () => {
    const globals = createGlobalVariables(
      Object.entries({ collation_server: 'latin1_bin', character_set_server: 'latin1' }),
    );
    expect(createSessionVariables(globals).collation_server.name).toBe('latin1_bin');
  });

  it("take 5.7's server collation to mean 5.7's utf8mb4", () => {
    const globals = createGlobalVariables([['collation_server', 'utf8mb4_general_ci']]);
    expect(globals.default_collation_for_utf8mb4.name).toBe('utf8mb4_general_ci');
  });

  it.each([
    ['no_such_thing', '1', "Unknown system variable 'no_such_thing'"],
    ['__proto__', '1', "Unknown system variable '__proto__'"],
    ['autocommit', 'maybe', "Variable 'autocommit' can't be set to the value of 'maybe'"],
    ['port', 'eighty', "Incorrect argument type to variable 'port'"],
    ['version', '9', "Variable 'version' is a read only variable"],
    ['insert_id', '1', "Variable 'insert_id' is a SESSION variable"],
    ['lower_case_table_names', '1', "doesn't yet support 'lower_case_table_names=1'"],
  ])('refuse the flag %s=%s', (name, value, message) => {
    expect(() => createGlobalVariables([[name, value]])).toThrow(message);
  });
});
