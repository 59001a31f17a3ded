/**
 * Applies ALTER TABLE's actions to a draft. Their order in the statement matters little: as in MySQL, every name that
 * is dropped, changed or renamed means what it did before the statement, and additions come last.
 */

import {
  cannotDropAllColumns,
  defaultDependsOnColumn,
  generatedDependsOnColumn,
  notForGeneratedColumns,
  nothingToDrop,
  wrongColumnName,
} from '../../../core/errors/columns.ts';
import {
  ambiguousConstraint,
  checkDependsOnColumn,
  columnNeededByChild,
  columnNeededByForeignKey,
  functionalIndexDependsOnColumn,
  unknownCheck,
  unknownConstraint,
  wrongIndexName,
} from '../../../core/errors/constraints.ts';
import { noSuchKey, unknownColumn } from '../../../core/errors/queries.ts';
import { collationNamed } from '../../../core/text/collations.ts';
import type { ForeignKeyDefinition, TableDefinition } from '../../../engine/schema.ts';
import type { AlterAction, ColumnPosition } from '../../parser/ast/ddl.ts';
import type { Session } from '../../session/session.ts';
import { columnDefault } from './column.ts';
import { chooseCollation, withCollation } from './column-type.ts';
import type { DraftColumn, DraftKeyPart, TableDraft } from './draft.ts';
import { addCheck, addForeignKey, addIndex, draftColumn, draftOf, findColumn } from './draft.ts';
import { refersTo } from './foreign-keys.ts';
import { checkName, findNamed, positionOf, sameName } from './names.ts';
import { columnsIn, mentions } from './stored-expressions.ts';
import { applyTableOptions } from './table-options.ts';

type ActionOf<Kind extends AlterAction['kind']> = AlterAction & { readonly kind: Kind };

export class Alteration {
  readonly draft: TableDraft;
  /** By old name in lower case: the new name, or null for a dropped column. */
  private readonly newNames = new Map<string, string | null>();
  private readonly table: TableDefinition;
  private readonly actions: readonly AlterAction[];
  private readonly session: Session;
  /** The names of the foreign keys that the statement adds. */
  readonly addedForeignKeys = new Set<string>();

  constructor(table: TableDefinition, actions: readonly AlterAction[], session: Session) {
    this.table = table;
    this.actions = actions;
    this.session = session;
    this.draft = draftOf(table);
    this.applyOptions();
    this.dropConstraints();
    this.alterIndexes();
    this.dropColumns();
    this.alterColumns();
    this.followColumns();
    this.convertColumns();
    this.addConstraints();
  }

  /** What became of a column: its name now, or null. */
  nameAfter(column: string): string | null {
    const name = this.newNames.get(column.toLowerCase());
    return name === undefined ? column : name;
  }

  /** A foreign key that refers to this table, after the table's columns have changed. */
  followParentColumns(key: ForeignKeyDefinition, child: string): ForeignKeyDefinition {
    const parentColumns = key.parentColumns.map((column) => {
      const name = this.nameAfter(column);
      if (name === null) throw columnNeededByChild(column, key.name, child);
      return name;
    });
    return { ...key, parentColumns };
  }

  private each<Kind extends AlterAction['kind']>(...kinds: Kind[]): ActionOf<Kind>[] {
    return this.actions.filter((action): action is ActionOf<Kind> => kinds.some((kind) => kind === action.kind));
  }

  private applyOptions(): void {
    const { draft, session } = this;
    const inherited = session.instance.engine.dictionary.database(draft.database)?.collation;
    const fallback = inherited === undefined ? draft.collation : collationNamed(inherited);
    for (const { charset, collation } of this.each('convert-charset'))
      draft.collation = chooseCollation(charset, collation, fallback, session);
    applyTableOptions(
      draft,
      this.each('options').flatMap((action) => action.options),
      fallback,
      session,
    );
  }

