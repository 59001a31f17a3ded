import type { FunctionDefinition } from '../definition.ts';
import { JSON_CREATION } from './creation.ts';
import { JSON_MODIFICATION } from './modification.ts';
import { JSON_SCHEMA } from './schema.ts';
import { JSON_SEARCH } from './search.ts';

export const JSON_FUNCTIONS: readonly FunctionDefinition[] = [
  ...JSON_CREATION,
  ...JSON_SEARCH,
  ...JSON_MODIFICATION,
  ...JSON_SCHEMA,
];
