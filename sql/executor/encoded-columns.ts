/**
 * Finds the table of a query whose text columns can stay encoded, as pointers into its pages, while rows pass up.
 *
 *   read ──> filter ──> sort ──> project ──> the client
 *            LIKE on    copies   passes      copies the
 *            the bytes  them     them on     bytes out
 *
 * A page holds still only until the statement waits, so it must be the innermost table, with nothing above that waits.
 * An expression decodes such a column when it needs it, and `capture` does so for operators that know nothing of this.
 */
import type { TableRead } from '../optimizer/join-plan.ts';
import type { PlanNode } from '../optimizer/plan.ts';
import type { Expression } from '../resolver/expression.ts';
import { mayWait } from '../resolver/walk.ts';

export function readWithEncodedText(node: PlanNode): TableRead | null {
  const through = (input: PlanNode, expressions: readonly Expression[]): TableRead | null =>
    expressions.some(mayWait) ? null : readWithEncodedText(input);
  switch (node.kind) {
    case 'scan':
    case 'range':
    case 'lookup':
      return node.read.indexCondition === null ? node.read : null;
    case 'nested-loop':
      return node.type === 'inner' || node.type === 'left' ? readWithEncodedText(node.inner) : null;
    case 'limit':
      return readWithEncodedText(node.input);
    case 'filter':
      return through(node.input, [node.condition]);
    case 'project':
      return through(node.input, node.expressions);
    case 'distinct':
      return through(node.input, node.keys);
    case 'sort':
      return through(
        node.input,
        node.keys.map(({ expression }) => expression),
      );
    case 'aggregate':
      return through(node.input, [
        ...node.groupBy,
        ...node.aggregates.flatMap(({ args, orderBy }) => [...args, ...orderBy.map(({ expression }) => expression)]),
      ]);
    default:
      return null;
  }
}
