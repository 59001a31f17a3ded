/** Stored procedures, functions, triggers and events, and the statements that only they can hold. */
import type { AccountName } from './account.ts';
import type { DataType } from './data-type.ts';
import type { ColumnReference, Expression, UserVariable } from './expression.ts';
import type { Query, TableName } from './query.ts';
import type { Statement } from './statement.ts';

export type ProgramStatement =
  | CreateRoutine
  | {
      readonly kind: 'alter-routine';
      readonly type: RoutineType;
      readonly name: TableName;
      readonly characteristics: RoutineCharacteristics;
    }
  | CreateTrigger
  | CreateEvent
  | AlterEvent
  | {
      readonly kind: 'drop-program';
      readonly type: RoutineType | 'trigger' | 'event';
      readonly name: TableName;
      readonly ifExists: boolean;
    }
  | { readonly kind: 'call'; readonly name: TableName; readonly args: readonly Expression[] }
  | Signal
  | GetDiagnostics;

export type RoutineType = 'procedure' | 'function';

export interface ProgramBody {
  readonly statement: BodyStatement;
  /** As written, decoded, without the marks of version comments. `parseProgramBody` reads it again. */
  readonly text: string;
}

export interface RoutineParameter {
  readonly mode: 'in' | 'out' | 'inout';
  readonly name: string;
  readonly type: DataType;
}

/** Only what the statement says is present. */
export interface RoutineCharacteristics {
  comment?: string;
  deterministic?: boolean;
  dataAccess?: 'CONTAINS SQL' | 'NO SQL' | 'READS SQL DATA' | 'MODIFIES SQL DATA';
  security?: 'definer' | 'invoker';
}

export interface CreateRoutine {
  readonly kind: 'create-routine';
  readonly type: RoutineType;
  readonly name: TableName;
  readonly ifNotExists: boolean;
  /** Null for the current user, here and below. */
  readonly definer: AccountName | null;
  readonly parameters: readonly RoutineParameter[];
  /** What stands between the parentheses, as written. `parseRoutineParameters` reads it again. */
  readonly parametersText: string;
  readonly returns: DataType | null;
  readonly characteristics: RoutineCharacteristics;
  readonly body: ProgramBody;
}

export interface CreateTrigger {
  readonly kind: 'create-trigger';
  readonly name: TableName;
  readonly ifNotExists: boolean;
  readonly definer: AccountName | null;
  readonly timing: 'before' | 'after';
  readonly event: 'insert' | 'update' | 'delete';
  readonly table: TableName;
  readonly order: { readonly position: 'follows' | 'precedes'; readonly trigger: string } | null;
  readonly body: ProgramBody;
}

export type EventSchedule =
  | { readonly kind: 'at'; readonly time: Expression }
  | {
      readonly kind: 'every';
      readonly amount: Expression;
      readonly unit: string;
      readonly starts: Expression | null;
      readonly ends: Expression | null;
    };

export type EventStatus = 'enabled' | 'disabled' | 'disabled-on-replica';

/** Null where the statement is silent. */
export interface AlterEvent {
  readonly kind: 'alter-event';
  readonly name: TableName;
  readonly definer: AccountName | null;
  readonly schedule: EventSchedule | null;
  readonly preserve: boolean | null;
  readonly newName: TableName | null;
  readonly status: EventStatus | null;
  readonly comment: string | null;
  readonly body: ProgramBody | null;
}

export interface CreateEvent {
  readonly kind: 'create-event';
  readonly name: TableName;
  readonly ifNotExists: boolean;
  readonly definer: AccountName | null;
  readonly schedule: EventSchedule;
  readonly preserve: boolean;
  readonly status: EventStatus;
  readonly comment: string;
  readonly body: ProgramBody;
}

export type Condition =
  | { readonly kind: 'errno'; readonly errno: number }
  | { readonly kind: 'sqlstate'; readonly sqlState: string }
  | { readonly kind: 'named'; readonly name: string }
  | { readonly kind: 'warning' | 'not-found' | 'exception' };

/** SIGNAL and RESIGNAL. Items are named in lower case, here and in GET DIAGNOSTICS: message_text, mysql_errno... */
export interface Signal {
  readonly kind: 'signal';
  readonly resignal: boolean;
  readonly condition: Condition | null;
  readonly items: readonly { readonly name: string; readonly value: Expression }[];
}

export interface GetDiagnostics {
  readonly kind: 'get-diagnostics';
  readonly stacked: boolean;
  /** Null for the statement's own items. */
  readonly condition: Expression | null;
  readonly items: readonly { readonly target: UserVariable | ColumnReference; readonly name: string }[];
}

/** Names and labels are as written: nothing is checked against the declarations. */
export type BodyStatement =
  /** `text` is the statement as written, decoded. */
  | { readonly kind: 'sql'; readonly statement: Statement; readonly text: string }
  | Block
  /** IF and CASE. */
  | {
      readonly kind: 'if' | 'case';
      readonly value: Expression | null;
      readonly branches: readonly { readonly when: Expression; readonly body: readonly BodyStatement[] }[];
      readonly otherwise: readonly BodyStatement[] | null;
    }
  /** LOOP, WHILE and REPEAT. */
  | {
      readonly kind: 'loop';
      readonly label: string | null;
      readonly while: Expression | null;
      readonly until: Expression | null;
      readonly body: readonly BodyStatement[];
    }
  | { readonly kind: 'leave' | 'iterate'; readonly label: string }
  | { readonly kind: 'return'; readonly value: Expression }
  | { readonly kind: 'open' | 'close'; readonly cursor: string }
  | { readonly kind: 'fetch'; readonly cursor: string; readonly targets: readonly string[] };

export interface Block {
  readonly kind: 'block';
  readonly label: string | null;
  readonly declarations: readonly Declaration[];
  readonly body: readonly BodyStatement[];
}

export type Declaration =
  | {
      readonly kind: 'variables';
      readonly names: readonly string[];
      readonly type: DataType;
      readonly default: Expression | null;
    }
  | { readonly kind: 'condition'; readonly name: string; readonly condition: Condition }
  | { readonly kind: 'cursor'; readonly name: string; readonly query: Query }
  | {
      readonly kind: 'handler';
      readonly action: 'continue' | 'exit';
      readonly conditions: readonly Condition[];
      readonly body: BodyStatement;
    };
