import { FormulaError, type Span } from '../errors.ts';
import { limitError, LIMITS } from '../limits.ts';
import { attempt, mapInOrder, andThen } from '../maybe.ts';
import { sizeOf, spanOf, type Argument, type Node, type NodeOf } from '../syntax/ast.ts';
import { expanded } from '../values/host.ts';
import { describeValue } from '../values/type-of.ts';
import { isList, Lambda, type List, type Value } from '../values/value.ts';
import { broadcast } from './broadcast.ts';
import { counted, inner, located, type Compile, type Locals, type Step } from './scope.ts';

/** The named arguments of `let` or `broadcast`, and the formula that follows them. */
export function splitBindings(call: NodeOf<'call'>): {
  bindings: Required<Argument>[];
  body: Node;
} {
  const [bindings, last] = [call.args.slice(0, -1), call.args.at(-1)];
  if (!last || last.name || bindings.length === 0 || bindings.some(({ name }) => !name)) {
    const name = call.name.text;
    const message = `${name} takes names with their values, then a formula: ${name}(x: …, x * 2).`;
    throw new FormulaError(message, { span: spanOf(call) });
  }
  return { bindings: bindings as Required<Argument>[], body: last.value };
}

export function bindingStep(
  call: NodeOf<'call'>,
  binds: 'values' | 'items',
  locals: Locals,
  compile: Compile,
): Step {
  const { bindings, body } = splitBindings(call);
  const names = bindings.map(({ name }) => name.text.toLowerCase());
  const steps = bindings.map(({ value }, index) =>
    compile(value, binds === 'values' ? [names.slice(0, index), ...locals] : locals),
  );
  const result = compile(body, [names, ...locals]);
  return binds === 'values'
    ? letStep(steps, result)
    : located(call, eachItemStep(steps, result, sizeOf(body)));
}

export function lambdaStep(node: NodeOf<'lambda'>, locals: Locals, compile: Compile): Step {
  const names = node.parameters.map(({ text }) => text.toLowerCase());
  const [body, cost] = [compile(node.body, [names, ...locals]), sizeOf(node.body)];
  return (scope) =>
    new Lambda((args, context) => {
      context.spend(cost);
      if (context.calls >= LIMITS.calls) {
        throw limitError('Functions call each other too deeply', LIMITS.calls, 'calls');
      }
      context.calls++;
      const result = attempt(
        () => body(inner(scope, args, context)),
        (error) => {
          context.calls--;
          throw context === scope.origin ? error : withoutPlace(error);
        },
      );
      return andThen(result, (value) => {
        context.calls--;
        return expanded(value, context);
      });
    });
}

/** Calls a function that is a value. */
export function applyStep(
  call: Span & { readonly args: readonly Argument[] },
  callee: Step,
  locals: Locals,
  compile: Compile,
): Step {
  refuseNames(call.args);
  const steps = [callee, ...call.args.map(({ value }) => compile(value, locals))];
  return located(call, (scope) =>
    andThen(
      mapInOrder(steps, (step) => step(scope)),
      ([target = null, ...args]) => {
        if (target instanceof Lambda) return target.call(args, scope.context);
        throw new FormulaError(`Cannot call ${describeValue(target)}: it is not a function.`);
      },
    ),
  );
}

export function refuseNames(args: readonly Argument[]): void {
  const name = args.find((arg) => arg.name)?.name;
  if (!name) return;
  throw new FormulaError('A function that is a value takes no named arguments.', {
    span: spanOf(name),
  });
}

function letStep(steps: readonly Step[], body: Step): Step {
  return (outer) => {
    const values: Value[] = [];
    const scope = inner(outer, values);
    const bound = mapInOrder(steps, (step) => andThen(step(scope), (value) => values.push(value)));
    return andThen(bound, () => body(scope));
  };
}

/** Goes one level into the lists, so that a name can stand for an inner list. */
function eachItemStep(steps: readonly Step[], body: Step, cost: number): Step {
  return (scope) => {
    const { context } = scope;
    const lists = mapInOrder(steps, (step) =>
      andThen(step(scope), (value) => expanded(value, context)),
    );
    return andThen(lists, (values) => {
      if (!values.some(isList) && values.includes(null)) return null;
      const once = (places: List) => {
        context.spend(cost);
        const items = values.map((value, i) =>
          isList(value) ? value[places[i] as number]! : value,
        );
        return andThen(body(inner(scope, items)), (value) => expanded(value, context));
      };
      const places = values.map((value) => (isList(value) ? [...value.keys()] : null));
      return andThen(broadcast(places, once, context), (results) => counted(results, context));
    });
  };
}

/** A place in the formula that made a function means nothing in the one that calls it. */
function withoutPlace(error: unknown): unknown {
  if (!(error instanceof FormulaError)) return error;
  return new FormulaError(error.message, {
    field: error.field,
    fatal: error.fatal,
    cause: error.cause,
  });
}
