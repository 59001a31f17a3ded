import type { FunctionDefinition } from '../definition.ts';
import { arithmeticFunctions } from './arithmetic.ts';
import { constructionFunctions } from './construction.ts';
import { formatFunctions } from './format.ts';
import { instantFunctions } from './instants.ts';
import { partFunctions } from './parts.ts';
import { STR_TO_DATE } from './str-to-date.ts';

export const TEMPORAL_FUNCTIONS: readonly FunctionDefinition[] = [
  ...instantFunctions,
  ...partFunctions,
  ...arithmeticFunctions,
  ...constructionFunctions,
  ...formatFunctions,
  STR_TO_DATE,
];
