import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CHARSETS, charsetNamed } from '../../core/text/charsets.ts';
import { COLLATIONS, collationNamed } from '../../core/text/collations.ts';
import { SEEDED } from './context.ts';

const hex = (bytes: string) => Buffer.from(bytes, 'latin1').toString('hex');

test.each([
  ['utf8mb4_0900_ai_ci', 'Straße', 'STRASSE', 0],
  ['utf8mb4_0900_ai_ci', 'a', 'a ', -1],
  ['utf8mb4_0900_ai_ci', '_', '-', -1],
  ['utf8mb4_0900_ai_ci', '🍣', '🍺', -1],
  ['utf8mb4_0900_ai_ci', '한', '한'.normalize('NFD'), 0],
  ['utf8mb4_0900_as_ci', 'E', 'e', 0],
  ['utf8mb4_0900_as_ci', 'E', 'é', -1],
  ['utf8mb4_0900_as_cs', 'a', 'A', -1],
  ['utf8mb4_0900_as_cs', 'Aa', 'ab', -1],
  ['utf8mb4_0900_bin', '\uffff', '😀', -1],
  ['utf8mb4_general_ci', 'ß', 's ', 0],
  ['utf8mb4_general_ci', '🍣', '🍺', 0],
  ['utf8mb4_general_ci', 'a\t', 'a', -1],
  ['utf8mb4_unicode_ci', 'ß', 'ss', 0],
  ['utf8mb4_unicode_520_ci', 'æ', 'AE', 0],
  ['utf8mb4_bin', 'a', 'a  ', 0],
  ['latin1_swedish_ci', 'z', 'å', -1],
  ['latin1_german2_ci', 'ü', 'ue', 0],
  ['latin1_bin', '€', 'é', -1],
  ['gbk_chinese_ci', '啊', '一', -1],
  ['binary', 'a', 'a\0', -1],
])('%s: %j against %j is %i', (name, left, right, order) => {
  expect(Math.sign(collationNamed(name).compare(left, right))).toBe(order);
});

test.each(COLLATIONS.map((collation) => [collation.name, collation] as const))(
  '%s compares strings, bytes and keys alike',
  (_, collation) => {
    const { charset } = collation;
    const letters = [...'aAbs _\t\0éÉß€啊😀\u0301'].filter(
      (letter) => charset.firstInvalid(letter) < 0 && (charset.name !== 'binary' || letter <= '\xff'),
    );
    const text = fc.string({ unit: fc.constantFrom(...letters), maxLength: 3 });
    fc.assert(
      fc.property(text, text, text, (prefix, leftEnd, rightEnd) => {
        const [left, right] = [prefix + leftEnd, prefix + rightEnd];
        const [leftBytes, rightBytes] = [left, right].map((side) => Buffer.from(`#${charset.toBytes(side)}`, 'latin1'));
        const order = Math.sign(collation.compare(left, right));
        expect(
          Math.sign(collation.compareBytes(leftBytes, 1, leftBytes.length, rightBytes, 1, rightBytes.length)),
        ).toBe(order);
        expect(Math.sign(collation.compare(right, left)) + order).toBe(0);
        expect(collation.equalityKey(left) === collation.equalityKey(right)).toBe(order === 0);
      }),
      SEEDED,
    );
  },
);

test("weights are MySQL's", () => {
  expect(hex(collationNamed('utf8mb4_0900_ai_ci').weightString('aB'))).toBe('1c471c60');
  expect(hex(collationNamed('utf8mb4_unicode_520_ci').weightString('😀'))).toBe('fbc3f600');
  expect(hex(collationNamed('gbk_chinese_ci').weightString('a啊'))).toBe('418454');
});

test.each([
  ['latin1', 'é€啊', 'e9803f'],
  ['gbk', 'a啊😀', '61b0a13f'],
  ['utf8', 'é😀', 'c3a93f'],
  ['ascii', 'aé', '613f'],
])('%s encodes %j as %s', (name, text, expected) => {
  expect(hex(charsetNamed(name).toBytes(text))).toBe(expected);
});

test.each(CHARSETS.filter(({ name }) => name !== 'utf8mb3').map((charset) => [charset.name, charset] as const))(
  'any bytes survive a trip through %s',
  (_, charset) => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 40 }), (array) => {
        const bytes = Buffer.from(array);
        const text = charset.decode(bytes, 0, bytes.length);
        const target = Buffer.alloc(charset.byteLength(text));
        charset.encodeInto(text, target, 0);
        expect(target).toEqual(bytes);
      }),
      SEEDED,
    );
  },
);

test('a name that MySQL knows is unsupported, and any other is unknown', () => {
  expect(() => charsetNamed('utf16')).toThrow("support 'character set utf16'");
  expect(() => charsetNamed('klingon')).toThrow('Unknown character set');
  expect(() => collationNamed('utf8mb4_turkish_ci')).toThrow("support 'collation utf8mb4_turkish_ci'");
  expect(() => collationNamed('klingon_ci')).toThrow('Unknown collation');
});
