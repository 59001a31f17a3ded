/** Resolves window calls and their windows. Calls over equal windows share one, and so one sort. */

import { statementTooLarge } from '../../core/errors/capacity.ts';
import { wrongArguments } from '../../core/errors/mysql-error.ts';
import * as errors from '../../core/errors/queries.ts';
import { BIGINT_UNSIGNED, DOUBLE, decimalType, isNumeric, isTemporal } from '../../core/types/types.ts';
import { bindAggregate } from '../functions/aggregates/registry.ts';
import { call } from '../functions/build.ts';
import { defaultCoercibility } from '../functions/call.ts';
import { coerceTo } from '../functions/cast.ts';
import { keyword } from '../functions/constants.ts';
import type * as ast from '../parser/ast/expression.ts';
import type { Session } from '../session/session.ts';
import { typedResult, type ValueResolver } from './aggregates.ts';
import { unifiedType } from './common-type.ts';
import type { Expression, Typed, WindowCall } from './expression.ts';
import type { FrameBound, SortKey, Window } from './query.ts';
import type { Clause, Scope } from './scope.ts';
import { isFixedPerExecution, mayWait, sameExpression, sameExpressions } from './walk.ts';

const UNNAMED = '<unnamed window>';
const MOST_WINDOWS = 127;
const RANKS = new Set(['row_number', 'rank', 'dense_rank', 'ntile']);
const FRACTIONS = new Set(['percent_rank', 'cume_dist']);
const PICKERS = new Set(['lag', 'lead', 'first_value', 'last_value', 'nth_value']);
const BOUND_ORDER = ['unbounded-preceding', 'preceding', 'current', 'following', 'unbounded-following'];

function namedSpecification(name: string, scope: Scope): ast.WindowSpecification {
  const found = scope.namedWindows.filter((window) => window.name.toLowerCase() === name.toLowerCase());
  if (found.length === 0) throw errors.unknownWindow(name);
  if (found.length > 1) throw errors.duplicateWindow(name);
  return found[0].specification;
}

/** Folds in what a window inherits. */
function flatten(own: ast.WindowSpecification, name: string, scope: Scope, depth = 0): ast.WindowSpecification {
  if (own.base === null) return own;
  if (depth > scope.namedWindows.length) throw errors.circularWindows();
  const base = flatten(namedSpecification(own.base, scope), own.base, scope, depth + 1);
  if (own.partitionBy.length > 0) throw errors.inheritedWindowPartitions();
  if (base.frame !== null) throw errors.inheritedWindowHasFrame(own.base);
  if (base.orderBy.length > 0 && own.orderBy.length > 0) throw errors.windowOrderedTwice(name, own.base);
  return { base: null, partitionBy: base.partitionBy, orderBy: [...base.orderBy, ...own.orderBy], frame: own.frame };
}

class WindowResolver {
  private readonly name: string;
  private readonly scope: Scope;
  private readonly resolveValue: ValueResolver;

  constructor(name: string, scope: Scope, resolveValue: ValueResolver) {
    this.name = name;
    this.scope = scope;
    this.resolveValue = resolveValue;
  }

  resolve(written: ast.WindowSpecification): Window {
    const specification = flatten(written, this.name, this.scope);
    const partitionBy = specification.partitionBy.map((key) => this.key(key, 'window partition by'));
    const orderBy = specification.orderBy.map(({ expression, descending }) => ({
      expression: this.key(expression, 'window order by'),
      descending,
    }));
    const { unit, start, end } = specification.frame ?? {
      unit: 'range',
      start: { kind: 'unbounded-preceding' },
      end: { kind: 'current-row' },
    };
    if (start.kind === 'unbounded-following') throw errors.frameStartsAtEnd(this.name);
    if (end.kind === 'unbounded-preceding') throw errors.frameEndsAtStart(this.name);
    const frame = { unit, start: this.bound(start, unit, orderBy), end: this.bound(end, unit, orderBy) };
    if (BOUND_ORDER.indexOf(frame.start.kind) > BOUND_ORDER.indexOf(frame.end.kind))
      throw errors.wrongFrameOffset(this.name);
    return { partitionBy, orderBy, frame, calls: [] };
  }

  private key(node: ast.Expression, clause: Clause): Expression {
    if (node.kind === 'number' && node.form === 'integer') throw errors.windowOrderByPosition(this.name);
    return this.scope.within(this.scope.names, clause, () => this.resolveValue(node, this.scope));
  }

