import type { BinaryLiteral, Literal, StringLiteral, TemporalLiteral } from '../ast/expression.ts';
import { CHARSET_NAMES } from '../lexer/keywords.ts';
import type { Reader } from '../reader.ts';

const NULL: Literal = { kind: 'null' };

const TEMPORAL_TYPES = new Map<string, TemporalLiteral['type']>([
  ['date', 'date'],
  ['time', 'time'],
  ['timestamp', 'datetime'],
]);

/** The literal that starts here, if one does. */
export function acceptLiteral(reader: Reader): Literal | null {
  const { type, value: text, start } = reader;
  switch (type) {
    case 'integer':
    case 'decimal':
    case 'float':
      reader.advance();
      return { kind: 'number', form: type, text, start };
    case 'string':
    case 'hex':
    case 'bit':
      return textLiteral(reader, null);
    case 'national':
      return textLiteral(reader, 'utf8mb3');
    case 'word':
      return acceptWordLiteral(reader);
    default:
      return null;
  }
}

function acceptWordLiteral(reader: Reader): Literal | null {
  const { token } = reader;
  if (reader.accept('null')) return NULL;
  if (token === 'true' || token === 'false') return { kind: 'boolean', value: reader.take() === 'true' };
  if (token.startsWith('_') && CHARSET_NAMES.has(token.slice(1))) return textLiteral(reader, reader.take().slice(1));
  const type = TEMPORAL_TYPES.get(token);
  if (type === undefined || reader.peek().type !== 'string') return null;
  reader.advance();
  return { kind: 'temporal', type, text: reader.string() };
}

export function textLiteral(reader: Reader, introducer: string | null): StringLiteral | BinaryLiteral {
  const { type } = reader;
  if (type === 'hex' || type === 'bit') return { kind: 'binary', form: type, bytes: reader.bytes(), introducer };
  return joinedStrings(reader, introducer);
}

/** Strings that follow each other are one. */
export function joinedStrings(reader: Reader, introducer: string | null): StringLiteral {
  if (reader.type !== 'string' && reader.type !== 'national') throw reader.error();
  let { value: bytes, start } = reader;
  for (reader.advance(); reader.isType('string'); reader.advance()) {
    bytes += reader.value;
    start = -1;
  }
  return { kind: 'string', bytes, introducer: introducer ?? reader.introducerFor(bytes), start };
}
