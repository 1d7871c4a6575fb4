import * as ohm from 'ohm-js';
import type { Span } from '../errors.ts';
import { callOf, type Argument, type Name, type Node } from './ast.ts';
import { group, type Operand } from './precedence.ts';
import { recipe } from './recipe.generated.ts';

type Suffix = (of: Node) => Node;

const WORDS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
  ['undefined', null],
  ['nan', NaN],
] as [string, boolean | number | null][]);

const ESCAPES = new Map(Object.entries({ n: '\n', r: '\r', t: '\t' }));

let grammar: ohm.Grammar | undefined;

export function formulaGrammar(): ohm.Grammar {
  const { makeRecipe } = ohm as unknown as { makeRecipe: (recipe: string) => ohm.Grammar };
  return (grammar ??= makeRecipe(recipe));
}

/** Adds `ast()`, which gives the Node of an Expression, number or text, in an heir of the grammar too. */
export function addAstOperation(semantics: ohm.Semantics): ohm.Semantics {
  return semantics.addOperation<unknown>('ast', {
    Lambda(parameters, _arrow, body): Node {
      return { kind: 'lambda', parameters: read(parameters), body: read(body), ...at(this) };
    },
    LambdaParameters_list: (_open, names, _close) => read(names),
    LambdaParameters_single: (name) => [read(name)],
    Conditional(test, mark, yes, _colon, no) {
      if (mark.numChildren === 0) return read(test);
      const parts = [test, yes.child(0), no.child(0)].map(read<Node>);
      return callOf({ ...at(mark.child(0)), text: 'if' }, parts, at(this));
    },
    Operation: (first, operators, rest) =>
      group([first, ...rest.children].map(read<Operand>), operators.children.map(nameOf)),
    Operand: (signs, primary, suffixes): Operand => ({
      signs: signs.children.map(nameOf),
      value: suffixes.children.reduce(
        (of, suffix) => read<Suffix>(suffix)(of),
        read<Node>(primary),
      ),
    }),
    Suffix_member(_dot, member, call): Suffix {
      const [name, { end }] = [nameOf(member), at(this)];
      const args = call.numChildren > 0 && read<Argument[]>(call.child(0));
      return (of) => {
        if (args)
          return { kind: 'call', name, args: [{ value: of }, ...args], start: of.start, end };
        const projects = of.kind === 'each' || (of.kind === 'field' && of.projects);
        return { kind: 'field', of, name, projects, start: of.start, end: name.end };
      };
    },
    Suffix_index(_open, inside, _close): Suffix {
      const [index, { end }] = [inside.numChildren > 0 && read<Node>(inside.child(0)), at(this)];
      return (of) =>
        index
          ? { kind: 'index', of, index, start: of.start, end }
          : { kind: 'each', of, start: of.start, end };
    },
    Suffix_call(call): Suffix {
      const [args, { end }] = [read<Argument[]>(call), at(this)];
      return (of) =>
        of.kind === 'name'
          ? { kind: 'call', name: of, args, start: of.start, end }
          : { kind: 'apply', of, args, start: of.start, end };
    },
    Primary_name(word): Node {
      const value = WORDS.get(word.sourceString.toLowerCase());
      if (value === undefined) return { kind: 'name', ...nameOf(word) };
      return { kind: 'literal', value, ...at(word) };
    },
    Primary_group(_open, inside, _close): Node {
      return { ...read<Node>(inside), ...at(this) };
    },
    Primary_list(_open, items, _close): Node {
      return { kind: 'list', items: read(items), ...at(this) };
    },
    Primary_record(_open, entries, _close): Node {
      return { kind: 'record', entries: read(entries), ...at(this) };
    },
    Arguments: (_open, args, _close) => read(args),
    Argument: (name, _colon, value): Argument => ({
      name: name.children.map(nameOf)[0],
      value: read(value),
    }),
    Entry: (key, _colon, value): Argument => ({
      name: key.ctorName === 'text' ? { ...at(key), text: unquote(key.sourceString) } : nameOf(key),
      value: read(value),
    }),
    Items_some: (items, _comma) => items.asIteration().children.map(read),
    Items_none: () => [],
    number(digits, unit): Node {
      const amount = Number(digits.sourceString);
      if (unit.numChildren === 0) return { kind: 'literal', value: amount, ...at(this) };
      return { kind: 'quantity', amount, unit: nameOf(unit.child(0)), ...at(this) };
    },
    text(quoted): Node {
      return { kind: 'literal', value: unquote(quoted.sourceString), ...at(this) };
    },
    name(_first, _rest) {
      return nameOf(this);
    },
  });
}

function read<Result>(node: ohm.Node): Result {
  return (node as unknown as { ast(): Result }).ast();
}

const at = ({ source }: ohm.Node): Span => ({ start: source.startIdx, end: source.endIdx });

const nameOf = (node: ohm.Node): Name => ({ text: node.sourceString, ...at(node) });

/** An unknown escape keeps its backslash, so '\d+' is the pattern that it looks like. */
function unquote(quoted: string): string {
  return quoted.slice(1, -1).replace(/\\(u[\da-fA-F]{4}|[nrt\\'"“”‘’])/g, (_, code: string) => {
    if (code.length > 1) return String.fromCharCode(parseInt(code.slice(1), 16));
    return ESCAPES.get(code) ?? code;
  });
}
