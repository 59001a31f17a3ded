/** A table's triggers go where it goes, in the same schema change. */
import { triggerInWrongDatabase } from '../../core/errors/programs.ts';
import type { Dictionary, SchemaChange } from '../../engine/dictionary.ts';
import type { QualifiedName } from '../statements/ddl/names.ts';
import { TRIGGER, triggersIn } from './definitions.ts';

export function dropTriggers(change: SchemaChange, table: QualifiedName, dictionary: Dictionary): void {
  for (const { database, name } of triggersIn(dictionary, table.database, table.name))
    change.removeObject(TRIGGER, database, name);
}

/** `from` is the table's name before the statement, and `to` its name after all of it. */
export function moveTriggers(
  change: SchemaChange,
  from: QualifiedName,
  to: QualifiedName,
  dictionary: Dictionary,
): void {
  for (const trigger of triggersIn(dictionary, from.database, from.name)) {
    if (to.database !== from.database) throw triggerInWrongDatabase();
    change.putObject({
      kind: TRIGGER,
      database: trigger.database,
      name: trigger.name,
      body: { ...trigger, table: to.name },
    });
  }
}
