/** ONLY_FULL_GROUP_BY: what a grouped query shows must have one value in each group. */
import { mixesAggregates, notInGroupBy, orderNotInDistinct } from '../../core/errors/queries.ts';
import type { ColumnReference, Expression } from './expression.ts';
import type { QueryBlock, Relation, Source } from './query.ts';
import { conjunctsOf, isVolatileExpression, operandsOf, sameExpression, sourcesOf } from './walk.ts';

/** If all of `from` have one value, so have all of `to`. Both are slots. */
interface Dependency {
  readonly from: readonly number[];
  readonly to: readonly number[];
}

const slotsOf = (source: Source): number[] => source.columns.map((_, column) => source.firstSlot + column);

function sourceDependencies(source: Source): Dependency[] {
  const to = slotsOf(source);
  if (source.kind === 'table') {
    const { columns, indexes } = source.table.definition;
    return indexes
      .filter(({ kind }) => kind === 'primary' || kind === 'unique')
      .filter(({ parts }) => parts.every(({ column }) => !columns[column].nullable))
      .map(({ parts }) => ({ from: parts.map(({ column }) => to[column]), to }));
  }
  if (source.kind !== 'derived' || source.query.kind !== 'block' || source.query.rollup !== null) return [];
  const block = source.query;
  if (block.groupBy.length === 0 && block.aggregates.length > 0) return [{ from: [], to }];
  const keys = block.groupBy.map((key) => block.select.findIndex((item) => sameExpression(item, key)));
  const byKeys = keys.length > 0 && !keys.includes(-1) ? [{ from: keys.map((at) => to[at]), to }] : [];
  const passedOn = block.select.flatMap((item, at) =>
    item.kind === 'column'
      ? [
          { from: [item.slot], to: [to[at]] },
          { from: [to[at]], to: [item.slot] },
        ]
      : [],
  );
  return [...byKeys, ...passedOn, ...blockDependencies(block)];
}

/** `determined` limits what an equality may fix: an outer join's ON says nothing of the outer side. */
function equalityDependencies(condition: Expression | null, determined: ReadonlySet<Source> | null): Dependency[] {
  const dependencies: Dependency[] = [];
  for (const term of conjunctsOf(condition)) {
    if (term.kind !== 'call' || term.definition.name !== '=') continue;
    for (const [column, other] of [term.args, term.args.toReversed()]) {
      if (column.kind !== 'column' || determined?.has(column.source) === false || isVolatileExpression(other)) continue;
      const from = columnsIn(other, []);
      if (other.kind === 'column' || from.length === 0)
        dependencies.push({ from: from.map(({ slot }) => slot), to: [column.slot] });
    }
  }
  return dependencies;
}

function relationDependencies(relation: Relation): Dependency[] {
  if (relation.kind === 'filtered')
    return [...relationDependencies(relation.input), ...equalityDependencies(relation.condition, null)];
  if (relation.kind !== 'join') return sourceDependencies(relation);
  const sides = [...relationDependencies(relation.left), ...relationDependencies(relation.right)];
  if (relation.type !== 'left' || relation.condition === null)
    return [...sides, ...equalityDependencies(relation.condition, null)];
  // Whether the inner side matches at all depends on every outer column in the condition.
  const inner = new Set(sourcesOf(relation.right));
  const outerSlots = columnsIn(relation.condition, []).flatMap(({ source, slot }) => (inner.has(source) ? [] : slot));
  return [
    ...sides,
    ...equalityDependencies(relation.condition, inner).map(({ from, to }) => ({ from: [...from, ...outerSlots], to })),
  ];
}

const blockDependencies = ({ from, where }: QueryBlock): Dependency[] => [
  ...(from === null ? [] : relationDependencies(from)),
  ...equalityDependencies(where, null),
];

/** The columns that an expression reads outside aggregates, ANY_VALUE and the given expressions. */
function columnsIn(expression: Expression, covered: readonly Expression[]): ColumnReference[] {
  if (covered.some((known) => sameExpression(known, expression))) return [];
  if (expression.kind === 'column') return [expression];
  if (expression.kind === 'call' && expression.definition.name === 'any_value') return [];
  const operands =
    expression.kind === 'window'
      ? [
          ...expression.args,
          ...expression.window.partitionBy,
          ...expression.window.orderBy.map((key) => key.expression),
        ]
      : operandsOf(expression);
  return operands.flatMap((operand) => columnsIn(operand, covered));
}

function determinedSlots(block: QueryBlock): Set<number> {
  const slots = new Set(
    [...block.groupBy, ...block.outerReferences].flatMap((key) => (key.kind === 'column' ? key.slot : [])),
  );
  // A super-aggregate row spans many values of its keys.
  if (block.rollup !== null) return slots;
  const dependencies = blockDependencies(block);
  for (let size = -1; size !== slots.size; ) {
    size = slots.size;
    for (const { from, to } of dependencies) {
      if (from.every((slot) => slots.has(slot))) for (const slot of to) slots.add(slot);
    }
  }
  return slots;
}

function fullName({ source, column }: ColumnReference): string {
  const table = source.kind === 'table' ? `${source.table.definition.database}.${source.alias}` : source.alias;
  return `${table}.${source.columns[column].name}`;
}

function checkGrouped(block: QueryBlock, own: ReadonlySet<Source>): void {
  const hasKeys = block.groupBy.length > 0;
  const determined = determinedSlots(block);
  const isLoose = ({ source, slot }: ColumnReference): boolean => own.has(source) && !determined.has(slot);
  const clauses: [string, readonly Expression[]][] = [
    ['SELECT list', block.select],
    ['HAVING clause', block.having === null ? [] : [block.having]],
    ['ORDER BY clause', hasKeys ? block.orderBy.map((key) => key.expression) : []],
  ];
  for (const [clause, expressions] of clauses) {
    for (const [at, expression] of expressions.entries()) {
      const loose = columnsIn(expression, block.groupBy).find(isLoose);
      if (loose !== undefined) throw (hasKeys ? notInGroupBy : mixesAggregates)(at + 1, clause, fullName(loose));
    }
  }
}

function checkDistinctOrder(block: QueryBlock, own: ReadonlySet<Source>): void {
  for (const [at, { expression }] of block.orderBy.entries()) {
    const loose = columnsIn(expression, block.select).find(({ source }) => own.has(source));
    if (loose !== undefined) throw orderNotInDistinct(at + 1, fullName(loose));
  }
}

export function checkFullGroupBy(block: QueryBlock): void {
  const own = new Set(sourcesOf(block.from));
  if (block.groupBy.length > 0 || block.aggregates.length > 0) checkGrouped(block, own);
  if (block.distinct) checkDistinctOrder(block, own);
}
