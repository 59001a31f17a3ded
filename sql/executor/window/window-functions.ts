/** The functions that run over a window. Each reads the partition, and may leave any of its rows in the slots. */
import { present } from '../../../core/assert.ts';
import { wrongArguments } from '../../../core/errors/mysql-error.ts';
import { asInteger } from '../../functions/arguments.ts';
import type { Evaluator } from '../../functions/definition.ts';
import type { WindowCall } from '../../resolver/expression.ts';
import type { Builder } from '../iterator.ts';
import { overFrame } from './frame-aggregates.ts';
import type { Partition } from './partition.ts';

type WindowFunction = (call: WindowCall, partition: Partition, builder: Builder) => Evaluator;

function countArgument(call: WindowCall, at: number, lowest: number, builder: Builder): () => number {
  const evaluate = asInteger(call.args[at], builder);
  return () => {
    const count = evaluate();
    if (count === null || count < lowest) throw wrongArguments(call.name);
    return Number(count);
  };
}

const shifted =
  (sign: number): WindowFunction =>
  (call, partition, builder) => {
    const value = builder.value(call.args[0]);
    const distance = call.args.length > 1 ? countArgument(call, 1, 0, builder) : (): number => 1;
    const fallback = call.args.length > 2 ? builder.value(call.args[2]) : (): null => null;
    return () => {
      const position = partition.current + sign * distance();
      const exists = position >= 0 && position < partition.rows.count;
      partition.load(exists ? position : partition.current);
      return exists ? value() : fallback();
    };
  };

function inFrame(call: WindowCall, partition: Partition, builder: Builder, locate: () => number): Evaluator {
  const value = builder.value(call.args[0]);
  return () => {
    const position = locate();
    if (position < partition.frameStart || position >= partition.frameEnd) return null;
    partition.load(position);
    return value();
  };
}

/** The first `rows % tiles` tiles hold one row more. */
function tileOf(position: number, rows: number, tiles: number): number {
  const size = Math.floor(rows / tiles);
  const largeTiles = rows % tiles;
  const inLargeTiles = largeTiles * (size + 1);
  if (position < inLargeTiles) return Math.floor(position / (size + 1)) + 1;
  return largeTiles + Math.floor((position - inLargeTiles) / size) + 1;
}

const WINDOW_FUNCTIONS = new Map<string, WindowFunction>([
  ['row_number', (_, partition) => () => partition.current + 1],
  ['rank', (_, partition) => () => partition.peersStart + 1],
  ['dense_rank', (_, partition) => () => partition.peerGroups],
  ['percent_rank', (_, partition) => () => partition.peersStart / Math.max(partition.rows.count - 1, 1)],
  ['cume_dist', (_, partition) => () => partition.peersEnd / partition.rows.count],
  [
    'ntile',
    (call, partition, builder) => {
      const tiles = countArgument(call, 0, 1, builder);
      return () => tileOf(partition.current, partition.rows.count, tiles());
    },
  ],
  ['lag', shifted(-1)],
  ['lead', shifted(1)],
  ['first_value', (call, partition, builder) => inFrame(call, partition, builder, () => partition.frameStart)],
  ['last_value', (call, partition, builder) => inFrame(call, partition, builder, () => partition.frameEnd - 1)],
  [
    'nth_value',
    (call, partition, builder) => {
      const ordinal = countArgument(call, 1, 1, builder);
      return inFrame(call, partition, builder, () => partition.frameStart + ordinal() - 1);
    },
  ],
]);

export function compileWindowCall(call: WindowCall, partition: Partition, builder: Builder): Evaluator {
  if (call.binding !== null) return overFrame(call, call.binding, partition, builder);
  return present(WINDOW_FUNCTIONS.get(call.name), 'a window function')(call, partition, builder);
}
