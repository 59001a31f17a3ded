/** Functions that give a changed copy of a document. What they leave alone is shared with the original. */
import { notAnArrayCell, rootPathNotAllowed } from '../../../core/errors/json.ts';
import {
  isJsonArray,
  isJsonObject,
  Json,
  type JsonObject,
  type JsonValue,
  jsonObject,
} from '../../../core/json/json.ts';
import { type JsonPath, type PathLeg, position } from '../../../core/json/json-path.ts';
import { JSON_TYPE } from '../../../core/types/types.ts';
import { define, NULLABLE, rest, scalar, withAliases } from '../define.ts';
import type { FunctionDefinition } from '../definition.ts';
import { argumentPairs, asArray, asDocument, checkedDocument, elementReader, pathReader, paths } from './operands.ts';

/** Replaces what a path without wildcards leads to, if anything. */
function changeAt(value: JsonValue, path: JsonPath, change: (found: JsonValue) => JsonValue, depth = 0): JsonValue {
  const leg = path[depth];
  if (leg === undefined) return change(value);
  if (leg.kind === 'cell') {
    const cells = asArray(value);
    const index = position(leg.index, cells.length);
    if (index < 0 || index >= cells.length) return value;
    const changed = changeAt(cells[index], path, change, depth + 1);
    return isJsonArray(value) ? value.with(index, changed) : changed;
  }
  if (leg.kind !== 'member' || !isJsonObject(value)) return value;
  const member = value.get(leg.name);
  return member === undefined ? value : new Map(value).set(leg.name, changeAt(member, path, change, depth + 1));
}

function changeParent(
  document: JsonValue,
  path: JsonPath,
  change: (parent: JsonValue, last: PathLeg) => JsonValue,
): JsonValue {
  const last = path.at(-1);
  return last === undefined ? document : changeAt(document, path.slice(0, -1), (parent) => change(parent, last));
}

type Edit = (document: JsonValue, path: JsonPath, value: JsonValue) => JsonValue;

const replace: Edit = (document, path, value) => changeAt(document, path, () => value);

const insert: Edit = (document, path, value) =>
  changeParent(document, path, (parent, last) => {
    if (last.kind === 'cell') {
      const cells = asArray(parent);
      const index = position(last.index, cells.length);
      if (index < 0) return [value, ...cells];
      return index < cells.length ? parent : [...cells, value];
    }
    const isNew = last.kind === 'member' && isJsonObject(parent) && !parent.has(last.name);
    return isNew ? jsonObject([...parent, [last.name, value]]) : parent;
  });

const set: Edit = (document, path, value) => {
  let found = false;
  const replaced = changeAt(document, path, () => {
    found = true;
    return value;
  });
  return found ? replaced : insert(document, path, value);
};

const append: Edit = (document, path, value) => changeAt(document, path, (found) => [...asArray(found), value]);

const insertCell: Edit = (document, path, value) => {
  if (path.at(-1)?.kind !== 'cell') throw notAnArrayCell();
  return changeParent(document, path, (parent, last) =>
    last.kind === 'cell' && isJsonArray(parent)
      ? parent.toSpliced(Math.max(0, position(last.index, parent.length)), 0, value)
      : parent,
  );
};

function remove(document: JsonValue, path: JsonPath): JsonValue {
  if (path.length === 0) throw rootPathNotAllowed();
  return changeParent(document, path, (parent, last) => {
    if (last.kind === 'cell' && isJsonArray(parent))
      return parent.filter((_, index) => index !== position(last.index, parent.length));
    return last.kind === 'member' && isJsonObject(parent)
      ? new Map([...parent].filter(([name]) => name !== last.name))
      : parent;
  });
}

/** `name(document, path, value, ...)`: each pair acts on the result of the one before. */
function editing(name: string, edit: Edit): FunctionDefinition {
  return define(name, [3, Infinity], (site) => {
    const pairs = argumentPairs(site, 1);
    return {
      type: JSON_TYPE,
      nullable: true,
      compile: (compiler) => {
        const readDocument = asDocument(site.args[0], compiler, site);
        const edits = pairs.map(
          ([path, value]) => [pathReader(path, compiler, 'one'), elementReader(value, compiler)] as const,
        );
        return () => {
          let document = readDocument();
          for (const [readPath, readValue] of edits) {
            const path = document && readPath();
            if (document === null || path === null) return null;
            document = checkedDocument(edit(document.value, path, readValue()));
          }
          return document;
        };
      },
    };
  });
}

function mergePreserving(left: JsonValue, right: JsonValue): JsonValue {
  if (!isJsonObject(left) || !isJsonObject(right)) return [...asArray(left), ...asArray(right)];
  const merged = new Map(left);
  for (const [name, value] of right) {
    const present = merged.get(name);
    merged.set(name, present === undefined ? value : mergePreserving(present, value));
  }
  return jsonObject(merged);
}

/** RFC 7396. */
function applyPatch(target: JsonValue, patch: JsonObject): JsonValue {
  const patched = new Map(isJsonObject(target) ? target : []);
  for (const [name, value] of patch) {
    if (value === null) patched.delete(name);
    else patched.set(name, isJsonObject(value) ? applyPatch(patched.get(name) ?? null, value) : value);
  }
  return jsonObject(patched);
}

/** A patch that is no object replaces its target, even one that is NULL. */
function mergePatch(target: Json | null, patch: Json | null): Json | null {
  if (patch === null || !isJsonObject(patch.value)) return patch;
  return target === null ? null : new Json(applyPatch(target.value, patch.value));
}

export const modificationFunctions: readonly FunctionDefinition[] = [
  editing('json_set', set),
  editing('json_insert', insert),
  editing('json_replace', replace),
  editing('json_array_append', append),
  editing('json_array_insert', insertCell),
  scalar(
    'json_remove',
    [asDocument, paths('one', 1)],
    JSON_TYPE,
    () => (document, removed) => new Json(removed.reduce(remove, document.value)),
    NULLABLE,
  ),
  ...withAliases(
    scalar(
      'json_merge_preserve',
      [rest(asDocument, 2)],
      JSON_TYPE,
      () => (documents) => checkedDocument(documents.map((document) => document.value).reduce(mergePreserving)),
      NULLABLE,
    ),
    'json_merge',
  ),
  define('json_merge_patch', [2, Infinity], (site) => ({
    type: JSON_TYPE,
    nullable: true,
    compile: (compiler) => {
      const documents = site.args.map((argument) => asDocument(argument, compiler, site));
      return () => documents.map((read) => read()).reduce(mergePatch);
    },
  })),
];
