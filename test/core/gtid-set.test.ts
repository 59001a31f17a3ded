import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ByteReader } from '../../core/bytes/byte-reader.ts';
import { ByteWriter } from '../../core/bytes/byte-writer.ts';
import { GtidSet } from '../../core/gtid-set.ts';

const A = '3e11fa47-71ca-11e1-9e33-c80aa9429562';
const B = '00000000-0000-0000-0000-00000000000b';

test('text is normalised, and survives the binary form', () => {
  const set = GtidSet.parse(` ${A.toUpperCase()}:5-7:1 : 3-4,,${B}:9, ${A}:11`);
  expect(set.toString()).toBe(`${B}:9,\n${A}:1:3-7:11`);
  const writer = new ByteWriter();
  set.write(writer);
  expect(GtidSet.read(new ByteReader(writer.view())).toString()).toBe(set.toString());
});

test.each(['x:1', `${A}:0`, `${A}:1-`, `${A}:`])('%s is malformed', (text) => {
  expect(() => GtidSet.parse(text)).toThrow('Malformed GTID set');
});

test('operations agree with sets of numbers', () => {
  const ranges = fc.array(fc.tuple(fc.integer({ min: 1, max: 30 }), fc.nat(4)));
  const numbers = (list: number[][]) =>
    list.flatMap(([start, more]) => Array.from({ length: more + 1 }, (_, at) => start + at));
  const ofRanges = (list: number[][]) =>
    GtidSet.parse([A, ...list.map(([start, more]) => `${start}-${start + more}`)].join(':'));
  const text = (list: number[]) =>
    GtidSet.parse([A, ...list.toSorted((left, right) => left - right)].join(':')).toString();
  fc.assert(
    fc.property(ranges, ranges, (left, right) => {
      const difference = numbers(left).filter((number) => !numbers(right).includes(number));
      expect(ofRanges(left).union(ofRanges(right)).toString()).toBe(text(numbers([...left, ...right])));
      expect(ofRanges(left).subtract(ofRanges(right)).toString()).toBe(text(difference));
      expect(ofRanges(left).isSubsetOf(ofRanges(right))).toBe(difference.length === 0);
    }),
    { seed: 1, numRuns: 300 },
  );
});
