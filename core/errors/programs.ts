/** Errors of stored procedures, functions, triggers and events. `kind` is in capitals: PROCEDURE, FUNCTION. */
import { MysqlError } from './mysql-error.ts';

export const ROUTINE_ACCESS_DENIED = 1370;

const general = (errno: number, message: string): MysqlError => new MysqlError(errno, 'HY000', message);
const misuse = (errno: number, message: string): MysqlError => new MysqlError(errno, '42000', message);

export const createInsideProgram = (kind: string): MysqlError =>
  new MysqlError(1303, '2F003', `Can't create a ${kind} from within another stored routine`);
export const routineExists = (kind: string, name: string): MysqlError => misuse(1304, `${kind} ${name} already exists`);
export const noSuchRoutine = (kind: string, name: string): MysqlError => misuse(1305, `${kind} ${name} does not exist`);
export const noMatchingLabel = (verb: string, label: string): MysqlError =>
  misuse(1308, `${verb} with no matching label: ${label}`);
export const labelRedefined = (label: string): MysqlError => misuse(1309, `Redefining label ${label}`);
export const cannotReturnResultHere = (name: string): MysqlError =>
  new MysqlError(1312, '0A000', `PROCEDURE ${name} can't return a result set in the given context`);
export const returnOutsideFunction = (): MysqlError => misuse(1313, 'RETURN is only allowed in a FUNCTION');
export const notAllowedInPrograms = (statement: string): MysqlError =>
  new MysqlError(1314, '0A000', `${statement} is not allowed in stored procedures`);
export const wrongArgumentCount = (kind: string, name: string, expected: number, given: number): MysqlError =>
  misuse(1318, `Incorrect number of arguments for ${kind} ${name}; expected ${expected}, got ${given}`);
export const undefinedCondition = (name: string): MysqlError => misuse(1319, `Undefined CONDITION: ${name}`);
export const noReturnInFunction = (name: string): MysqlError => misuse(1320, `No RETURN found in FUNCTION ${name}`);
export const endedWithoutReturn = (name: string): MysqlError =>
  new MysqlError(1321, '2F005', `FUNCTION ${name} ended without RETURN`);
export const undefinedCursor = (name: string): MysqlError => misuse(1324, `Undefined CURSOR: ${name}`);
export const cursorAlreadyOpen = (): MysqlError => new MysqlError(1325, '24000', 'Cursor is already open');
export const cursorNotOpen = (): MysqlError => new MysqlError(1326, '24000', 'Cursor is not open');
export const wrongFetchCount = (): MysqlError => general(1328, 'Incorrect number of FETCH variables');
export const duplicateParameter = (name: string): MysqlError => misuse(1330, `Duplicate parameter: ${name}`);
export const duplicateVariable = (name: string): MysqlError => misuse(1331, `Duplicate variable: ${name}`);
export const duplicateCondition = (name: string): MysqlError => misuse(1332, `Duplicate condition: ${name}`);
export const duplicateCursor = (name: string): MysqlError => misuse(1333, `Duplicate cursor: ${name}`);
export const notAllowedInFunctions = (what: string): MysqlError =>
  new MysqlError(1336, '0A000', `${what} is not allowed in stored function or trigger`);
export const variableAfterCursor = (): MysqlError =>
  misuse(1337, 'Variable or condition declaration after cursor or handler declaration');
export const cursorAfterHandler = (): MysqlError => misuse(1338, 'Cursor declaration after handler declaration');
export const caseNotFound = (): MysqlError => new MysqlError(1339, '20000', 'Case not found for CASE statement');
export const changeInsideProgram = (kind: string): MysqlError =>
  general(1357, `Can't drop or alter a ${kind} from within another stored routine`);
export const triggerExists = (): MysqlError => general(1359, 'Trigger already exists');
export const noSuchTrigger = (): MysqlError => general(1360, 'Trigger does not exist');
export const triggerOnTemporaryTable = (name: string): MysqlError =>
  general(1361, `Trigger's '${name}' is view or temporary table`);
export const triggerRowIsReadOnly = (row: string, when: string): MysqlError =>
  general(1362, `Updating of ${row} row is not allowed in ${when}trigger`);
export const noSuchTriggerRow = (row: string, event: string): MysqlError =>
  general(1363, `There is no ${row} row in on ${event} trigger`);
