import type { Span } from '../errors.ts';

export type Operator =
  '+' | '-' | '*' | '/' | '%' | '^' | '&' | '=' | '!=' | '<' | '<=' | '>' | '>=';

export interface Name extends Span {
  readonly text: string;
}

export interface Argument {
  readonly name?: Name;
  readonly value: Node;
}

/** `x.f(a)` is read as `f(x, a)`; `?:`, `&&`, `||` and `!` as `if`, `and`, `or` and `not`. */
export type Node = Span &
  (
    | { readonly kind: 'literal'; readonly value: null | boolean | number | string }
    | { readonly kind: 'quantity'; readonly amount: number; readonly unit: Name }
    | { readonly kind: 'name'; readonly text: string }
    | { readonly kind: 'list'; readonly items: readonly Node[] }
    | { readonly kind: 'record'; readonly entries: readonly Required<Argument>[] }
    | { readonly kind: 'negate'; readonly operand: Node }
    | {
        readonly kind: 'binary';
        readonly operator: Operator;
        readonly left: Node;
        readonly right: Node;
      }
    /** `projects` is true anywhere after `[]` in a chain of fields. */
    | { readonly kind: 'field'; readonly of: Node; readonly name: Name; readonly projects: boolean }
    | { readonly kind: 'each'; readonly of: Node }
    | { readonly kind: 'index'; readonly of: Node; readonly index: Node }
    | { readonly kind: 'call'; readonly name: Name; readonly args: readonly Argument[] }
    | { readonly kind: 'apply'; readonly of: Node; readonly args: readonly Argument[] }
    | { readonly kind: 'lambda'; readonly parameters: readonly Name[]; readonly body: Node }
  );

export type NodeOf<Kind extends Node['kind']> = Extract<Node, { kind: Kind }>;

export function childrenOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case 'list':
      return node.items;
    case 'record':
      return node.entries.map(({ value }) => value);
    case 'negate':
      return [node.operand];
    case 'binary':
      return [node.left, node.right];
    case 'field':
    case 'each':
      return [node.of];
    case 'index':
      return [node.of, node.index];
    case 'call':
      return node.args.map(({ value }) => value);
    case 'apply':
      return [node.of, ...node.args.map(({ value }) => value)];
    case 'lambda':
      return [node.body];
    default:
      return [];
  }
}

export const sizeOf = (node: Node): number =>
  childrenOf(node).reduce((size, child) => size + sizeOf(child), 1);

export const spanOf = ({ start, end }: Span): Span => ({ start, end });

export function callOf(name: Name, args: readonly Node[], { start, end }: Span): Node {
  return { kind: 'call', name, args: args.map((value) => ({ value })), start, end };
}
