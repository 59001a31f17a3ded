export type Theme = 'light' | 'dark';

const KEY = 'infimum.theme';

/** The system's, until the user picks one. */
export function storedTheme(): Theme {
  const stored = localStorage.getItem(KEY);
  if (stored === 'light' || stored === 'dark') return stored;
  return matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
}

export function applyTheme(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
}

export function switchTheme(): Theme {
  const theme = storedTheme() === 'dark' ? 'light' : 'dark';
  localStorage.setItem(KEY, theme);
  applyTheme(theme);
  return theme;
}
