/** Variables of passwords, roles and privileges. */
import { global, KEEPS_PLANS, READ_ONLY } from './declaration.ts';
import { boolean, choice, integer, UINT32_MAX } from './domains.ts';

export const accountVariables = {
  default_authentication_plugin: global(
    choice('caching_sha2_password', 'mysql_native_password'),
    'caching_sha2_password',
    'How new accounts log in.',
    READ_ONLY,
  ),
  password_history: global(integer(0, UINT32_MAX), '0', 'Earlier passwords that cannot be used again.', KEEPS_PLANS),
  password_reuse_interval: global(
    integer(0, UINT32_MAX),
    '0',
    'Days before a password can be used again.',
    KEEPS_PLANS,
  ),
  password_require_current: global(
    boolean,
    'OFF',
    "Whether changing one's password takes the current one.",
    KEEPS_PLANS,
  ),
  default_password_lifetime: global(
    integer(0, 65535),
    '0',
    'Days before a password expires; 0 for never.',
    KEEPS_PLANS,
  ),
  automatic_sp_privileges: global(
    boolean,
    'ON',
    "Whether a routine's creator may run, alter and drop it.",
    KEEPS_PLANS,
  ),
  activate_all_roles_on_login: global(boolean, 'OFF', 'Whether every granted role is active at login.', KEEPS_PLANS),
};
