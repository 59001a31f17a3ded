import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ByteReader, TruncatedInputError } from '../../core/bytes/byte-reader.ts';
import { ByteWriter } from '../../core/bytes/byte-writer.ts';
import { toInteger } from '../../core/integer.ts';
import { SEEDED } from './context.ts';

test('each byte order is what its name says', () => {
  const writer = new ByteWriter(1);
  writer.uint24(0x010203);
  writer.uint48BE(0x010203040506);
  writer.uint64(-2);
  writer.lengthEncoded(251);
  expect(writer.view().toString('hex')).toBe('030201010203040506fefffffffffffffffcfb00');
});

test('the reader gives back what the writer took, as the buffer grows', () => {
  const wide = fc.bigInt(0n, 2n ** 64n - 1n).map(toInteger);
  fc.assert(
    fc.property(wide, fc.maxSafeNat(), fc.string({ unit: 'binary' }), (integer, natural, text) => {
      const writer = new ByteWriter(1);
      writer.uint64BE(integer);
      writer.lengthEncoded(integer);
      writer.varint(natural);
      writer.text(text);
      const reader = new ByteReader(writer.view());
      expect([reader.uint64BE(), reader.lengthEncoded(), reader.varint(), reader.text()]).toEqual([
        integer,
        integer,
        natural,
        text,
      ]);
      expect(() => reader.uint8()).toThrow(TruncatedInputError);
    }),
    SEEDED,
  );
});
