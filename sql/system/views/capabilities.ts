/** What the server is made of: character sets, collations, its engine and its plugins. */

import { compareCodePoints } from '../../../core/text/characters.ts';
import { CHARSETS } from '../../../core/text/charsets.ts';
import type { Collation } from '../../../core/text/collation.ts';
import { COLLATIONS, defaultCollation } from '../../../core/text/collations.ts';
import { INT } from '../../../core/types/types.ts';
import { PLUGINS } from '../../accounts/password.ts';
import type { Privilege } from '../../accounts/privileges.ts';
import { DYNAMIC_PRIVILEGES, STATIC_PRIVILEGES } from '../../accounts/privileges.ts';
import { RESERVED_WORDS } from '../../parser/lexer/keywords.ts';
import { INFORMATION_SCHEMA } from '../databases.ts';
import { COUNT, capitalized, column, defineView, fixed, PHRASE, POSITION, WORD } from './define.ts';

const sortedCollations = (): Collation[] =>
  COLLATIONS.toSorted((left, right) => compareCodePoints(left.name, right.name));

const CHARACTER_SETS = defineView(INFORMATION_SCHEMA, 'CHARACTER_SETS', () => CHARSETS, {
  CHARACTER_SET_NAME: column(WORD, (charset) => charset.name),
  DEFAULT_COLLATE_NAME: column(WORD, (charset) => defaultCollation(charset).name),
  DESCRIPTION: column(PHRASE, (charset) => charset.description),
  MAXLEN: column(POSITION, (charset) => charset.maxBytesPerCharacter),
});

const COLLATION_NAMES = {
  COLLATION_NAME: column(WORD, (collation: Collation) => collation.name),
  CHARACTER_SET_NAME: column(WORD, (collation: Collation) => collation.charset.name),
};

const COLLATION_LIST = defineView(INFORMATION_SCHEMA, 'COLLATIONS', sortedCollations, {
  ...COLLATION_NAMES,
  ID: column(COUNT, (collation) => collation.id),
  IS_DEFAULT: column(WORD, (collation) => (collation === defaultCollation(collation.charset) ? 'Yes' : '')),
  IS_COMPILED: fixed(WORD, 'Yes'),
  SORTLEN: column(POSITION, ({ name }) => (name.includes('_0900_a') ? 0 : name.includes('_unicode_') ? 8 : 1)),
  PAD_ATTRIBUTE: column(WORD, (collation) => (collation.padsSpace ? 'PAD SPACE' : 'NO PAD')),
});

const ENGINES = defineView(INFORMATION_SCHEMA, 'ENGINES', () => ['InnoDB'], {
  ENGINE: column(WORD, (name) => name),
  SUPPORT: fixed(WORD, 'DEFAULT'),
  COMMENT: fixed(PHRASE, 'Supports transactions, row-level locking, and foreign keys'),
  TRANSACTIONS: fixed(WORD, 'YES'),
  XA: fixed(WORD, 'YES'),
  SAVEPOINTS: fixed(WORD, 'YES'),
});

const builtIn = (): { name: string; type: string }[] => [
  ...Object.keys(PLUGINS).map((name) => ({ name, type: 'AUTHENTICATION' })),
  { name: 'InnoDB', type: 'STORAGE ENGINE' },
];

const PLUGIN_LIST = defineView(INFORMATION_SCHEMA, 'PLUGINS', builtIn, {
  PLUGIN_NAME: column(WORD, (plugin) => plugin.name),
  PLUGIN_VERSION: fixed(WORD, '1.0'),
  PLUGIN_STATUS: fixed(WORD, 'ACTIVE'),
  PLUGIN_TYPE: column(WORD, (plugin) => plugin.type),
  PLUGIN_TYPE_VERSION: fixed(WORD, '1.0'),
  PLUGIN_LIBRARY: fixed(WORD, null),
  PLUGIN_LIBRARY_VERSION: fixed(WORD, null),
  PLUGIN_AUTHOR: fixed(WORD, null),
  PLUGIN_DESCRIPTION: fixed(PHRASE, null),
  PLUGIN_LICENSE: column(WORD, (_, session) => session.instance.globals.license),
  LOAD_OPTION: fixed(WORD, 'FORCE'),
});

/** Drivers read it to learn which names need quotes. */
const KEYWORDS = defineView(INFORMATION_SCHEMA, 'KEYWORDS', () => RESERVED_WORDS, {
  WORD: column(WORD, (word) => word.toUpperCase()),
  RESERVED: fixed(INT, 1),
});

const CONTEXTS = { global: 'Server Admin', database: 'Databases', table: 'Tables', column: 'Tables' };

const privileges = (): Omit<Privilege, 'column'>[] => [
  ...STATIC_PRIVILEGES,
  ...DYNAMIC_PRIVILEGES.map((name) => ({ name, narrowest: 'global' as const, description: '' })),
];

const SHOW_PRIVILEGES = defineView(INFORMATION_SCHEMA, 'SHOW_PRIVILEGES', privileges, {
  PRIVILEGE: column(WORD, ({ name, description }) => (description === '' ? name : capitalized(name))),
  CONTEXT: column(WORD, ({ narrowest }) => CONTEXTS[narrowest]),
  COMMENT: column(PHRASE, ({ description }) => description),
});

export const CAPABILITY_VIEWS = [
  CHARACTER_SETS,
  COLLATION_LIST,
  defineView(INFORMATION_SCHEMA, 'COLLATION_CHARACTER_SET_APPLICABILITY', sortedCollations, COLLATION_NAMES),
  ENGINES,
  KEYWORDS,
  PLUGIN_LIST,
  SHOW_PRIVILEGES,
];
