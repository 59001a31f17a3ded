import fc from 'fast-check';
import { expect, test } from 'vitest';
import { radixSortedPositions, sortedPositions } from '../../core/sort.ts';
import { SEEDED } from './context.ts';

const byKey = (keys) => keys.map((_, at) => at).sort((left, right) => keys[left] - keys[right]);
const keys = fc.array(fc.oneof(fc.integer({ min: -3, max: 3 }), fc.integer({ min: -(2 ** 48), max: 2 ** 48 })), {
  maxLength: 200,
  size: 'max',
});

test('both sorts are stable', () => {
  fc.assert(
    fc.property(keys, (values) => {
      expect(sortedPositions(values, () => 0)).toEqual(byKey(values));
      expect([...radixSortedPositions(Float64Array.from(values))]).toEqual(byKey(values));
    }),
    SEEDED,
  );
});

test('a key that is NaN leaves the order to the tie-breaker', () => {
  fc.assert(
    fc.property(keys, (values) => {
      const known = values.map((value, at) => (at % 3 === 0 ? Number.NaN : Math.sign(value)));
      expect(sortedPositions(known, (left, right) => values[left] - values[right])).toEqual(byKey(values));
    }),
    SEEDED,
  );
});
