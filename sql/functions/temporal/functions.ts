import type { FunctionDefinition } from '../definition.ts';
import { arithmeticFunctions } from './arithmetic.ts';
import { constructionFunctions } from './construction.ts';
import { formatFunctions } from './format.ts';
import { instantFunctions } from './instants.ts';
import { partFunctions } from './parts.ts';
import { strToDateFunction } from './str-to-date.ts';

export const temporalFunctions: readonly FunctionDefinition[] = [
  ...instantFunctions,
  ...partFunctions,
  ...arithmeticFunctions,
  ...constructionFunctions,
  ...formatFunctions,
  strToDateFunction,
];
