import { quote } from '../../wording.ts';
import { FormulaError, locate, suggestion } from '../errors.ts';
import { coreRegistry } from '../functions/families.ts';
import { mapInOrder, andThen, type Maybe } from '../maybe.ts';
import { spanOf, type NodeOf } from '../syntax/ast.ts';
import { parseFormula } from '../syntax/parse.ts';
import { quantity } from '../units/quantity.ts';
import { negate } from '../values/arithmetic.ts';
import { expanded, HostValue } from '../values/host.ts';
import { describeValue } from '../values/type-of.ts';
import { entryOf, isList, isRecord, type List, type Value } from '../values/value.ts';
import { applyStep, bindingStep, lambdaStep } from './bindings.ts';
import { broadcast } from './broadcast.ts';
import { callStep } from './call.ts';
import type { Context } from './context.ts';
import { fieldNamesOf, findField, readField, readIndex, unknownField } from './fields.ts';
import { OPERATORS } from './operators.ts';
import { counted, localStep, located, type Compile, type Scope, type Step } from './scope.ts';
import type { Environment } from './session.ts';

/** It holds no state, so any number of sessions and rows can share it. */
export interface Formula {
  readonly source: string;
  run(context: Context): Maybe<Value>;
}

/** Turns a formula into closures. Throws a FormulaError at the first mistake that needs no data. */
export function compile(
  source: string,
  {
    registry = coreRegistry(),
    dialect = 'network',
  }: Pick<Environment, 'registry' | 'dialect'> = {},
): Formula {
  const compileNode: Compile = (node, locals) => {
    const part = (child: typeof node) => compileNode(child, locals);
    switch (node.kind) {
      case 'literal':
        return () => node.value;
      case 'quantity': {
        const value = quantityOf(node);
        return () => value;
      }
      case 'name':
        return localStep(node.text, locals) ?? located(node, nameStep(node.text));
      case 'list':
        return located(
          node,
          gather(node.items.map(part), (items) => items),
        );
      case 'record': {
        const values = node.entries.map(({ value }) => part(value));
        const keyed = (items: List) =>
          new Map(node.entries.map((e, i) => [e.name.text, items[i] ?? null]));
        return located(node, gather(values, keyed));
      }
      case 'negate':
        return located(
          node,
          operatorStep(negate, part(node.operand), () => null),
        );
      case 'binary':
        return located(
          node,
          operatorStep(OPERATORS[node.operator], part(node.left), part(node.right)),
        );
      case 'field': {
        const {
          name: { text: name },
          projects,
        } = node;
        const isTable =
          node.of.kind === 'name' && isTables(node.of.text) && !localStep(node.of.text, locals);
        const of = isTable ? tablesStep(name) : part(node.of);
        return located(node.name, (scope) =>
          andThen(of(scope), (object) => readField(object, name, scope.context, projects)),
        );
      }
      case 'each':
        return located(node, eachStep(part(node.of)));
      case 'index':
        return located(node, indexStep(part(node.of), part(node.index)));
      case 'lambda':
        return lambdaStep(node, locals, compileNode);
      case 'apply':
        return applyStep(node, part(node.of), locals, compileNode);
      case 'call': {
        const declared = registry.find(node.name.text);
        const local = localStep(node.name.text, locals);
        if (local && !declared) return applyStep(node, local, locals, compileNode);
        if (!declared) throw locate(registry.unknown(node.name.text), spanOf(node.name));
        if (declared.binds) return bindingStep(node, declared.binds, locals, compileNode);
        return callStep(node, declared, dialect, locals, compileNode);
      }
    }
  };
  const step = compileNode(parseFormula(source), []);
  return { source, run: (context) => step({ context, origin: context, values: [] }) };
}

export function quantityOf(node: NodeOf<'quantity'>): Value {
  try {
    return quantity(node.amount, node.unit.text);
  } catch (error) {
    throw locate(error, spanOf(node.unit));
  }
}

export const unknownName = (name: string, known: Iterable<string>): string =>
  `Unknown name ${quote(name)}.${suggestion(name, [...known, '$params', '$tables'])}`;

function nameStep(name: string): Step {
  const lower = name.toLowerCase();
  if (lower === 'self') return ({ origin }) => origin.self;
  if (lower === '$params') return ({ context }) => context.session.params;
  if (isTables(name)) return tablesStep();
  return ({ context, origin: { self, variables } }) => {
    const variable = variables && entryOf(variables, name);
    const found = variable === undefined ? findField(self, name, context) : variable;
    if (found !== undefined) return found;
    const known = [...(variables?.keys() ?? []), ...fieldNamesOf(self, context)];
    const hasFields = (self instanceof HostValue || isRecord(self)) && !name.startsWith('$');
    throw new FormulaError(
      hasFields ? unknownField(describeValue(self), name, known) : unknownName(name, known),
    );
  };
}

const isTables = (name: string) => name.toLowerCase() === '$tables';

/** Marks the table that is read, or all of them when the formula does not name one. */
function tablesStep(only?: string): Step {
  return ({ context }) => {
    const { tables } = context.session;
    for (const name of only ? [only] : tables.keys()) context.mark(`table:${name.toLowerCase()}`);
    return tables;
  };
}

const asData = (step: Step, scope: Scope) =>
  andThen(step(scope), (value) => expanded(value, scope.context));

function gather(steps: readonly Step[], build: (values: List) => Value): Step {
  return (scope) =>
    andThen(
      mapInOrder(steps, (step) => asData(step, scope)),
      (values) => counted(build(values), scope.context),
    );
}

function operatorStep(operate: (a: Value, b: Value) => Value, left: Step, right: Step): Step {
  const apply = (a: Value, b: Value, context: Context): Maybe<Value> => {
    if (isSmall(a) && isSmall(b)) return operate(a, b);
    const once = ([x = null, y = null]: List) => operate(counted(x, context), counted(y, context));
    return andThen(
      mapInOrder([a, b], (side) => expanded(side, context)),
      (sides) => broadcast(sides, once, context),
    );
  };
  const withLeft = (a: Value, scope: Scope) => {
    const b = right(scope);
    return b instanceof Promise
      ? b.then((b) => apply(a, b, scope.context))
      : apply(a, b, scope.context);
  };
  return (scope) => {
    const a = left(scope);
    return a instanceof Promise ? a.then((a) => withLeft(a, scope)) : withLeft(a, scope);
  };
}

/** It needs no broadcasting, and costs no more than a step to read. */
function isSmall(value: Value): boolean {
  if (typeof value === 'string') return value.length < 100;
  return (
    typeof value !== 'object' || !(isList(value) || isRecord(value) || value instanceof HostValue)
  );
}

function eachStep(of: Step): Step {
  return (scope) =>
    andThen(asData(of, scope), (value) => {
      if (value === null || isList(value)) return value;
      throw new FormulaError(`[] needs a list, not ${describeValue(value)}.`);
    });
}

function indexStep(of: Step, index: Step): Step {
  return (scope) =>
    andThen(asData(of, scope), (items) =>
      andThen(index(scope), (at) =>
        broadcast([at], ([one = null]) => readIndex(items, one, scope.context), scope.context),
      ),
    );
}
