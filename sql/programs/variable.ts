import { COERCIBILITY } from '../../core/text/coercibility.ts';
import { assigner } from '../../core/types/assign.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import type { Value } from '../../core/value.ts';
import { bindCall } from '../functions/call.ts';
import { define, PER_STATEMENT, VOLATILE } from '../functions/define.ts';
import type { Binding, Compiler, Evaluator } from '../functions/definition.ts';
import type { ColumnReference } from '../parser/ast/expression.ts';
import type { Expression } from '../resolver/expression.ts';
import type { Session, TypedValue } from '../session/session.ts';
import { refusingWarnings } from '../session/strict-context.ts';

/** A stored program's parameter or local variable, or a column of a trigger's NEW or OLD row. */
export class Variable implements TypedValue {
  readonly name: string;
  readonly type: SqlType;
  value: Value = null;
  /** As EXPLAIN prints it, and as two expressions are told apart. */
  private readonly spelling: string;
  private readonly session: Session;
  private assign: { readonly from: SqlType; readonly convert: (value: NonNullable<Value>) => Value } | null = null;

  constructor(name: string, type: SqlType, session: Session, spelling = name) {
    this.name = name;
    this.spelling = spelling;
    this.type = type;
    this.session = session;
  }

  /** Converts as storing in a column does, so strict mode refuses what does not fit. */
  store({ type: from, value }: TypedValue): void {
    const { session } = this;
    if (this.assign?.from !== from) {
      this.assign = {
        from,
        convert: assigner(
          from,
          this,
          refusingWarnings(session, () => session.sqlMode.strict),
        ),
      };
    }
    this.value = value === null ? null : this.assign.convert(value);
  }

  read(): Expression {
    const binding: Binding = {
      type: this.type,
      nullable: true,
      coercibility: COERCIBILITY.implicit,
      compile: (): Evaluator => () => this.value,
    };
    return bindCall(
      define(`${this.spelling}@local`, 0, () => binding, PER_STATEMENT),
      [],
      this.session,
    );
  }

  /** For SELECT ... INTO. */
  assignment(value: Expression): Expression {
    const compile = (compiler: Compiler): Evaluator => {
      const evaluate = compiler.value(value);
      return () => {
        this.store({ type: value.type, value: evaluate() });
        return this.value;
      };
    };
    return bindCall(
      define(`${this.spelling}@local:=`, 1, () => ({ type: this.type, nullable: true, compile }), VOLATILE),
      [value],
      this.session,
    );
  }
}

/** The variables in sight of a statement. They hide columns of the same name. */
export interface Variables {
  find(reference: Pick<ColumnReference, 'table' | 'name'>): Variable | undefined;
  /** The same, but it throws for one that cannot be assigned. */
  findWritable(reference: Pick<ColumnReference, 'table' | 'name'>): Variable | undefined;
}
