/** Variables of full-text search. */
import { both, global, KEEPS_PLANS, NO_EFFECT, READ_ONLY } from './declaration.ts';
import { boolean, integer, only, text, UINT32_MAX, UNLIMITED } from './domains.ts';

const FIXED_WITHOUT_EFFECT = { ...NO_EFFECT, ...READ_ONLY } as const;

export const fulltextVariables = {
  innodb_ft_min_token_size: global(
    integer(0, 16),
    '3',
    'The shortest word that a new FULLTEXT index holds.',
    READ_ONLY,
  ),
  innodb_ft_max_token_size: global(
    integer(10, 84),
    '84',
    'The longest word that a new FULLTEXT index holds.',
    READ_ONLY,
  ),
  innodb_ft_enable_stopword: both(boolean, 'ON', 'Whether a new FULLTEXT index leaves stop words out.', KEEPS_PLANS),
  innodb_ft_server_stopword_table: global(only(text, ''), '', 'A table of stop words for the server.', KEEPS_PLANS),
  innodb_ft_user_stopword_table: both(only(text, ''), '', 'A table of stop words for the session.', KEEPS_PLANS),
  innodb_ft_result_cache_limit: global(
    integer(1_000_000, UINT32_MAX),
    '500000000',
    'Bytes that the matches of one full-text search may take.',
    KEEPS_PLANS,
  ),
  innodb_ft_cache_size: global(
    integer(1_600_000, 80_000_000),
    '8000000',
    "Bytes of a table's words that wait to be indexed.",
    FIXED_WITHOUT_EFFECT,
  ),
  innodb_ft_total_cache_size: global(
    integer(32_000_000, 1_600_000_000),
    '640000000',
    'The same for all tables together.',
    FIXED_WITHOUT_EFFECT,
  ),
  ft_min_word_len: global(integer(1, UNLIMITED), '4', "The shortest word in MyISAM's indexes.", FIXED_WITHOUT_EFFECT),
  ft_max_word_len: global(integer(10, 84), '84', "The longest word in MyISAM's indexes.", FIXED_WITHOUT_EFFECT),
};
