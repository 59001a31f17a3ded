/** LOAD_FILE. It may read what LOAD DATA may, and is NULL for any other file. */
import { MysqlError } from '../../../core/errors/mysql-error.ts';
import type { Task } from '../../../core/fiber.ts';
import type { Value } from '../../../core/value.ts';
import type { IncomingFile, Session } from '../../session/session.ts';
import { readServerFile } from '../../statements/load/server-files.ts';
import { asText } from '../arguments.ts';
import { type CallSite, define, VOLATILE_WAITING } from '../define.ts';
import type { Binding, Compiler, Evaluator, FunctionDefinition } from '../definition.ts';
import { binaryText, UNKNOWN_LENGTH } from '../results.ts';
import { fitsPacket } from './limits.ts';

function openIfAllowed(path: string, session: Session): IncomingFile | null {
  try {
    return readServerFile(path, session);
  } catch (error) {
    if (error instanceof MysqlError) return null;
    throw error;
  }
}

function* load(path: string | null, site: CallSite): Task<Value> {
  const file = path === null ? null : openIfAllowed(path, site.session);
  if (file === null) return null;
  try {
    let bytes = '';
    for (let piece = yield* file.read(); piece !== null; piece = yield* file.read()) {
      if (!fitsPacket(site, bytes.length + piece.length)) return null;
      bytes += piece;
    }
    return bytes;
  } finally {
    file.close();
  }
}

function bindLoadFile(site: CallSite): Binding {
  const compile = (compiler: Compiler): Evaluator => {
    const readPath = asText(site.args[0], compiler);
    return compiler.waiting(() => load(readPath(), site));
  };
  return { type: binaryText(UNKNOWN_LENGTH)(site), nullable: true, compile };
}

export const loadFileFunction: FunctionDefinition = define('load_file', 1, bindLoadFile, VOLATILE_WAITING);
