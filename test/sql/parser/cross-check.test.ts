/**
 * An independent parser reads generated queries and writes them out again; both texts must mean the same to ours.
 * Its trees for conditions are compared directly. Bit operators and OR beside AND are left out, as it misreads them.
 */
import fc from 'fast-check';
import sqlParser from 'node-sql-parser';
import { expect, test } from 'vitest';
import { bracketed, reprinted } from './support.ts';

const peer = new sqlParser.Parser();

const atom = fc.oneof(fc.constantFrom('a', 'b', 't.c'), fc.nat(99).map(String));

const { sum } = fc.letrec<{ sum: string; term: string }>((tie) => ({
  term: fc.oneof(
    { maxDepth: 2 },
    atom,
    tie('sum').map((inner) => `(${inner})`),
  ),
  sum: fc
    .tuple(tie('term'), fc.array(fc.tuple(fc.constantFrom('+', '-', '*', '/', '%'), tie('term')), { maxLength: 3 }))
    .map((parts) => parts.flat(2).join(' ')),
}));

const comparison = fc.tuple(sum, fc.constantFrom('=', '<', '>=', '<>'), sum).map((parts) => parts.join(' '));

const condition = fc.oneof(
  comparison,
  fc.tuple(comparison, fc.constantFrom('AND', 'OR'), comparison).map((parts) => parts.join(' ')),
);

const optional = (clause: fc.Arbitrary<string>) => fc.option(clause, { nil: '', freq: 2 });

const select = fc
  .tuple(
    fc.constantFrom('SELECT', 'SELECT DISTINCT'),
    fc.oneof(
      sum,
      sum.map((value) => `MAX(${value})`),
      condition.map((test) => `CASE WHEN ${test} THEN 1 ELSE 'x' END`),
    ),
    fc.constant('AS v FROM d.t'),
    optional(
      fc
        .tuple(fc.constantFrom('JOIN', 'LEFT JOIN', 'RIGHT JOIN'), condition)
        .map(([join, on]) => `${join} u AS w ON ${on}`),
    ),
    optional(
      fc
        .oneof(condition, fc.constantFrom('a IN (1, 2)', 'a NOT BETWEEN 1 AND 2', 'b IS NOT NULL'))
        .map((test) => `WHERE ${test}`),
    ),
    optional(condition.map((test) => `GROUP BY a, b HAVING ${test}`)),
    optional(fc.constantFrom('ORDER BY a DESC, b', 'ORDER BY 1 LIMIT 2, 3', 'LIMIT 4 OFFSET 5')),
  )
  .map((parts) => parts.join(' '));

interface PeerNode {
  type: string;
  operator: string;
  left: PeerNode;
  right: PeerNode;
  table: string | null;
  column: string;
  value: number;
}

function peerTree(node: PeerNode): string {
  if (node.type === 'binary_expr')
    return `(${peerTree(node.left)} ${node.operator.toLowerCase()} ${peerTree(node.right)})`;
  if (node.type === 'column_ref') return node.table === null ? node.column : `${node.table}.${node.column}`;
  return String(node.value);
}

test('both build the same tree for a condition', () => {
  fc.assert(
    fc.property(condition, (sql) => {
      const { where } = peer.astify(`SELECT 1 FROM t WHERE ${sql}`) as unknown as { where: PeerNode };
      expect(bracketed(sql)).toBe(peerTree(where));
    }),
    { seed: 3, numRuns: 200 },
  );
});

test('a query means the same after the other parser rewrote it', () => {
  fc.assert(
    fc.property(select, (sql) => {
      expect(reprinted(peer.sqlify(peer.astify(sql)))).toBe(reprinted(sql));
    }),
    { seed: 4, numRuns: 100 },
  );
});
