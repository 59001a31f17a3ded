import fc from 'fast-check';
import { expect, it } from 'vitest';
import { RecordReader } from '../../../../sql/statements/load/record-reader.ts';

const CSV = { separator: ',', quote: '"', escape: '\\', linePrefix: '', lineEnd: '\n' };

function read(pieces: string[], layout = {}, shape = {}) {
  const reader = new RecordReader({ ...CSV, ...layout }, { fieldCount: 2, widths: null, isGbk: false, ...shape });
  const records = [];
  for (const piece of [...pieces, null]) {
    reader.feed(piece);
    for (let fields = reader.next(); fields !== null; fields = reader.next()) records.push(fields);
  }
  return records;
}

it.each([
  ['a,b\n,\nc', {}, [['a', 'b'], ['', ''], ['c']]],
  ['"a,\n""b""","c"d"', {}, [['a,\n"b"', 'c"d']]],
  ['\\N,NULL,"NULL",\\NN,a\\,\\t\\0', {}, [[null, null, 'NULL', 'NN', 'a,\t\0']]],
  ['NULL,"a"', { quote: '' }, [['NULL', '"a"']]],
  ['"a\\",b""c', { escape: '"' }, [['a\\', 'b"c']]],
  ['"open,b\n', {}, [['"open,b\n']]],
  [
    'junk\nx>1,2\nmore >3,4',
    { linePrefix: '>' },
    [
      ['1', '2'],
      ['3', '4'],
    ],
  ],
  [
    '1,2,3,4,',
    { lineEnd: ',' },
    [
      ['1', '2'],
      ['3', '4'],
    ],
  ],
  ['1||2|||3', { separator: '||', lineEnd: '|||' }, [['1', '2'], ['3']]],
])('splits %j', (text, layout, records) => {
  expect(read([text], layout)).toEqual(records);
});

it('cuts fixed-width rows, and leaves the second byte of a GBK character alone', () => {
  const fixed = { separator: '', quote: '' };
  expect(read(['12abc\n3\n'], fixed, { widths: [2, 3] })).toEqual([['12', 'abc'], ['3']]);
  expect(read(['12abc34def'], { ...fixed, lineEnd: '' }, { widths: [2, 3] })).toEqual([
    ['12', 'abc'],
    ['34', 'def'],
  ]);
  expect(read(['\x81\\,b'], {}, { isGbk: true })).toEqual([['\x81\\', 'b']]);
});

it('reads the same however the bytes are cut into pieces', () => {
  const text = fc.string({ unit: fc.constantFrom(...'aN,;"\\\r\n>\x81'), maxLength: 30 });
  const layout = fc.record({
    separator: fc.constantFrom(',', ',;'),
    quote: fc.constantFrom('"', ''),
    escape: fc.constantFrom('\\', '"', ''),
    linePrefix: fc.constantFrom('', '>>'),
    lineEnd: fc.constantFrom('\n', '\r\n', ',\n', ',', ''),
  });
  const property = fc.property(text, layout, fc.boolean(), (bytes, marks, isGbk) => {
    expect(read([...bytes], marks, { isGbk })).toEqual(read([bytes], marks, { isGbk }));
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
