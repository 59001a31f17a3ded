// Draws each workload's speed, as a multiple of the faster peer's, in an SVG file.
import { writeFileSync } from 'node:fs';

const LABELS = 250;
const BARS = 420;
const ROW = 24;
const TOP = 34;

export function writeChart(path, ratios) {
  const unit = BARS / Math.max(2, ...ratios.map(([, ratio]) => ratio));
  const width = LABELS + BARS + 60;
  const height = TOP + ratios.length * ROW + 10;
  const rows = ratios.map(([name, ratio], at) => {
    const y = TOP + at * ROW;
    const length = Math.round(ratio * unit);
    return `<text x="${LABELS - 10}" y="${y + 13}" text-anchor="end">${name}</text>
<rect x="${LABELS}" y="${y}" width="${length}" height="17" rx="2" fill="${ratio >= 1 ? '#2f7ed8' : '#d9822b'}"/>
<text x="${LABELS + Math.max(length, Math.round(unit)) + 6}" y="${y + 13}">${ratio.toFixed(2)}x</text>`;
  });
  const peer = LABELS + Math.round(unit);
  writeFileSync(
    path,
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="13" fill="#24292f">
<title>Infimum's speed as a multiple of the faster peer's</title>
<rect width="${width}" height="${height}" rx="6" fill="#fff"/>
${rows.join('\n')}
<path d="M${peer} ${TOP - 8}V${height - 8}" stroke="#24292f" stroke-dasharray="3 3"/>
<text x="${peer}" y="${TOP - 14}" text-anchor="middle">the faster peer</text>
</svg>
`,
  );
}