  private dropConstraints(): void {
    const { draft } = this;
    const drop = <T extends { readonly name: string | null }>(items: T[], name: string): boolean => {
      const item = findNamed(items, name);
      if (item !== undefined) items.splice(items.indexOf(item), 1);
      return item !== undefined;
    };
    for (const { kind, name } of this.each('drop-index', 'drop-foreign-key', 'drop-check', 'drop-constraint')) {
      if (kind === 'drop-index' && !drop(draft.indexes, name)) throw nothingToDrop(name);
      if (kind === 'drop-foreign-key' && !drop(draft.foreignKeys, name)) throw nothingToDrop(name);
      if (kind === 'drop-check' && !drop(draft.checks, name)) throw unknownCheck(name);
      if (kind !== 'drop-constraint') continue;
      const isUnique = ['primary', 'unique'].includes(findNamed(draft.indexes, name)?.kind ?? 'plain');
      const dropped = [
        isUnique && drop(draft.indexes, name),
        drop(draft.foreignKeys, name),
        drop(draft.checks, name),
      ].filter(Boolean);
      if (dropped.length !== 1) throw dropped.length === 0 ? unknownConstraint(name) : ambiguousConstraint(name);
    }
    for (const { name, enforced } of this.each('enforce-check')) {
      const at = positionOf(draft.checks, name);
      if (at < 0) throw unknownCheck(name);
      draft.checks[at] = { ...draft.checks[at], enforced };
    }
  }

  private alterIndexes(): void {
    const { indexes } = this.draft;
    const before = [...indexes];
    for (const action of this.each('rename-index', 'index-visibility')) {
      const index = findNamed(before, action.name);
      if (index === undefined) throw noSuchKey(action.name, this.table.name);
      const at = before.indexOf(index);
      if (action.kind === 'index-visibility') indexes[at] = { ...indexes[at], visible: action.visible };
      else if (index.kind === 'primary') throw wrongIndexName(action.name);
      else indexes[at] = { ...indexes[at], name: action.newName, implicit: false };
    }
  }

  private dropColumns(): void {
    const { draft } = this;
    for (const { name } of this.each('drop-column')) {
      const column = findColumn(draft, name);
      if (column === undefined) throw nothingToDrop(name);
      draft.columns.splice(draft.columns.indexOf(column), 1);
      this.newNames.set(name.toLowerCase(), null);
    }
    if (draft.columns.length === 0 && this.each('add-column').length === 0) throw cannotDropAllColumns();
  }

  /** A column by the name that it had before the statement, or else one that the statement has added. */
  private columnNamed(name: string): DraftColumn {
    const source = positionOf(this.table.columns, name);
    const column = this.draft.columns.find((each) => each.source === source) ?? this.addedColumn(name);
    if (column === undefined) throw unknownColumn(name, this.table.name);
    return column;
  }

  private addedColumn(name: string): DraftColumn | undefined {
    return this.draft.columns.find((each) => each.source === null && sameName(each.definition.name, name));
  }

  private place(column: DraftColumn, position: ColumnPosition | null): void {
    const { draft } = this;
    if (position === null) return;
    draft.columns.splice(draft.columns.indexOf(column), 1);
    const previous = position.kind === 'after' ? findColumn(draft, position.column) : undefined;
    if (position.kind === 'after' && previous === undefined) throw unknownColumn(position.column, this.table.name);
    draft.columns.splice(previous === undefined ? 0 : draft.columns.indexOf(previous) + 1, 0, column);
  }

  private redefine({ name, column: written }: ActionOf<'change-column'>): DraftColumn {
    const { draft } = this;
    const old = this.columnNamed(name);
    if (old.source === null || this.newNames.has(name.toLowerCase())) throw unknownColumn(name, this.table.name);
    const column = draftColumn(draft, written, old.source, this.session);
    const isVirtual = ({ definition }: DraftColumn): boolean => definition.generated?.stored === false;
    if (isVirtual(old) !== isVirtual(column)) throw notForGeneratedColumns('Changing the STORED status');
    draft.columns[draft.columns.indexOf(old)] = column;
    this.newNames.set(name.toLowerCase(), written.name);
    return column;
  }

