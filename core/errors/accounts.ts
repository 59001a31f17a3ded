import { MysqlError } from './mysql-error.ts';

const DATABASE_ACCESS_DENIED = 1044;
const TABLE_ACCESS_DENIED = 1142;
const COLUMN_ACCESS_DENIED = 1143;

export const isAccessRefusal = (error: unknown): boolean =>
  error instanceof MysqlError &&
  [DATABASE_ACCESS_DENIED, TABLE_ACCESS_DENIED, COLUMN_ACCESS_DENIED].includes(error.errno);

interface Name {
  readonly user: string;
  readonly host: string;
}

const quoted = ({ user, host }: Name): string => `'${user}'@'${host}'`;
const backquoted = ({ user, host }: Name): string => `\`${user}\`@\`${host}\``;

export const databaseAccessDenied = (account: Name, database: string): MysqlError =>
  new MysqlError(
    DATABASE_ACCESS_DENIED,
    '42000',
    `Access denied for user ${quoted(account)} to database '${database}'`,
  );

export const accessDenied = (login: Name, usedPassword: boolean): MysqlError =>
  new MysqlError(
    1045,
    '28000',
    `Access denied for user ${quoted(login)} (using password: ${usedPassword ? 'YES' : 'NO'})`,
  );

export const noMatchingAccount = (): MysqlError =>
  new MysqlError(1133, '42000', "Can't find any matching row in the user table");

export const noSuchGrant = ({ user, host }: Name): MysqlError =>
  new MysqlError(1141, '42000', `There is no such grant defined for user '${user}' on host '${host}'`);

export const tableAccessDenied = (command: string, login: Name, table: string): MysqlError =>
  new MysqlError(
    TABLE_ACCESS_DENIED,
    '42000',
    `${command} command denied to user ${quoted(login)} for table '${table}'`,
  );

export const columnAccessDenied = (command: string, login: Name, column: string, table: string): MysqlError =>
  new MysqlError(
    COLUMN_ACCESS_DENIED,
    '42000',
    `${command} command denied to user ${quoted(login)} for column '${column}' in table '${table}'`,
  );

export const illegalGrant = (): MysqlError =>
  new MysqlError(
    1144,
    '42000',
    'Illegal GRANT/REVOKE command; please consult the manual to see which privileges can be used',
  );

export const noSuchTableGrant = ({ user, host }: Name, table: string): MysqlError =>
  new MysqlError(
    1147,
    '42000',
    `There is no such grant defined for user '${user}' on host '${host}' on table '${table}'`,
  );

export const tooManyUserConnections = (user: string): MysqlError =>
  new MysqlError(1203, '42000', `User ${user} already has more than 'max_user_connections' active connections`);

export const accountLimitReached = (user: string, resource: string, limit: number): MysqlError =>
  new MysqlError(1226, '42000', `User '${user}' has exceeded the '${resource}' resource (current value: ${limit})`);

export const privilegeRequired = (privileges: string): MysqlError =>
  new MysqlError(
    1227,
    '42000',
    `Access denied; you need (at least one of) the ${privileges} privilege(s) for this operation`,
  );

export const cannotRevokeAll = (): MysqlError =>
  new MysqlError(1269, 'HY000', "Can't revoke all privileges for one or more of the requested users");

export const accountOperationFailed = (operation: string, names: readonly Name[]): MysqlError =>
  new MysqlError(1396, 'HY000', `Operation ${operation} failed for ${names.map(quoted).join(',')}`);

export const grantToMissingAccount = (): MysqlError =>
  new MysqlError(1410, '42000', 'You are not allowed to create a user with GRANT');

export const noSuchDefiner = (definer: Name): MysqlError =>
  new MysqlError(1449, 'HY000', `The user specified as a definer (${quoted(definer)}) does not exist`);

export const nameTooLong = (name: string, kind: string, longest: number): MysqlError =>
  new MysqlError(1470, 'HY000', `String '${name}' is too long for ${kind} (should be no longer than ${longest})`);

export const pluginNotLoaded = (plugin: string): MysqlError =>
  new MysqlError(1524, 'HY000', `Plugin '${plugin}' is not loaded`);

export const passwordNotValid = (): MysqlError =>
  new MysqlError(1819, 'HY000', 'Your password does not satisfy the current policy requirements');

export const mustResetPassword = (): MysqlError =>
  new MysqlError(
    1820,
    'HY000',
    'You must reset your password using ALTER USER statement before executing this statement.',
  );

export const badPasswordHash = (): MysqlError =>
  new MysqlError(1827, 'HY000', "The password hash doesn't have the expected format.");

export const passwordHasExpired = (): MysqlError =>
  new MysqlError(
    1862,
    'HY000',
    'Your password has expired. To log in you must change it using a client that supports expired passwords.',
  );

export const accountLocked = (login: Name): MysqlError =>
  new MysqlError(3118, 'HY000', `Access denied for user ${quoted(login)}. Account is locked.`);

export const accountDoesNotExist = (name: Name): MysqlError =>
  new MysqlError(3162, 'HY000', `Authorization ID ${quoted(name)} does not exist.`);

export const accountAlreadyExists = (name: Name): MysqlError =>
  new MysqlError(3163, 'HY000', `Authorization ID ${quoted(name)} already exists.`);

export const unknownAuthorizationId = (name: Name): MysqlError =>
  new MysqlError(3523, 'HY000', `Unknown authorization ID ${backquoted(name)}`);

export const roleNotGranted = (role: Name, account: Name): MysqlError =>
  new MysqlError(3530, 'HY000', `${backquoted(role)} is not granted to ${backquoted(account)}`);

export const illegalPrivilegeLevel = (privilege: string): MysqlError =>
  new MysqlError(3619, 'HY000', `Illegal privilege level specified for ${privilege}`);

export const passwordUsedBefore = ({ user, host }: Name): MysqlError =>
  new MysqlError(
    3638,
    'HY000',
    `Cannot use these credentials for '${user}@${host}' because they contradict the password history policy`,
  );

export const wrongCurrentPassword = (): MysqlError =>
  new MysqlError(3891, 'HY000', 'Incorrect current password. Specify the correct password which has to be replaced.');

export const currentPasswordMissing = (): MysqlError =>
  new MysqlError(3892, 'HY000', 'Current password needs to be specified in the REPLACE clause in order to change it.');

export const currentPasswordOfAnother = (): MysqlError =>
  new MysqlError(3893, 'HY000', 'Do not specify the current password while changing it for other users.');

export const unknownPrivilege = (privilege: string): MysqlError =>
  new MysqlError(3929, 'HY000', `Dynamic privilege '${privilege}' is not registered with the server.`);

export const roleGrantLoop = (account: Name, role: Name): MysqlError =>
  new MysqlError(
    4027,
    'HY000',
    `User account ${backquoted(account)} is directly or indirectly granted to the role ${backquoted(role)}. The GRANT would create a loop`,
  );
