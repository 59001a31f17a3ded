// Writes core/text/tables/weights.json, so that index order never depends on the ICU inside Node.
//
//   node scripts/generate-collations.js ALLKEYS MYSQL_URL
//
// ALLKEYS is Unicode's allkeys-9.0.0.txt (Debian ships it in python3-pyuca), the source of the 0900 collations.
// The others are asked of a MySQL server, 5.7 or later, through WEIGHT_STRING().
import { readFileSync, writeFileSync } from 'node:fs';
import { brotliCompressSync } from 'node:zlib';
import { build } from 'esbuild';
import mysql from 'mysql2/promise';

const [allKeysPath, mysqlUrl] = process.argv.slice(2);
if (mysqlUrl === undefined) throw new Error('usage: generate-collations.js ALLKEYS MYSQL_URL');

const { IMPLICIT_WEIGHTS } = await importSource('core/text/weight-table.ts');
const { ByteWriter } = await importSource('core/bytes/byte-writer.ts');

const LATIN1 = ['swedish_ci', 'danish_ci', 'general_ci', 'general_cs', 'german1_ci', 'german2_ci', 'spanish_ci'];
const ASKED = [
  { name: 'ascii_general_ci', last: 0x7f },
  { name: 'gbk_chinese_ci', last: 0xffff },
  ...LATIN1.map((suffix) => ({ name: `latin1_${suffix}`, last: 0x21ff })),
  { name: 'utf8mb4_general_ci', last: 0xffff },
  { name: 'utf8mb4_unicode_ci', last: 0xffff, implicit: IMPLICIT_WEIGHTS.unicode400 },
  { name: 'utf8mb4_unicode_520_ci', last: 0xeffff, implicit: IMPLICIT_WEIGHTS.unicode520 },
];
const HANGUL_SYLLABLES = { first: 0xac00, last: 0xd7a3 };

async function importSource(path) {
  const { outputFiles } = await build({
    entryPoints: [path],
    bundle: true,
    write: false,
    platform: 'node',
    format: 'esm',
  });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}

async function askMysql(connection, { name, last }) {
  const charset = name.split('_')[0];
  const digits = `(${Array.from({ length: 16 }, (_, digit) => `SELECT ${digit} d`).join(' UNION ALL ')})`;
  const weights = new Map();
  for (let plane = 0; plane <= last; plane += 0x10000) {
    const [rows] = await connection.query(`
      SELECT n, WEIGHT_STRING(CONVERT(c USING ${charset}) COLLATE ${name}) weight
      FROM (SELECT n, CONVERT(UNHEX(LPAD(HEX(n), 8, '0')) USING utf32) c
            FROM (SELECT ${plane} + a.d * 4096 + b.d * 256 + c.d * 16 + e.d n
                  FROM ${digits} a, ${digits} b, ${digits} c, ${digits} e) numbers
            WHERE n <= ${last} AND n NOT BETWEEN 55296 AND 57343) characters
      WHERE HEX(CONVERT(CONVERT(c USING ${charset}) USING utf32)) = HEX(c)`);
    for (const { n, weight } of rows) {
      const narrow = charset === 'latin1' || weight.length === 1;
      weights.set(n, narrow ? weight.toString('latin1') : weight.swap16().toString('utf16le'));
    }
  }
  return weights;
}

function readAllKeys(path) {
  const weights = new Map();
  for (const [, codePoint, elements] of readFileSync(path, 'utf8').matchAll(/^([0-9A-F]+) +; (\S+)/gm)) {
    const units = elements.match(/[0-9A-F]{4}/g).map((unit) => Number.parseInt(unit, 16));
    weights.set(Number.parseInt(codePoint, 16), String.fromCharCode(...units));
  }
  for (let syllable = HANGUL_SYLLABLES.first; syllable <= HANGUL_SYLLABLES.last; syllable++) {
    const letters = [...String.fromCodePoint(syllable).normalize('NFD')];
    weights.set(syllable, letters.map((letter) => weights.get(letter.codePointAt(0))).join(''));
  }
  return weights;
}

/** The layout is described in core/text/weight-table.ts. */
function pack(weights, implicit = IMPLICIT_WEIGHTS.codePoint) {
  const writer = new ByteWriter();
  const previous = [];
  let previousCodePoint = 0;
  for (const [codePoint, units] of [...weights].sort(([left], [right]) => left - right)) {
    if (units === implicit(codePoint)) continue;
    writer.varint(codePoint - previousCodePoint);
    writer.varint(units.length);
    for (let index = 0; index < units.length; index++) {
      const difference = units.charCodeAt(index) - (previous[index] ?? 0);
      writer.varint((difference << 1) ^ (difference >> 31));
      previous[index] = units.charCodeAt(index);
    }
    previousCodePoint = codePoint;
  }
  return {
    ascii: Array.from({ length: 0x80 }, (_, code) => weights.get(code).charCodeAt(0) || 0).join(' '),
    packed: brotliCompressSync(writer.view()).toString('base64'),
  };
}

const connection = await mysql.createConnection(mysqlUrl);
const tables = { utf8mb4_0900: pack(readAllKeys(allKeysPath), IMPLICIT_WEIGHTS.unicode900) };
for (const collation of ASKED) tables[collation.name] = pack(await askMysql(connection, collation), collation.implicit);
await connection.end();
writeFileSync('core/text/tables/weights.json', `${JSON.stringify(tables, null, 2)}\n`);
