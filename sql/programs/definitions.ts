/** Stored programs as the dictionary keeps them: their text, and the settings under which it was written. */
import type { StoredType } from '../../core/types/types.ts';
import type { Dictionary } from '../../engine/dictionary.ts';
import type { Interval } from '../functions/temporal/interval.ts';
import type {
  CreateTrigger,
  EventStatus,
  RoutineCharacteristics,
  RoutineParameter,
  RoutineType,
} from '../parser/ast/program.ts';
import type { AccountName } from '../session/access.ts';

export const TRIGGER = 'trigger';
export const EVENT = 'event';

export interface ProgramDefinition {
  readonly database: string;
  readonly name: string;
  readonly body: string;
  readonly definer: AccountName;
  readonly sqlMode: string;
  readonly clientCharset: string;
  readonly connectionCollation: string;
  readonly databaseCollation: string;
  /** Seconds since 1970, as are all times here. */
  readonly created: number;
}

export interface RoutineDefinition extends ProgramDefinition, Required<RoutineCharacteristics> {
  readonly type: RoutineType;
  readonly parametersText: string;
  readonly parameters: readonly {
    readonly mode: RoutineParameter['mode'];
    readonly name: string;
    readonly type: StoredType;
  }[];
  readonly returns: StoredType | null;
  readonly altered: number;
}

export interface TriggerDefinition extends ProgramDefinition, Pick<CreateTrigger, 'timing' | 'event'> {
  readonly table: string;
  /** Among the table's triggers of the same timing and event. There may be gaps. */
  readonly order: number;
}

export type Schedule =
  | { readonly kind: 'at'; readonly time: number }
  | {
      readonly kind: 'every';
      readonly amount: string;
      readonly unit: string;
      readonly interval: Interval;
      readonly starts: number;
      readonly ends: number | null;
    };

export interface EventDefinition extends ProgramDefinition {
  readonly schedule: Schedule;
  readonly timeZone: string;
  readonly preserve: boolean;
  readonly status: EventStatus;
  readonly comment: string;
  readonly originator: number;
  readonly altered: number;
}

/** Routines and events are kept by their names in lower case. Triggers, like tables, tell case apart. */
export const findRoutine = (
  dictionary: Dictionary,
  type: RoutineType,
  database: string,
  name: string,
): RoutineDefinition | undefined =>
  dictionary.object(type, database, name.toLowerCase())?.body as RoutineDefinition | undefined;

export const findEvent = (dictionary: Dictionary, database: string, name: string): EventDefinition | undefined =>
  dictionary.object(EVENT, database, name.toLowerCase())?.body as EventDefinition | undefined;

export const findTrigger = (dictionary: Dictionary, database: string, name: string): TriggerDefinition | undefined =>
  dictionary.object(TRIGGER, database, name)?.body as TriggerDefinition | undefined;

export const routinesIn = (dictionary: Dictionary, database: string): RoutineDefinition[] =>
  [...dictionary.objects('function', database), ...dictionary.objects('procedure', database)].map(
    ({ body }) => body as RoutineDefinition,
  );

export const eventsIn = (dictionary: Dictionary, database?: string): EventDefinition[] =>
  dictionary.objects(EVENT, database).map(({ body }) => body as EventDefinition);

/** Of a database or of one table, in the order in which they fire. */
export const triggersIn = (dictionary: Dictionary, database: string, table?: string): TriggerDefinition[] =>
  dictionary
    .objects(TRIGGER, database)
    .map(({ body }) => body as TriggerDefinition)
    .filter((trigger) => table === undefined || trigger.table === table)
    .sort((left, right) => left.order - right.order);

export const fullName = ({ database, name }: Pick<ProgramDefinition, 'database' | 'name'>): string =>
  `${database}.${name}`;
