import { WayleaveError } from '../../errors.ts';
import { FormulaError, type Span } from '../errors.ts';
import { refuseNames, splitBindings } from '../evaluate/bindings.ts';
import { quantityOf, unknownName } from '../evaluate/compile.ts';
import type { Effect } from '../evaluate/context.ts';
import { spanOf, type Argument, type Name, type Node, type NodeOf } from '../syntax/ast.ts';
import { parseFormula } from '../syntax/parse.ts';
import {
  asData,
  describeType,
  itemOf,
  listType,
  orList,
  T,
  withoutConstant,
  type Type,
} from '../types.ts';
import { negate } from '../values/arithmetic.ts';
import { entryOf } from '../values/value.ts';
import { broadcastType } from './broadcast-type.ts';
import { callType } from './call-type.ts';
import type { Checker, FieldReference, FormulaProblem } from './checker.ts';
import { fieldType, indexType } from './field-type.ts';
import { equalityWarning, fixedType, operatorType } from './operator-type.ts';
import { constantType, probe } from './probe.ts';

export interface Place {
  /** Bound names, in lower case. */
  readonly locals: ReadonlyMap<string, Type>;
  /** This part is evaluated whenever the formula is. */
  readonly certain: boolean;
}

// A function is looked into again for each use, which these keep from running away.
const MOST_VISITS = 50_000;
const NESTED_USES = 8;

/** One pass over one formula: its type, its mistakes, and what it names. */
export class Inference {
  readonly checker: Checker;
  readonly type: Type;
  readonly problems = new Map<string, FormulaProblem>();
  readonly effects = new Set<Effect>();
  readonly fields = new Set<string>();
  readonly references: FieldReference[] = [];
  readonly names = new Map<string, { span: Span; certain: boolean }>();
  readonly #self: Type;
  readonly #variables: ReadonlyMap<string, Type>;
  #visits = 0;
  #uses = 0;

  constructor(
    checker: Checker,
    source: string,
    self: Type,
    variables: ReadonlyMap<string, Type> = new Map(),
  ) {
    this.checker = checker;
    this.#self = self;
    this.#variables = variables;
    const whole = { start: 0, end: source.length };
    this.type = this.guard(whole, () =>
      this.infer(parseFormula(source), { locals: new Map(), certain: true }),
    );
    // A function that this formula gives must not add to it when another formula calls it.
    this.#visits = Infinity;
  }

  report(severity: FormulaProblem['severity'], message: string, at: Span): void {
    const key = `${at.start} ${at.end} ${severity}`;
    if (!this.problems.has(key)) this.problems.set(key, { severity, message, span: spanOf(at) });
  }

