/** Makes the list in docs/functions.md from the registry. `npx vitest run manual -u` brings it up to date. */
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { AGGREGATES } from '../../../sql/functions/aggregates/registry.ts';
import { FAMILIES, OPERATORS } from '../../../sql/functions/registry.ts';
import { parseExpressionText } from '../../../sql/parser/parser.ts';

const PAGE = fileURLToPath(new URL('../../../docs/functions.md', import.meta.url));
const HEADING = '## List\n';

/** Functions that the parser or the resolver turns into something else, each with a call of it. */
const SYNTAX: Record<string, string[]> = {
  Cast: ['cast(a as char)', 'convert(a, char)'],
  String: ['position(a in b)'],
  'Date and time': ['adddate(a, 1)', 'subdate(a, 1)', 'timestampadd(day, 1, a)'],
  Aggregate: ['std(a)', 'stddev(a)', 'variance(a)', 'grouping(a)'],
  Window: [
    ...['row_number', 'rank', 'dense_rank', 'percent_rank', 'cume_dist'].map((name) => `${name}() over ()`),
    ...['ntile', 'lag', 'lead', 'first_value', 'last_value'].map((name) => `${name}(1) over ()`),
    'nth_value(a, 1) over ()',
  ],
  JSON: ["json_table(a, '$' columns (n for ordinality))"],
  'Full-text search': ["match(a) against('x')"],
  Other: ['default(a)', 'values(a)'],
};

/** How the operators are written, where that is not their name in the registry. */
const SPELLINGS: Record<string, string[]> = {
  negate: [],
  case_value: [],
  convert_using: [],
  '<>': ['<>', '!='],
  and: ['and', '&&'],
  or: ['or', '||'],
  not: ['not', '!'],
  between: ['between', 'not between'],
  in: ['in', 'not in'],
  like: ['like', 'not like'],
  member_of: ['member of'],
  isnotnull: ['is null', 'is not null'],
  istrue: ['is true'],
  isfalse: ['is false'],
  isnottrue: ['is not true'],
  isnotfalse: ['is not false'],
};

/** Operators that stand for a function. */
const SHORTHANDS = [
  'a regexp b',
  'a not regexp b',
  'a rlike b',
  'a sounds like b',
  "a -> '$'",
  "a ->> '$'",
  'binary a',
  '@a := 1',
];

function functionsByFamily(): Map<string, string[]> {
  const families = new Map(Object.entries(FAMILIES).map(([title, family]) => [title, family.map(({ name }) => name)]));
  families.set('Aggregate', [...AGGREGATES.keys()]);
  for (const [title, calls] of Object.entries(SYNTAX)) {
    families.set(title, [...(families.get(title) ?? []), ...calls.map((call) => call.split('(')[0])]);
  }
  return families;
}

const operators = [
  ...OPERATORS.flatMap(({ name }) => SPELLINGS[name] ?? [name]),
  ...SHORTHANDS.map((example) => example.replace(/^@?a | (a|b|1|'\$')$/g, '')),
];
const families = functionsByFamily();
const functions = [...families.values()].flat();

/** A heading, and the names in lines of at most 120 characters. */
function section(title: string, names: string[]): string {
  const text = names.map((name) => `\`${name.toUpperCase()}\``).join(', ');
  return `### ${title}\n\n${text.replace(/(.{1,119},) /g, (line, kept, at) => (text.length - at > 120 ? `${kept}\n` : line))}`;
}

it('has at least 300 functions and operators, each under one name', () => {
  expect(new Set(functions).size).toBe(functions.length);
  expect(functions.length + operators.length).toBeGreaterThanOrEqual(300);
});

it.each([...Object.values(SYNTAX).flat(), ...SHORTHANDS])('parses %s', (example) => {
  const query = example.startsWith('json_table') ? `(select * from ${example} t)` : example;
  expect(parseExpressionText(query).kind).not.toBe('column');
});

it('lists them all in the manual', async () => {
  const list = [
    `There are ${functions.length} functions and ${operators.length} operators. This list is generated from the registry.`,
    section('Operators', operators),
    ...[...families].map(([title, names]) => section(title, names.toSorted())).sort(),
  ];
  const [introduction] = readFileSync(PAGE, 'utf8').split(HEADING);
  await expect(`${introduction}${HEADING}\n${list.join('\n\n')}\n`).toMatchFileSnapshot(PAGE);
});
