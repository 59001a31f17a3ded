/** Sources that no engine stores: catalog views, VALUES, JSON_TABLE, and a recursive CTE's previous round. */
import { END, ROW, type Step } from '../../../core/fiber.ts';
import { asText } from '../../functions/arguments.ts';
import type { GeneratedRowsNode } from '../../optimizer/plan.ts';
import type { RecursiveSource, Source, ValuesSource, VirtualSource } from '../../resolver/query.ts';
import { Projection } from '../expressions/projection.ts';
import type { Builder, RowIterator } from '../iterator.ts';
import { restore } from '../keys.ts';
import { GeneratorIterator, type RowTask } from './generator-iterator.ts';
import { jsonTableRows } from './json-table.ts';

/** One row with no columns, or none. */
export class FixedRowsIterator implements RowIterator {
  private readonly count: number;
  private left = 0;

  constructor(count: 0 | 1) {
    this.count = count;
  }

  open(): void {
    this.left = this.count;
  }

  next(): Step {
    if (this.left === 0) return END;
    this.left--;
    return ROW;
  }
}

const slotsOf = (source: Source): number[] => source.columns.map((_, column) => source.firstSlot + column);

function virtualRows(
  source: VirtualSource,
  equalities: GeneratedRowsNode['equalities'],
  builder: Builder,
): () => RowTask {
  const slots = slotsOf(source);
  const wanted = equalities
    .filter(({ column, value }) => value.type.kind === 'string' && source.columns[column].type.kind === 'string')
    .map(({ column, value }) => ({ name: source.columns[column].name, evaluate: asText(value, builder) }));
  return function* (): RowTask {
    const texts = new Map<string, string>();
    for (const { name, evaluate } of wanted) {
      const text = evaluate();
      if (text !== null) texts.set(name, text);
    }
    for (const values of source.table.rows(builder.session, texts, source.used)) {
      restore(values, builder.row, slots);
      yield ROW;
    }
  };
}

function valuesRows(source: ValuesSource, builder: Builder): () => RowTask {
  const slots = slotsOf(source);
  const projections = source.rows.map((expressions) => new Projection(expressions, builder));
  return function* (): RowTask {
    for (const projection of projections) {
      projection.reset();
      while (!projection.run()) yield builder.fiber.takeParked();
      restore(projection.values, builder.row, slots);
      yield ROW;
    }
  };
}

function previousRoundRows(source: RecursiveSource, builder: Builder): () => RowTask {
  const slots = slotsOf(source);
  const previous = builder.previousRound(source.recursion);
  return function* (): RowTask {
    for (let at = 0; at < previous.rows.count; at++) {
      restore(previous.rows.at(at), builder.row, slots);
      yield ROW;
    }
  };
}

export function buildGeneratedRows({ source, equalities }: GeneratedRowsNode, builder: Builder): RowIterator {
  switch (source.kind) {
    case 'virtual':
      return new GeneratorIterator(builder, virtualRows(source, equalities, builder));
    case 'values':
      return new GeneratorIterator(builder, valuesRows(source, builder));
    case 'json-table':
      return new GeneratorIterator(builder, jsonTableRows(source, builder));
    case 'recursive':
      return new GeneratorIterator(builder, previousRoundRows(source, builder));
  }
}
