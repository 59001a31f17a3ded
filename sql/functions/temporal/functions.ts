import type { FunctionDefinition } from '../definition.ts';
import { TEMPORAL_ARITHMETIC } from './arithmetic.ts';
import { TEMPORAL_CONSTRUCTION } from './construction.ts';
import { TEMPORAL_FORMATS } from './format.ts';
import { TEMPORAL_INSTANTS } from './instants.ts';
import { TEMPORAL_PARTS } from './parts.ts';
import { STR_TO_DATE } from './str-to-date.ts';

export const TEMPORAL_FUNCTIONS: readonly FunctionDefinition[] = [
  ...TEMPORAL_INSTANTS,
  ...TEMPORAL_PARTS,
  ...TEMPORAL_ARITHMETIC,
  ...TEMPORAL_CONSTRUCTION,
  ...TEMPORAL_FORMATS,
  STR_TO_DATE,
];
