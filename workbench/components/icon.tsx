import type { JSX } from 'preact';

/** Strokes on a grid of 16. */
const PATHS = {
  query: 'M3 4.5l3.5 3.5L3 11.5M8.5 12H13',
  plan: 'M6 2h4v3.5H6zM1.5 10.5h4V14h-4zM10.5 10.5h4V14h-4zM8 5.5V8M3.5 10.5V8h9v2.5',
  locks: 'M3.5 7h9v6.5h-9zM5.5 7V5a2.5 2.5 0 015 0v2',
  storage: 'M8 2l6 3-6 3-6-3zM2 8l6 3 6-3M2 11l6 3 6-3',
  activity: 'M1.5 8.5h3l2-5.5 3 10 2-4.5h3',
  database: 'M3 4c0-2.7 10-2.7 10 0S3 6.7 3 4v8c0 2.7 10 2.7 10 0V4M3 8c0 2.7 10 2.7 10 0',
  table: 'M2.5 3h11v10h-11zM2.5 6.5h11M6.5 6.5V13',
  view: 'M1.5 8C4 3 12 3 14.5 8 12 13 4 13 1.5 8zM8 6.5a1.5 1.5 0 100 3 1.5 1.5 0 000-3',
  key: 'M7.5 8a2.5 2.5 0 1 0-5 0 2.5 2.5 0 1 0 5 0H14v2.5M11.5 8v2',
  play: 'M4.5 3v10l8-5z',
  stop: 'M4 4h8v8H4z',
  refresh: 'M13 8a5 5 0 11-1.5-3.6M12 1.8v3h-3',
  left: 'M10 4L6 8l4 4',
  right: 'M6 4l4 4-4 4',
  close: 'M4 4l8 8M12 4l-8 8',
  check: 'M3 8.5l3.5 3.5L13 4.5',
  alert: 'M8 2l6.5 11.5h-13zM8 6.5v3M8 11.5v.1',
  keyboard: 'M1.5 4h13v8h-13zM4.5 6.7h.1M8 6.7h.1M11.5 6.7h.1M5 9.5h6',
  sun: 'M8 5.5a2.5 2.5 0 100 5 2.5 2.5 0 000-5M8 1.5v1M8 13.5v1M1.5 8h1M13.5 8h1M3.4 3.4l.7.7M11.9 11.9l.7.7M3.4 12.6l.7-.7M11.9 4.1l.7-.7',
  moon: 'M13.5 9.5A5.8 5.8 0 116.5 2.5a5 5 0 007 7z',
  leave: 'M6.5 2.5H3v11h3.5M7 8h7M11.5 5.5L14 8l-2.5 2.5',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
