// npm run bench -- [SECTION...] [--seconds N] [--chart FILE]. docs/performance.md describes the sections.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { embedding } from './embedding.js';
import { INSTALLED, versionOf } from './servers.js';
import { latency, scale, soak } from './stress.js';
import { throughput } from './throughput.js';

const script = (name) => () =>
  execFileSync(process.execPath, [fileURLToPath(new URL(name, import.meta.url))], { stdio: 'inherit' });

const WITH_SYSBENCH = { throughput, latency, scale, soak };
const SECTIONS = new Map(
  Object.entries({ ...WITH_SYSBENCH, embedding, planning: script('planning.js'), storage: script('storage.js') }),
);

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seconds: { type: 'string', default: '3' }, chart: { type: 'string' } },
});
const names = positionals.length > 0 ? positionals : ['throughput'];

function fail(message) {
  console.error(message);
  process.exit(2);
}

if (!names.every((name) => SECTIONS.has(name))) fail(`The sections are: ${[...SECTIONS.keys()].join(', ')}.`);
if (names.some((name) => name in WITH_SYSBENCH)) {
  if (versionOf('sysbench') === '') fail('This needs sysbench on the PATH.');
  console.log(`Servers: ${INSTALLED.join(', ')}. MySQL is looked for as $MYSQLD or mysqld, and MariaDB as mariadbd.`);
}
for (const name of names) await SECTIONS.get(name)({ seconds: Number(values.seconds), chart: values.chart });
