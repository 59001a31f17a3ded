/** Triggers fire for the rows that statements change, and not for those of a foreign key's cascade or a replica's applier. */

import { noSuchTriggerRow, triggerRowIsReadOnly } from '../../core/errors/programs.ts';
import { unknownColumn } from '../../core/errors/queries.ts';
import type { Task } from '../../core/fiber.ts';
import type { Row } from '../../core/value.ts';
import type { TableDefinition } from '../../engine/schema.ts';
import type { ColumnReference } from '../parser/ast/expression.ts';
import type { Access, PrivilegeNeed } from '../session/access.ts';
import type { Session } from '../session/session.ts';
import { Activation } from './activation.ts';
import { type TriggerDefinition, triggersIn } from './definitions.ts';
import { Program } from './program.ts';
import { Variable, type Variables } from './variable.ts';

type Reference = Pick<ColumnReference, 'table' | 'name'>;

/** NEW and OLD. Reading a column of them takes the definer's SELECT on it, and setting one takes UPDATE. */
export class TriggerRows implements Variables {
  readonly old: readonly Variable[];
  readonly new: readonly Variable[];
  private readonly trigger: TriggerDefinition;
  private readonly table: TableDefinition;
  /** It grows as the body's statements are resolved, each at its first run. */
  private readonly needs = new Map<string, PrivilegeNeed>();
  private admitted: Access | null = null;

  constructor(trigger: TriggerDefinition, table: TableDefinition, session: Session) {
    const { columns } = table;
    const row = (name: string): Variable[] =>
      columns.map((column) => new Variable(column.name, column.type, session, `${name}.${column.name}`));
    this.trigger = trigger;
    this.table = table;
    this.old = trigger.event === 'insert' ? [] : row('OLD');
    this.new = trigger.event === 'delete' ? [] : row('NEW');
  }

  /** Checks the definer's rights. A change of the accounts gives another `access`. */
  admit(access: Access): void {
    if (access === this.admitted) return;
    access.require([this.needOf('TRIGGER', null), ...this.needs.values()]);
    this.admitted = access;
  }

  find(reference: Reference): Variable | undefined {
    return this.use(reference, 'SELECT');
  }

  findWritable(reference: Reference): Variable | undefined {
    if (reference.table?.toUpperCase() === 'OLD') throw triggerRowIsReadOnly('OLD', '');
    const variable = this.use(reference, 'UPDATE');
    if (variable !== undefined && this.trigger.timing === 'after') throw triggerRowIsReadOnly('NEW', 'after ');
    return variable;
  }

  private needOf(privilege: string, columns: readonly string[] | null): PrivilegeNeed {
    return { privilege, database: this.table.database, table: this.table.name, columns, definer: null };
  }

  private use({ table, name }: Reference, privilege: string): Variable | undefined {
    const rowName = table?.toUpperCase();
    if (rowName !== 'NEW' && rowName !== 'OLD') return undefined;
    const row = rowName === 'NEW' ? this.new : this.old;
    if (row.length === 0) throw noSuchTriggerRow(rowName, this.trigger.event.toUpperCase());
    const variable = row.find((column) => column.name.toLowerCase() === name.toLowerCase());
    if (variable === undefined) throw unknownColumn(name, rowName);
    const need = this.needOf(privilege, [variable.name]);
    this.admitted?.require([need]);
    this.needs.set(`${privilege} ${variable.name}`, need);
    return variable;
  }
}

/** A table's triggers of one timing and event. */
export class TriggerChain {
  private readonly session: Session;
  private readonly table: TableDefinition;
  private readonly definitions: readonly TriggerDefinition[];
  /** Compiled at the first row, so that a trigger that no longer fits its table stops no other change. */
  private compiled: readonly { definition: TriggerDefinition; rows: TriggerRows; program: Program }[] | null = null;

  constructor(definitions: readonly TriggerDefinition[], table: TableDefinition, session: Session) {
    this.session = session;
    this.table = table;
    this.definitions = definitions;
  }

  /** A BEFORE trigger may change `after`. */
  *fire(before: Row | null, after: Row | null): Task<void> {
    const { session, table } = this;
    this.compiled ??= this.definitions.map((definition) => {
      const rows = new TriggerRows(definition, table, session);
      return { definition, rows, program: new Program('trigger', definition, { rows }, session) };
    });
    for (const { definition, rows, program } of this.compiled) {
      const access = program.rightsOf(definition.definer);
      rows.admit(access);
      for (const [column, variable] of rows.old.entries()) variable.value = before?.[column] ?? null;
      for (const [column, variable] of rows.new.entries()) variable.value = after?.[column] ?? null;
      yield* program.run(new Activation(definition, session, null), access);
      if (after !== null) for (const [column, { value }] of rows.new.entries()) after[column] = value;
    }
  }
}

export type TableTriggers = Readonly<
  Record<TriggerDefinition['timing'], Readonly<Record<TriggerDefinition['event'], TriggerChain | null>>>
>;

export function triggersOf(table: TableDefinition, session: Session): TableTriggers {
  const all = table.temporary ? [] : triggersIn(session.instance.engine.dictionary, table.database, table.name);
  const chains = (timing: TriggerDefinition['timing']): TableTriggers['before'] => {
    const chain = (event: TriggerDefinition['event']): TriggerChain | null => {
      const own = all.filter((trigger) => trigger.timing === timing && trigger.event === event);
      return own.length === 0 ? null : new TriggerChain(own, table, session);
    };
    return { insert: chain('insert'), update: chain('update'), delete: chain('delete') };
  };
  return { before: chains('before'), after: chains('after') };
}
