/** Every function and operator, by family. docs/functions.md is made from this list. */

import { notSupported } from '../../core/errors/mysql-error.ts';
import { comparisonFunctions } from './comparison/functions.ts';
import { inOperator } from './comparison/in-list.ts';
import { likeOperator } from './comparison/like.ts';
import { logicalOperators } from './comparison/logic.ts';
import { comparisonOperators } from './comparison/operators.ts';
import { caseOperators, controlFlowFunctions } from './control-flow.ts';
import { define } from './define.ts';
import type { FunctionDefinition } from './definition.ts';
import { jsonFunctions, memberOfOperator } from './json/functions.ts';
import { encryptionFunctions } from './miscellaneous/encryption.ts';
import { gtidFunctions } from './miscellaneous/gtid.ts';
import { hashFunctions } from './miscellaneous/hashing.ts';
import { informationFunctions } from './miscellaneous/information.ts';
import { networkFunctions } from './miscellaneous/network.ts';
import { replicaWaitFunctions } from './miscellaneous/replica-waits.ts';
import { serverFunctions } from './miscellaneous/server.ts';
import { utilityFunctions } from './miscellaneous/utilities.ts';
import { uuidFunctions } from './miscellaneous/uuid.ts';
import { arithmeticOperators } from './numeric/arithmetic.ts';
import { bitCountFunction, bitOperators } from './numeric/bits.ts';
import { formattingFunctions } from './numeric/formatting.ts';
import { mathematicalFunctions } from './numeric/mathematics.ts';
import { roundingFunctions } from './numeric/rounding.ts';
import { temporalFunctions } from './temporal/functions.ts';
import { characterSetFunctions, characterSetOperators } from './text/character-sets.ts';
import { encodingFunctions } from './text/encodings.ts';
import { loadFileFunction } from './text/load-file.ts';
import { regularExpressionFunctions } from './text/regular-expressions.ts';
import { searchFunctions } from './text/search.ts';
import { stringFunctions } from './text/strings.ts';
import { userLockFunctions } from './user-locks.ts';

/** Under the parser's names for them, which a statement cannot call. */
export const OPERATORS: readonly FunctionDefinition[] = [
  ...arithmeticOperators,
  ...bitOperators,
  ...comparisonOperators,
  inOperator,
  likeOperator,
  memberOfOperator,
  ...logicalOperators,
  ...caseOperators,
  ...characterSetOperators,
];

export const FAMILIES: Readonly<Record<string, readonly FunctionDefinition[]>> = {
  Comparison: comparisonFunctions,
  'Control flow': controlFlowFunctions,
  Numeric: [...mathematicalFunctions, ...roundingFunctions, ...formattingFunctions, bitCountFunction],
  String: [...stringFunctions, ...searchFunctions, ...encodingFunctions, ...characterSetFunctions, loadFileFunction],
  'Date and time': temporalFunctions,
  JSON: jsonFunctions,
  'Regular expression': regularExpressionFunctions,
  'Hash, compression and encryption': [...hashFunctions, ...encryptionFunctions],
  'Network address': networkFunctions,
  UUID: uuidFunctions,
  Information: [...informationFunctions, ...serverFunctions],
  Locking: userLockFunctions,
  Replication: [...gtidFunctions, ...replicaWaitFunctions],
  Other: utilityFunctions,
};

const FUNCTIONS = new Map(
  Object.values(FAMILIES).flatMap((family) => family.map((entry) => [entry.name, entry] as const)),
);
const OPERATORS_BY_NAME = new Map(OPERATORS.map((entry) => [entry.name, entry]));

/** MySQL's functions that are left out, by the feature that they belong to. */
const LEFT_OUT: readonly (readonly [feature: string, names: RegExp])[] = [
  ['spatial functions', /^(st_\w+|mbr\w+|(multi)?(point|linestring|polygon)|geom(etry)?collection)$/],
  ['XML functions', /^(extractvalue|updatexml)$/],
  ['ICU_VERSION', /^icu_version$/],
];

function leftOut(name: string): FunctionDefinition | undefined {
  const feature = LEFT_OUT.find(([, names]) => names.test(name))?.[0];
  if (feature === undefined) return undefined;
  return define(name, [0, Infinity], () => {
    throw notSupported(feature);
  });
}

/** For a call that was written as `name(...)`. The name is in lower case. */
export const findNamedFunction = (name: string): FunctionDefinition | undefined => FUNCTIONS.get(name) ?? leftOut(name);

/** Operators too. */
export const findFunction = (name: string): FunctionDefinition | undefined =>
  OPERATORS_BY_NAME.get(name) ?? findNamedFunction(name);
