/** The statements that would make a stored program again, as SHOW CREATE prints them. */
import { DateTime } from '../../core/temporal/date-time.ts';
import { defaultCollation } from '../../core/text/collations.ts';
import { typeText } from '../../core/types/type-text.ts';
import { type StoredType, typeFromJson } from '../../core/types/types.ts';
import { quoteAccount } from '../accounts/account.ts';
import { quoteIdentifier, quoteString } from '../parser/print/quote.ts';
import { hasCharset } from '../system/definitions/column-text.ts';
import type { EventDefinition, ProgramDefinition, RoutineDefinition, TriggerDefinition } from './definitions.ts';
import { zoneOf } from './event-schedule.ts';

const head = ({ definer, name }: ProgramDefinition, kind: string): string =>
  `CREATE DEFINER=${quoteAccount(definer)} ${kind.toUpperCase()} ${quoteIdentifier(name)}`;

function returnsText(stored: StoredType): string {
  const type = typeFromJson(stored);
  if (!hasCharset(type)) return typeText(type);
  const { collation } = type;
  const collate = collation === defaultCollation(collation.charset) ? '' : ` COLLATE ${collation.name}`;
  return `${typeText(type)} CHARSET ${collation.charset.name}${collate}`;
}

export function routineText(routine: RoutineDefinition): string {
  const characteristics = [
    routine.dataAccess !== 'CONTAINS SQL' && routine.dataAccess,
    routine.deterministic && 'DETERMINISTIC',
    routine.security === 'invoker' && 'SQL SECURITY INVOKER',
    routine.comment !== '' && `COMMENT ${quoteString(routine.comment)}`,
  ].filter(Boolean);
  const returns = routine.returns === null ? '' : ` RETURNS ${returnsText(routine.returns)}`;
  return [
    `${head(routine, routine.type)}(${routine.parametersText})${returns}`,
    ...characteristics.map((text) => `    ${text}`),
    routine.body,
  ].join('\n');
}

export function triggerText(trigger: TriggerDefinition): string {
  const when = `${trigger.timing} ${trigger.event}`.toUpperCase();
  return `${head(trigger, 'trigger')} ${when} ON ${quoteIdentifier(trigger.table)} FOR EACH ROW ${trigger.body}`;
}

export const eventTime = (event: EventDefinition, seconds: number): DateTime =>
  zoneOf(event).toLocal(DateTime.fromEpochSeconds(seconds));

/** One that is not a plain number is in quotes. */
export const intervalAmount = (amount: string): string => (/^\d+$/.test(amount) ? amount : quoteString(amount));

const STATUS_CLAUSES = { enabled: 'ENABLE', disabled: 'DISABLE', 'disabled-on-replica': 'DISABLE ON SLAVE' };

function scheduleText(event: EventDefinition): string {
  const { schedule } = event;
  const time = (seconds: number): string => quoteString(eventTime(event, seconds).format(0));
  if (schedule.kind === 'at') return `AT ${time(schedule.time)}`;
  const ends = schedule.ends === null ? '' : ` ENDS ${time(schedule.ends)}`;
  return `EVERY ${intervalAmount(schedule.amount)} ${schedule.unit.toUpperCase()} STARTS ${time(schedule.starts)}${ends}`;
}

export function eventText(event: EventDefinition): string {
  return [
    head(event, 'event'),
    `ON SCHEDULE ${scheduleText(event)}`,
    `ON COMPLETION ${event.preserve ? 'PRESERVE' : 'NOT PRESERVE'}`,
    STATUS_CLAUSES[event.status],
    ...(event.comment === '' ? [] : [`COMMENT ${quoteString(event.comment)}`]),
    `DO ${event.body}`,
  ].join(' ');
}
