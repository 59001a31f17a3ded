import type { FunctionDefinition } from '../definition.ts';
import { creationFunctions } from './creation.ts';
import { jsonValueFunction } from './json-value.ts';
import { modificationFunctions } from './modification.ts';
import { schemaFunctions } from './schema.ts';
import { searchFunctions } from './search.ts';

export { memberOfOperator } from './search.ts';

export const jsonFunctions: readonly FunctionDefinition[] = [
  ...creationFunctions,
  ...searchFunctions,
  ...modificationFunctions,
  ...schemaFunctions,
  jsonValueFunction,
];