export const routineAccessDenied = (command: string, user: string, host: string, name: string): MysqlError =>
  misuse(ROUTINE_ACCESS_DENIED, `${command} command denied to user '${user}'@'${host}' for routine '${name}'`);
export const duplicateHandler = (): MysqlError => misuse(1413, 'Duplicate handler declared in the same block');
export const outArgumentNotVariable = (position: number, name: string): MysqlError =>
  misuse(
    1414,
    `OUT or INOUT argument ${position} for routine ${name} is not a variable or NEW pseudo-variable in BEFORE trigger`,
  );
export const resultSetFromFunction = (kind: string): MysqlError =>
  new MysqlError(1415, '0A000', `Not allowed to return a result set from a ${kind}`);
export const functionUnsafeForBinlog = (): MysqlError =>
  general(
    1418,
    'This function has none of DETERMINISTIC, NO SQL, or READS SQL DATA in its declaration and binary logging is enabled (you *might* want to use the less safe log_bin_trust_function_creators variable)',
  );
export const creatorNotTrusted = (): MysqlError =>
  general(
    1419,
    'You do not have the SUPER privilege and binary logging is enabled (you *might* want to use the less safe log_bin_trust_function_creators variable)',
  );
export const commitInFunction = (): MysqlError =>
  general(1422, 'Explicit or implicit commit is not allowed in stored function or trigger.');
export const recursiveFunction = (): MysqlError =>
  general(1424, 'Recursive stored functions and triggers are not allowed.');
export const triggerInWrongDatabase = (): MysqlError => general(1435, 'Trigger in wrong schema');
export const tableUsedByCaller = (name: string): MysqlError =>
  general(
    1442,
    `Can't update table '${name}' in stored function/trigger because it is already used by statement which invoked this stored function/trigger.`,
  );
export const recursionLimit = (limit: number, name: string): MysqlError =>
  general(
    1456,
    `Recursive limit ${limit} (as set by the max_sp_recursion_depth variable) was exceeded for routine ${name}`,
  );
export const wrongRoutineName = (name: string): MysqlError => misuse(1458, `Incorrect routine name '${name}'`);
export const eventExists = (name: string): MysqlError => general(1537, `Event '${name}' already exists`);
export const noSuchEvent = (name: string): MysqlError => general(1539, `Unknown event '${name}'`);
export const badEventInterval = (): MysqlError => general(1542, 'INTERVAL is either not positive or too big');
export const eventEndsBeforeStart = (): MysqlError => general(1543, 'ENDS is either invalid or before STARTS');
export const pastEventDisabled = (): MysqlError =>
  general(1544, 'Event execution time is in the past. Event has been disabled');
export const sameEventName = (): MysqlError => general(1551, 'Same old and new event name');
export const shadowsBuiltIn = (name: string): MysqlError =>
  general(1585, `This function '${name}' has the same name as a native function`);
export const pastEventDropped = (): MysqlError =>
  general(
    1588,
    'Event execution time is in the past and ON COMPLETION NOT PRESERVE is set. The event was dropped immediately after creation.',
  );
export const duplicateSignalItem = (name: string): MysqlError =>
  misuse(1641, `Duplicate condition information item '${name}'`);
export const resignalOutsideHandler = (): MysqlError =>
  new MysqlError(1645, '0K000', 'RESIGNAL when handler not active');
export const signalNeedsSqlState = (): MysqlError =>
  general(1646, 'SIGNAL/RESIGNAL can only use a CONDITION defined with SQLSTATE');
export const signalItemTooLong = (name: string): MysqlError =>
  general(1648, `Data too long for condition item '${name}'`);
export const invalidConditionNumber = (): MysqlError => new MysqlError(1758, '35000', 'Invalid condition number');
export const stackedOutsideHandler = (): MysqlError =>
  new MysqlError(3004, '0Z002', 'GET STACKED DIAGNOSTICS when handler not active');
export const noTriggerToFollow = (name: string): MysqlError =>
  general(3011, `Referenced trigger '${name}' for the given action time and event type does not exist.`);
export const autocommitInFunction = (): MysqlError =>
  general(1445, 'Not allowed to set autocommit from a stored function or trigger');
export const limitNeedsInteger = (): MysqlError =>
  general(1691, 'A variable of a non-integer based type in LIMIT clause');
