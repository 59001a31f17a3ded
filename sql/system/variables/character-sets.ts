/** Variables of character sets. Each set has a collation beside it, and setting either one sets both. */

import { wrongDefaultCollation } from '../../../core/errors/variables.ts';
import { charsetNamed } from '../../../core/text/charsets.ts';
import type { Charset, Collation } from '../../../core/text/collation.ts';
import { collationById, collationNamed, defaultCollation } from '../../../core/text/collations.ts';
import type { Session } from '../../session/session.ts';
import { both, FACT, global } from './declaration.ts';
import { type Assignment, type Domain, nullable, only, refuse, type Setting, text } from './domains.ts';

const collation: Domain<Collation> = {
  kind: 'string',
  description: 'a collation',
  parse(setting: Setting, assignment: Assignment<unknown>): Collation {
    if (typeof setting === 'bigint') return collationById(Number(setting)) ?? collationNamed(String(setting));
    return typeof setting === 'string' ? collationNamed(setting.toLowerCase()) : refuse(setting, assignment);
  },
  expose: (value: Collation): string => value.name,
};

const charset: Domain<Charset> = {
  kind: 'string',
  description: 'a character set',
  parse(setting: Setting, assignment: Assignment<unknown>): Charset {
    if (typeof setting === 'bigint') return collationById(Number(setting))?.charset ?? charsetNamed(String(setting));
    return typeof setting === 'string' ? charsetNamed(setting.toLowerCase()) : refuse(setting, assignment);
  },
  expose: (value: Charset): string => value.name,
};

const CHARSET = 'utf8mb4';
const COLLATION = 'utf8mb4_0900_ai_ci';
/** MySQL 5.7's default for utf8mb4. */
export const OLD_COLLATION = 'utf8mb4_general_ci';

const setsCollation = (name: string): { implies(value: Charset): object } => ({
  implies: (value: Charset): object => ({ [name]: defaultCollation(value) }),
});

const setsCharset = (name: string): { implies(value: Collation): object } => ({
  implies: (value: Collation): object => ({ [name]: value.charset }),
});

export const characterSetVariables = {
  character_set_client: both(charset, CHARSET, 'The character set of the statements that the client sends.'),
  character_set_results: both(
    nullable(charset),
    CHARSET,
    'The character set of results; NULL leaves them unconverted.',
  ),
  character_set_connection: both(
    charset,
    CHARSET,
    'The character set of literals.',
    setsCollation('collation_connection'),
  ),
  collation_connection: both(
    collation,
    COLLATION,
    'The collation of literals.',
    setsCharset('character_set_connection'),
  ),
  character_set_database: both(
    charset,
    CHARSET,
    "The current database's character set.",
    setsCollation('collation_database'),
  ),
  collation_database: both(
    collation,
    COLLATION,
    "The current database's collation.",
    setsCharset('character_set_database'),
  ),
  character_set_server: both(
    charset,
    CHARSET,
    'The character set of new databases.',
    setsCollation('collation_server'),
  ),
  collation_server: both(collation, COLLATION, 'The collation of new databases.', setsCharset('character_set_server')),
  character_set_system: global(charset, 'utf8mb3', 'The character set of names.', FACT),
  character_set_filesystem: both(only(text, 'binary'), 'binary', 'The character set of file names.'),
  default_collation_for_utf8mb4: both(
    { ...collation, description: `${COLLATION}, ${OLD_COLLATION}` },
    COLLATION,
    'What `utf8mb4` with no COLLATE means in DDL and SET NAMES.',
    {
      restricted: true,
      keepsPlans: true,
      check(_session: Session, { name }: Collation): void {
        if (name !== COLLATION && name !== OLD_COLLATION) throw wrongDefaultCollation(name);
      },
    },
  ),
};
