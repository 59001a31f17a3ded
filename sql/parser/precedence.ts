/** How tightly operators bind, loosest first. */
export const Precedence = {
  or: 1,
  xor: 2,
  and: 3,
  not: 4,
  comparison: 5,
  /** IN, BETWEEN, LIKE and REGEXP. */
  predicate: 6,
  bitOr: 7,
  bitAnd: 8,
  shift: 9,
  add: 10,
  multiply: 11,
  bitXor: 12,
  concat: 13,
  unary: 14,
  collate: 15,
} as const;
