const WHOLE = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });
const SIGNIFICANT = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 3 });
const COMPACT = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 3, notation: 'compact' });
const BYTE_UNITS = ['B', 'KB', 'MB', 'GB', 'TB'];

export const figure = (value: number): string => (value >= 1000 ? WHOLE : SIGNIFICANT).format(value);
export const compact = (value: number): string => COMPACT.format(value);
export const plural = (count: number, noun: string): string => `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;
export const percent = (share: number): string => `${100 * Math.max(0, Math.min(1, share))}%`;
export const clockTime = (milliseconds: number): string => new Date(milliseconds).toLocaleTimeString('en-GB');
export const quoteName = (name: string): string => `\`${name.replaceAll('`', '``')}\``;

export function duration(milliseconds: number): string {
  if (milliseconds < 1) return `${Math.round(milliseconds * 1000)} µs`;
  return milliseconds < 1000 ? `${figure(milliseconds)} ms` : `${figure(milliseconds / 1000)} s`;
}

export function bytes(count: number): string {
  const unit = Math.min(BYTE_UNITS.length - 1, Math.floor(Math.log2(Math.max(1, count)) / 10));
  return `${figure(count / 1024 ** unit)} ${BYTE_UNITS[unit]}`;
}
