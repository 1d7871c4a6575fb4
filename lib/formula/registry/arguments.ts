import { didYouMean } from '../../suggest.ts';
import { quote } from '../../wording.ts';
import { FormulaError, type Span } from '../errors.ts';
import { spanOf, type Node, type NodeOf } from '../syntax/ast.ts';
import { describeValue } from '../values/type-of.ts';
import type { Value } from '../values/value.ts';
import { isRequired, type Dialect, type FormulaFunction, type Parameter } from './declaration.ts';
import { parameterOrder, signatureOf } from './describe.ts';
import { P, type Choices } from './parameter-types.ts';

export interface Bound {
  readonly name: string;
  readonly parameter: Parameter;
  readonly node: Node;
}

/** Gives each argument of a call its parameter, in the order written, and lists every mistake. */
export function bindArguments(
  call: NodeOf<'call'>,
  declared: FormulaFunction,
  dialect: Dialect,
  isLocal: (name: string) => boolean,
): { bound: Bound[]; unbound: Node[]; problems: FormulaError[] } {
  const { parameters } = declared;
  const positional = parameterOrder(declared, dialect).filter((name) => !parameters[name]!.named);
  const bound: Bound[] = [];
  const unbound: Node[] = [];
  const problems: FormulaError[] = [];
  const report = (message: string, at: Span) =>
    problems.push(new FormulaError(`${declared.name}: ${message}`, { span: spanOf(at) }));
  const usage = () => `Write ${signatureOf(declared, dialect)}.`;

  let [next, sawName] = [0, false];
  for (const { name: label, value: node } of call.args) {
    const name = label ? parameterNamed(declared, label.text) : positional[next];
    const parameter = name === undefined ? undefined : parameters[name];
    const boundBefore = bound.length;
    if (label && !parameter) {
      const hint = didYouMean(label.text, Object.keys(parameters)) || ` ${usage()}`;
      report(`there is no argument named ${quote(label.text)}.${hint}`, label);
    } else if (!label && sawName) {
      report('an argument without a name cannot follow a named one.', node);
    } else if (name === undefined || !parameter) {
      if (next++ === positional.length) report(`too many arguments. ${usage()}`, node);
    } else if (!parameter.variadic && bound.some((other) => other.name === name)) {
      report(`${name} is given twice.`, label ?? node);
    } else {
      bound.push({ name, parameter, node: wordAsText(node, parameter, isLocal) });
      if (!label && !parameter.variadic) next++;
    }
    if (bound.length === boundBefore) unbound.push(node);
    sawName ||= label !== undefined;
  }

  const missing = Object.keys(parameters).filter(
    (name) => isRequired(parameters[name]!) && !bound.some((given) => given.name === name),
  );
  // A misspelt name would be reported twice.
  if (missing.length > 0 && problems.length === 0) {
    report(
      `${missing.join(' and ')} ${missing.length > 1 ? 'are' : 'is'} missing. ${usage()}`,
      call,
    );
  }
  return { bound, unbound, problems };
}

/** The value as the function receives it; undefined for a null that counts as left out. */
export function coerceArgument(
  value: Value,
  declared: FormulaFunction,
  name: string,
  choices: Choices,
): unknown {
  const { type, nulls, default: fallback } = declared.parameters[name]!;
  if (value === null) {
    if (nulls === 'error') throw wrongArgument(declared, name, 'null');
    return nulls === 'accept' || (type.takesNull && fallback === undefined) ? null : undefined;
  }
  let coerced;
  try {
    coerced = type.coerce(value, choices);
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    throw new FormulaError(`${declared.name}, ${name}: ${error.message}`, { fatal: error.fatal });
  }
  if (coerced !== undefined) return coerced;
  const given = typeof value === 'string' ? `the text ${quote(value)}` : describeValue(value);
  throw wrongArgument(
    declared,
    name,
    typeof value === 'number' ? `the plain number ${value}` : given,
  );
}

export function wrongArgument(
  declared: FormulaFunction,
  name: string,
  given: string,
): FormulaError {
  const { type } = declared.parameters[name]!;
  const fault = type === P.any ? `cannot be ${given}` : `must be ${type.name}, not ${given}`;
  return new FormulaError(`${declared.name}: ${name} ${fault}.`);
}

function parameterNamed({ parameters }: FormulaFunction, label: string): string | undefined {
  const isLabel = (name: string) => name.toLowerCase() === label.toLowerCase();
  return Object.keys(parameters).find(
    (name) => isLabel(name) || parameters[name]!.aliases?.some(isLabel),
  );
}

function wordAsText(node: Node, { type }: Parameter, isLocal: (name: string) => boolean): Node {
  if (node.kind !== 'name' || !type.bareWords || isLocal(node.text)) return node;
  const isChoice = type.choices?.some((choice) => choice.toLowerCase() === node.text.toLowerCase());
  return isChoice ? { kind: 'literal', value: node.text, ...spanOf(node) } : node;
}