  private alterColumns(): void {
    const { draft, session } = this;
    const redefined = new Map<AlterAction, DraftColumn>(
      this.each('change-column').map((action) => [action, this.redefine(action)]),
    );
    for (const { name, newName } of this.each('rename-column')) {
      checkName(newName, wrongColumnName);
      const column = this.columnNamed(name);
      column.definition = { ...column.definition, name: newName };
      this.newNames.set(name.toLowerCase(), newName);
    }
    for (const action of this.each('add-column', 'change-column')) {
      const column = redefined.get(action) ?? draftColumn(draft, action.column, null, session);
      if (action.kind === 'add-column') draft.columns.push(column);
      this.place(column, action.position);
    }
    for (const action of this.each('set-default', 'column-visibility')) {
      const column = this.columnNamed(action.name);
      const { definition } = column;
      if (action.kind === 'column-visibility') {
        column.definition = { ...definition, visibility: action.visible ? 'visible' : 'invisible' };
      } else {
        column.definition = {
          ...definition,
          default: action.default && columnDefault(definition, action.default, session),
        };
      }
    }
  }

  /** Indexes and foreign keys follow a renamed column, and indexes lose a dropped one. Expressions allow neither. */
  private followColumns(): void {
    const { draft } = this;
    for (const [name, newName] of this.newNames) {
      if (newName === null || !sameName(name, newName)) this.releaseFromExpressions(name, newName === null);
    }
    draft.indexes = draft.indexes.flatMap((index) => {
      const parts = index.parts.flatMap((part): DraftKeyPart[] => {
        if (!('column' in part)) return [part];
        // A column that is dropped and added again stays in its indexes.
        const column = this.nameAfter(part.column) ?? this.addedColumn(part.column)?.definition.name ?? null;
        return column === null ? [] : [{ ...part, column }];
      });
      return parts.length === 0 ? [] : [{ ...index, parts }];
    });
    draft.foreignKeys = draft.foreignKeys.map((key) => {
      const columns = key.columns.map((column) => {
        const name = this.nameAfter(column);
        if (name === null) throw columnNeededByForeignKey(column, key.name);
        return name;
      });
      return { ...(refersTo(key, draft) ? this.followParentColumns(key, draft.name) : key), columns };
    });
  }

  private releaseFromExpressions(name: string, dropped: boolean): void {
    const { draft } = this;
    for (const { definition } of draft.columns) {
      if (definition.generated !== null && mentions(definition.generated.sql, name))
        throw generatedDependsOnColumn(name);
      if (definition.default?.kind === 'expression' && mentions(definition.default.sql, name))
        throw defaultDependsOnColumn(name, draft.name);
    }
    if (draft.indexes.some(({ parts }) => parts.some((part) => 'sql' in part && mentions(part.sql, name)))) {
      throw functionalIndexDependsOnColumn(name);
    }
    // A check on this column alone goes with it.
    draft.checks = draft.checks.filter((check) => {
      if (!mentions(check.sql, name)) return true;
      if (dropped && columnsIn(check.sql).every((used) => sameName(used, name))) return false;
      throw checkDependsOnColumn(check.name, name);
    });
  }

  private convertColumns(): void {
    for (const { charset, collation: name } of this.each('convert-charset')) {
      const collation = chooseCollation(charset, name, this.draft.collation, this.session);
      for (const column of this.draft.columns) {
        column.definition = { ...column.definition, type: withCollation(column.definition.type, collation) };
      }
    }
  }

  private addConstraints(): void {
    const { draft, session } = this;
    for (const action of this.actions) {
      if (action.kind === 'add-index') addIndex(draft, action.index, session);
      else if (action.kind === 'add-check') addCheck(draft, action.check, session);
      else if (action.kind === 'add-foreign-key') this.addedForeignKeys.add(addForeignKey(draft, action.foreignKey));
    }
  }
}
