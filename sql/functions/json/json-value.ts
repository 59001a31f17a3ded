/**
 * JSON_VALUE. The parser lowers it to these arguments, of which the last is a NULL of the RETURNING type:
 *
 *   document, path, ON-EMPTY, default, ON-ERROR, default, [type]
 */
import { manyJsonValuesFound, noJsonValueFound } from '../../../core/errors/json.ts';
import { MysqlError } from '../../../core/errors/mysql-error.ts';
import { Json, type JsonValue, unquotedJson } from '../../../core/json/json.ts';
import { findJsonValues } from '../../../core/json/json-path.ts';
import { COERCIBILITY } from '../../../core/text/coercibility.ts';
import { UTF8MB4_BIN } from '../../../core/text/collations.ts';
import { assigner } from '../../../core/types/assign.ts';
import { throwingWarnings } from '../../../core/types/conversion-context.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { blobType, isNumeric, varcharType } from '../../../core/types/types.ts';
import type { Value } from '../../../core/value.ts';
import type { Expression } from '../../resolver/expression.ts';
import type { Session } from '../../session/session.ts';
import { keywordOf } from '../constants.ts';
import { type CallSite, define } from '../define.ts';
import type { Compiler, Evaluator, FunctionDefinition } from '../definition.ts';
import { asDocument, pathReader } from './operands.ts';

const NAME = 'json_value';
const DEFAULT_TYPE = varcharType(512, UTF8MB4_BIN);

function returnedType(returning: Expression | undefined): SqlType {
  const type = returning?.type ?? DEFAULT_TYPE;
  return type.kind === 'string' && type.length === 0 ? blobType('longtext', type.collation) : type;
}

/** Throws what storing into a column of the type would. */
function resultConverter(from: SqlType, type: SqlType, session: Session): (value: Value) => Value {
  return assigner(from, { name: NAME, type }, throwingWarnings(session));
}

function foundConverter(type: SqlType, session: Session): (found: JsonValue) => Value {
  if (type.kind === 'json') return (found) => new Json(found);
  const convert = resultConverter(DEFAULT_TYPE, type, session);
  return (found) => {
    if (found === null) return null;
    return convert(typeof found === 'boolean' && isNumeric(type) ? String(Number(found)) : unquotedJson(found));
  };
}

function fallback(
  word: Expression,
  value: Expression,
  type: SqlType,
  compiler: Compiler,
): (error: MysqlError) => Value {
  const throws = keywordOf(word) === 'error';
  const read = compiler.value(value);
  const convert = resultConverter(value.type, type, compiler.session);
  return (error) => {
    if (throws) throw error;
    const given = read();
    return given === null ? null : convert(given);
  };
}

function compile(site: CallSite, type: SqlType, compiler: Compiler): Evaluator {
  const { args } = site;
  const readDocument = asDocument(args[0], compiler, site);
  const readPath = pathReader(args[1], compiler, 'many');
  const onEmpty = fallback(args[2], args[3], type, compiler);
  const onError = fallback(args[4], args[5], type, compiler);
  const convert = foundConverter(type, compiler.session);
  return () => {
    const path = readPath();
    try {
      const document = readDocument();
      if (document === null || path === null) return null;
      const found = findJsonValues(document.value, path);
      if (found.length > 1) throw manyJsonValuesFound(NAME);
      if (found.length === 1) return convert(found[0]);
    } catch (error) {
      if (error instanceof MysqlError) return onError(error);
      throw error;
    }
    return onEmpty(noJsonValueFound(NAME));
  };
}

export const jsonValueFunction: FunctionDefinition = define(NAME, [6, 7], (site) => {
  const type = returnedType(site.args[6]);
  const coercibility = type.kind === 'string' ? COERCIBILITY.implicit : undefined;
  return { type, coercibility, nullable: true, compile: (compiler) => compile(site, type, compiler) };
});