  /** Reports what `work` throws and goes on, so that one mistake hides no other and causes none. */
  guard(at: Span, work: () => Type, fallback = T.any): Type {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof WayleaveError)) throw error;
      this.report('error', error.message, (error instanceof FormulaError && error.span) || at);
      return fallback;
    }
  }

  infer(node: Node, place: Place): Type {
    this.#visits++;
    const fallback = node.kind === 'binary' ? orList(fixedType(node.operator)) : T.any;
    return this.guard(
      node.kind === 'field' ? node.name : node,
      () => this.#typeOf(node, place),
      fallback,
    );
  }

  #typeOf(node: Node, place: Place): Type {
    const part = (child: Node) => this.infer(child, place);
    switch (node.kind) {
      case 'literal':
        return constantType(node.value);
      case 'quantity':
        return constantType(quantityOf(node));
      case 'name':
        return this.#nameType(node, place);
      case 'list':
        return listType(node.items.map(part));
      case 'record': {
        const fields = new Map(
          node.entries.map(({ name, value }) => [name.text, asData(part(value))]),
        );
        return { kind: 'record', fields };
      }
      case 'negate':
        return broadcastType([part(node.operand)], (types) =>
          probe(types, ([value]) => negate(value!)),
        );
      case 'binary': {
        const [left, right] = [part(node.left), part(node.right)];
        const warning = equalityWarning(node.operator, left, right);
        if (warning) this.report('warning', warning, node);
        return operatorType(node.operator, left, right);
      }
      case 'field':
        if (node.of.kind === 'name' && this.#meansSelf(node.of, place))
          this.#noteName(node.name, place);
        return fieldType(this, part(node.of), node.name.text, node.projects);
      case 'each':
        return eachType(asData(part(node.of)));
      case 'index':
        return indexType(this, asData(part(node.of)), part(node.index));
      case 'lambda':
        return this.#lambdaType(node, place);
      case 'apply':
        return this.#applyType(part(node.of), node.args, place);
      case 'call':
        return this.#callType(node, place);
    }
  }

  #meansSelf({ text }: Name, { locals }: Place): boolean {
    return text.toLowerCase() === 'self' && !locals.has('self');
  }

  #noteName(name: Name, { certain }: Place): void {
    const lower = name.text.toLowerCase();
    if (!this.names.get(lower)?.certain) this.names.set(lower, { span: spanOf(name), certain });
  }

  #nameType(name: Name, place: Place): Type {
    const lower = name.text.toLowerCase();
    if (this.#meansSelf(name, place)) return this.#self;
    const known =
      place.locals.get(lower) ?? this.checker.globalType(lower) ?? entryOf(this.#variables, lower);
    if (known) return known;
    if (this.#self.kind === 'null' || lower.startsWith('$')) {
      throw new FormulaError(
        unknownName(name.text, [...place.locals.keys(), ...this.#variables.keys()]),
      );
    }
    const type = fieldType(this, this.#self, name.text, false, [
      ...place.locals.keys(),
      ...this.#variables.keys(),
    ]);
    this.#noteName(name, place);
    return type;
  }

  #lambdaType({ parameters, body }: NodeOf<'lambda'>, place: Place): Type {
    const inferWith = (args: readonly Type[]) => {
      const locals = new Map(place.locals);
      parameters.forEach(({ text }, i) =>
        locals.set(text.toLowerCase(), withoutConstant(args[i] ?? T.any)),
      );
      return asData(this.infer(body, { locals, certain: false }));
    };
    inferWith([]);
    const result = (args: readonly Type[]) => {
      if (this.#visits > MOST_VISITS || this.#uses >= NESTED_USES) return T.any;
      this.#uses++;
      const type = inferWith(args);
      this.#uses--;
      return type;
    };
    return { kind: 'function', result };
  }

  #applyType(callee: Type, args: readonly Argument[], place: Place): Type {
    const types = args.map(({ value }) => this.infer(value, place));
    refuseNames(args);
    if (callee.kind === 'function') return callee.result?.(types) ?? T.any;
    if (callee.kind === 'any') return T.any;
    throw new FormulaError(`Cannot call ${describeType(callee)}: it is not a function.`);
  }

  #callType(call: NodeOf<'call'>, place: Place): Type {
    const { registry } = this.checker.session;
    const declared = registry.find(call.name.text);
    if (declared?.binds) return this.#bindingType(call, declared.binds, place);
    if (declared) return callType(this, call, declared, place);
    const local = place.locals.get(call.name.text.toLowerCase());
    if (local) return this.#applyType(local, call.args, place);
    this.report('error', registry.unknown(call.name.text).message, call.name);
    // In a misspelt let, the names are still meant to be bound.
    const locals = new Map(place.locals);
    for (const { name } of call.args) if (name) locals.set(name.text.toLowerCase(), T.any);
    for (const { value } of call.args) this.infer(value, { locals, certain: false });
    return T.any;
  }

  #bindingType(call: NodeOf<'call'>, binds: 'values' | 'items', place: Place): Type {
    const { bindings, body } = splitBindings(call);
    const locals = new Map(place.locals);
    const types = bindings.map(({ name, value }) => {
      const type = this.infer(
        value,
        binds === 'values' ? { ...place, locals: new Map(locals) } : place,
      );
      locals.set(name.text.toLowerCase(), binds === 'values' ? type : (itemOf(type) ?? type));
      return type;
    });
    if (binds === 'values') return this.infer(body, { ...place, locals });
    const result = asData(this.infer(body, { locals, certain: false }));
    if (types.some(itemOf)) return T.list(withoutConstant(result));
    return types.some((type) => type.kind === 'any' || type.orList) ? orList(result) : result;
  }
}

function eachType(of: Type): Type {
  if (of.kind === 'list' || of.kind === 'null') return of;
  if (of.kind === 'any' || of.orList) return T.list(of);
  throw new FormulaError(`[] needs a list, not ${describeType(of)}.`);
}