  private bound(bound: ast.FrameBound, unit: 'rows' | 'range', orderBy: readonly SortKey[]): FrameBound {
    if (!('offset' in bound)) return { kind: bound.kind === 'current-row' ? 'current' : bound.kind, value: null };
    const { name, scope } = this;
    const { kind, intervalUnit } = bound;
    const offset = this.resolveValue(bound.offset, scope);
    // A frame's edge is found in the midst of a partition, where nothing can wait.
    if (!isFixedPerExecution(offset) || mayWait(offset)) throw errors.frameBoundNotConstant(name);
    if (bound.offset.kind === 'null' || (bound.offset.kind === 'call' && bound.offset.name === 'negate'))
      throw errors.wrongFrameOffset(name);
    if (unit === 'rows') {
      if (intervalUnit !== null) throw errors.intervalInRowsFrame(name);
      if (offset.kind === 'constant' && offset.type.kind !== 'integer') throw errors.wrongFrameOffset(name);
      return { kind, value: offset };
    }
    const [key] = orderBy;
    if (orderBy.length !== 1 || !(isNumeric(key.expression.type) || isTemporal(key.expression.type)))
      throw errors.rangeFrameOrder(name);
    const goesDown = (kind === 'preceding') !== key.descending;
    if (isTemporal(key.expression.type)) {
      if (intervalUnit === null) throw errors.rangeFrameNeedsInterval(name);
      const args = [key.expression, offset, keyword(intervalUnit)];
      return { kind, value: call(goesDown ? 'date_sub' : 'date_add', args, scope.session) };
    }
    if (intervalUnit !== null) throw errors.rangeFrameNeedsNumber(name);
    return {
      kind,
      value: call(goesDown ? '-' : '+', [withoutOverflow(key.expression, scope.session), offset], scope.session),
    };
  }
}

/** A bound may lie outside its key's type, as below zero for an unsigned one. */
function withoutOverflow(key: Expression, session: Session): Expression {
  const mayOverflow = key.type.kind === 'integer' && (key.type.unsigned || key.type.name === 'bigint');
  return mayOverflow ? coerceTo(key, decimalType(20, 0), session) : key;
}

const sameBound = (left: FrameBound, right: FrameBound): boolean =>
  left.kind === right.kind && (left.value === null || right.value === null || sameExpression(left.value, right.value));

const sameWindow = (left: Window, right: Window): boolean =>
  sameExpressions(left.partitionBy, right.partitionBy) &&
  left.orderBy.length === right.orderBy.length &&
  left.orderBy.every(
    (key, at) =>
      key.descending === right.orderBy[at].descending && sameExpression(key.expression, right.orderBy[at].expression),
  ) &&
  left.frame.unit === right.frame.unit &&
  sameBound(left.frame.start, right.frame.start) &&
  sameBound(left.frame.end, right.frame.end);

function pickerResult(
  name: string,
  args: readonly Expression[],
  session: Session,
): { typed: Typed; args: Expression[] } {
  const [value, count, fallback] = args;
  if (count !== undefined && !isFixedPerExecution(count)) throw wrongArguments(name);
  const typed = { ...unifiedType(fallback === undefined ? [value] : [value, fallback], name, session), nullable: true };
  return { typed, args: args.map((arg, at) => (at === 1 ? arg : coerceTo(arg, typed.type, session))) };
}

export function bindWindowCall(
  name: string,
  written: readonly Expression[],
  window: Window,
  slot: number,
  session: Session,
): WindowCall {
  if (PICKERS.has(name)) {
    const { typed, args } = pickerResult(name, written, session);
    return { kind: 'window', ...typed, name, args, binding: null, window, slot };
  }
  if (RANKS.has(name) || FRACTIONS.has(name)) {
    if (!written.every(isFixedPerExecution)) throw wrongArguments(name);
    const type = RANKS.has(name) ? BIGINT_UNSIGNED : DOUBLE;
    return {
      kind: 'window',
      type,
      nullable: false,
      coercibility: defaultCoercibility(type),
      name,
      args: written,
      binding: null,
      window,
      slot,
    };
  }
  const binding = bindAggregate(name, written, { distinct: false, orderBy: [], separator: null }, session);
  return { kind: 'window', ...typedResult(binding), name, args: written, binding, window, slot };
}

export function resolveWindowCall(node: ast.WindowCall, scope: Scope, resolveValue: ValueResolver): WindowCall {
  const isAllowed = scope.isSelect && (scope.clause === 'field list' || scope.clause === 'order clause');
  if (!isAllowed || scope.insideAggregate || scope.insideWindowCall) throw errors.misplacedWindowCall(node.name);
  scope.insideWindowCall = true;
  const args = node.args.map((arg) => resolveValue(arg, scope));
  const { over } = node;
  const resolver = new WindowResolver(typeof over === 'string' ? over : UNNAMED, scope, resolveValue);
  const own = resolver.resolve(typeof over === 'string' ? namedSpecification(over, scope) : over);
  scope.insideWindowCall = false;
  const window = scope.windows.find((known) => sameWindow(known, own)) ?? own;
  if (window === own) scope.windows.push(own);
  if (scope.windows.length > MOST_WINDOWS)
    throw statementTooLarge(`has more than ${MOST_WINDOWS} windows in one SELECT`);
  const resolved = bindWindowCall(node.name, args, window, scope.resolution.newSlots(1), scope.session);
  window.calls.push(resolved);
  return resolved;
}

/** A named window must be valid even if no call uses it. */
export function checkNamedWindows(scope: Scope, resolveValue: ValueResolver): void {
  for (const { name } of scope.namedWindows)
    new WindowResolver(name, scope, resolveValue).resolve(namedSpecification(name, scope));
}
