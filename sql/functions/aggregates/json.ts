/** The aggregates that gather a group into one JSON document. */
import { nullJsonKey } from '../../../core/errors/functions.ts';
import { jsonFromBinaryString, jsonTooDeep } from '../../../core/errors/values.ts';
import { Json, type JsonValue, jsonDepth, jsonObject, MAX_JSON_DEPTH } from '../../../core/json/json.ts';
import { isBinaryString, JSON_TYPE } from '../../../core/types/types.ts';
import type { Value } from '../../../core/value.ts';
import type { Expression } from '../../resolver/expression.ts';
import { asText } from '../arguments.ts';
import type { CallSite } from '../define.ts';
import type { Accumulator, AggregateBinding, Compiler, Evaluator } from '../definition.ts';
import { elementReader } from '../json/operands.ts';

/** It will lie one level deeper in the result. */
function asMember(expression: Expression, compiler: Compiler): () => JsonValue {
  const read = elementReader(expression, compiler);
  return () => {
    const member = read();
    if (jsonDepth(member) >= MAX_JSON_DEPTH) throw jsonTooDeep();
    return member;
  };
}

class JsonElements implements Accumulator {
  private readonly read: () => JsonValue;
  private readonly elements: JsonValue[] = [];

  constructor(read: () => JsonValue) {
    this.read = read;
  }

  add(): void {
    this.elements.push(this.read());
  }

  result(): Value {
    return this.elements.length === 0 ? null : new Json([...this.elements]);
  }
}

class JsonMembers implements Accumulator {
  private readonly readKey: Evaluator<string>;
  private readonly readValue: () => JsonValue;
  private readonly members = new Map<string, JsonValue>();

  constructor(readKey: Evaluator<string>, readValue: () => JsonValue) {
    this.readKey = readKey;
    this.readValue = readValue;
  }

  add(): void {
    const key = this.readKey();
    if (key === null) throw nullJsonKey();
    this.members.set(key, this.readValue());
  }

  result(): Value {
    return this.members.size === 0 ? null : new Json(jsonObject(this.members));
  }
}

export function bindJsonArray({ args: [element] }: CallSite): AggregateBinding {
  const compile = (compiler: Compiler): (() => Accumulator) => {
    const read = asMember(element, compiler);
    return () => new JsonElements(read);
  };
  return { type: JSON_TYPE, nullable: true, compile };
}

export function bindJsonObject({ args: [key, value] }: CallSite): AggregateBinding {
  if (isBinaryString(key.type)) throw jsonFromBinaryString();
  const compile = (compiler: Compiler): (() => Accumulator) => {
    const readKey = asText(key, compiler);
    const readValue = asMember(value, compiler);
    return () => new JsonMembers(readKey, readValue);
  };
  return { type: JSON_TYPE, nullable: true, compile };
}
