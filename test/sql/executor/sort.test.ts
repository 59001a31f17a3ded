import fc from 'fast-check';
import { expect, test } from 'vitest';
import { COLLATIONS } from '../../../core/text/collations.ts';
import { BIGINT, varcharType } from '../../../core/types/types.ts';
import { rowOrder } from '../../../sql/executor/keys.ts';
import { Abbreviator } from '../../../sql/executor/spill/abbreviation.ts';
import { sortRows } from '../../../sql/executor/spill/sorter.ts';

function expectSameOrderAsPlainSort(type, value) {
  fc.assert(
    fc.property(fc.array(fc.option(value), { maxLength: 80, size: 'max' }), fc.boolean(), (values, descending) => {
      const rows = values.map((each, at) => [each, at]);
      const order = rowOrder([{ type, descending }]);
      expect(sortRows(rows, order, new Abbreviator(type, descending))).toEqual(rows.toSorted(order));
    }),
    { seed: 1, numRuns: 30 },
  );
}

test.each(COLLATIONS.map((collation) => [collation.name, collation]))(
  'abbreviated keys keep the order of %s',
  (_, collation) => {
    const character = fc.constantFrom(...'aAbB _-~1\t\0é');
    expectSameOrderAsPlainSort(varcharType(10, collation), fc.string({ unit: character, maxLength: 9 }));
  },
);

test('integers that round to one double are still told apart', () => {
  expectSameOrderAsPlainSort(BIGINT, fc.oneof(fc.integer(), fc.bigInt(2n ** 60n, 2n ** 60n + 9n)));
});
