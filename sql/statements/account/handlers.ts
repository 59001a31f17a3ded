import type { StatementHandlers } from '../handler.ts';
import { grant, revoke, revokeAll } from './grants.ts';
import { grantRoles, revokeRoles, setDefaultRole, setRole } from './roles.ts';
import { showCreateUser, showGrants } from './show.ts';
import { alterUser, createRole, createUser, dropRole, dropUser, renameUser, setPassword } from './users.ts';

const commitsImplicitly = true;

export const accountStatements: StatementHandlers = {
  'create-user': { commitsImplicitly, run: createUser },
  'alter-user': { commitsImplicitly, run: alterUser },
  'rename-user': { commitsImplicitly, run: renameUser },
  'drop-user': { commitsImplicitly, run: dropUser },
  'set-password': { commitsImplicitly, run: setPassword },
  'create-role': { commitsImplicitly, run: createRole },
  'drop-role': { commitsImplicitly, run: dropRole },
  grant: { commitsImplicitly, run: grant },
  revoke: { commitsImplicitly, run: revoke },
  'revoke-all': { commitsImplicitly, run: revokeAll },
  'grant-roles': { commitsImplicitly, run: grantRoles },
  'revoke-roles': { commitsImplicitly, run: revokeRoles },
  'set-default-role': { commitsImplicitly, run: setDefaultRole },
  'set-role': { run: setRole },
  'show-grants': { run: showGrants },
  'show-create-user': { run: showCreateUser },
};
