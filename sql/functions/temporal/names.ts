export const MONTH_NAMES: readonly string[] =
  'January February March April May June July August September October November December'.split(' ');

/** From Monday. */
export const DAY_NAMES: readonly string[] = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

export const LONGEST_NAME = 9;

export const abbreviate = (name: string): string => name.slice(0, 3);
