import { END, ROW, type Step } from '../../../core/fiber.ts';
import { buildFulltextSearch } from '../../fulltext/iterator.ts';
import type { AlternativeNode, ConstantRowNode, JoinNode } from '../../optimizer/join-plan.ts';
import { WHOLE_INDEX } from '../../optimizer/range/range-scan.ts';
import { ExtremesIterator } from '../access/extremes.ts';
import { buildGroupSkip } from '../access/group-skip.ts';
import { buildIndexMerge } from '../access/index-merge.ts';
import { LookupIterator } from '../access/lookup.ts';
import { RangeIterator } from '../access/range.ts';
import { RecheckedIterator } from '../access/rechecked.ts';
import { TableScanIterator } from '../access/scan.ts';
import type { Builder, RowIterator } from '../iterator.ts';
import { restore } from '../keys.ts';
import { HashJoinIterator } from './hash-join.ts';
import { MaterializeIterator } from './materialize.ts';
import { NestedLoopIterator } from './nested-loop.ts';

export function buildJoinNode(node: JoinNode, builder: Builder): RowIterator {
  switch (node.kind) {
    case 'scan':
      return node.ordered
        ? new RangeIterator(node.read, { ranges: WHOLE_INDEX }, builder)
        : new TableScanIterator(node.read, builder);
    case 'range':
      return new RangeIterator(node.read, node.list, builder);
    case 'lookup':
      return new LookupIterator(node, builder);
    case 'rechecked':
      return new RecheckedIterator(node, builder);
    case 'group-skip':
      return buildGroupSkip(node, builder);
    case 'index-merge':
      return buildIndexMerge(node, builder);
    case 'fulltext':
      return buildFulltextSearch(node, builder);
    case 'extremes':
      return new ExtremesIterator(node, builder);
    case 'constant-row':
      return buildConstantRow(node, builder);
    case 'alternative':
      return buildAlternative(node, builder);
    case 'materialize':
      return new MaterializeIterator(node, builder);
    case 'nested-loop':
      return new NestedLoopIterator(node, builder);
    case 'hash-join':
      return new HashJoinIterator(node, builder);
  }
}

function buildAlternative(node: AlternativeNode, builder: Builder): RowIterator {
  const condition = builder.condition(node.condition);
  const whenTrue = builder.build(node.whenTrue);
  const otherwise = builder.build(node.otherwise);
  let chosen = otherwise;
  return {
    open(): void {
      chosen = condition() === 1 ? whenTrue : otherwise;
      chosen.open();
    },
    next: (): Step => chosen.next(),
  };
}

function buildConstantRow({ slots, values }: ConstantRowNode, { row }: Builder): RowIterator {
  let given = false;
  return {
    open(): void {
      given = false;
    },
    next(): Step {
      if (given) return END;
      given = true;
      restore(values, row, slots);
      return ROW;
    },
  };
}
