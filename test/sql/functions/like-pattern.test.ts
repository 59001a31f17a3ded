import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Collation } from '../../../core/text/collation.ts';
import { collationNamed } from '../../../core/text/collations.ts';
import { likeMatcher } from '../../../sql/functions/comparison/like-pattern.ts';
import { searcherFor } from '../../../sql/functions/text/folding.ts';

const COLLATIONS = ['utf8mb4_0900_ai_ci', 'utf8mb4_0900_as_cs', 'utf8mb4_general_ci', 'utf8mb4_bin'].map(
  collationNamed,
);

/** The definition of LIKE, with backtracking. */
function model(text: string[], pattern: string[], collation: Collation): boolean {
  const [head, ...tail] = pattern;
  if (head === undefined) return text.length === 0;
  if (head === '%')
    return model(text, tail, collation) || (text.length > 0 && model(text.slice(1), pattern, collation));
  const escapes = head === '\\' && tail.length > 0;
  const fits = text.length > 0 && (head === '_' || collation.compare(text[0], escapes ? tail[0] : head) === 0);
  return fits && model(text.slice(1), escapes ? tail.slice(1) : tail, collation);
}

const characters = (alphabet: string, maxLength: number) => fc.array(fc.constantFrom(...alphabet), { maxLength });

describe('LIKE', () => {
  it.each(['aAb%', 'aAbá😀_'])('agrees with its definition on text of %s', (alphabet) => {
    const cases = fc.tuple(
      characters(alphabet, 6),
      characters(`${alphabet}%%%__\\`, 5),
      fc.constantFrom(...COLLATIONS),
    );
    const property = fc.property(cases, ([text, pattern, collation]) => {
      expect(likeMatcher(pattern.join(''), '\\', collation)(text.join(''))).toBe(model(text, pattern, collation));
    });
    fc.assert(property, { seed: 1, numRuns: 5000 });
  });

  it('finds a piece with wildcards that is longer than a machine word', () => {
    const matches = likeMatcher(`%${'a_'.repeat(40)}z%`, '\\', COLLATIONS[0]);
    expect(matches(`xx${'Ab'.repeat(41)}Zyy`)).toBe(true);
    expect(matches(`xx${'Ab'.repeat(39)}Zyy`)).toBe(false);
  });

  it('refuses a pattern that would exhaust memory', () => {
    expect(() => likeMatcher('%_'.repeat(1e6), '\\', COLLATIONS[0])).toThrow('LIKE patterns this complex');
    expect(likeMatcher(`%${'a'.repeat(1e6)}%`, '\\', COLLATIONS[0])('b')).toBe(false);
  });

  it('does not backtrack', () => {
    expect(likeMatcher(`${'%a'.repeat(200)}%b%`, '\\', COLLATIONS[0])('a'.repeat(100_000))).toBe(false);
  });
});

describe('searching under a collation', () => {
  it('gives offsets in characters', () => {
    expect(searcherFor('E', COLLATIONS[0])('😀café', 0)).toBe(4);
    expect(searcherFor('é', COLLATIONS[3])('😀éeé', 2)).toBe(3);
    expect(searcherFor('E', COLLATIONS[1])('cafe', 0)).toBe(-1);
  });
});
