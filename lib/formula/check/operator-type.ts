import { didYouMean } from '../../suggest.ts';
import { quote } from '../../wording.ts';
import { OPERATORS } from '../evaluate/operators.ts';
import type { Operator } from '../syntax/ast.ts';
import { describeType, leafOf, T, type Type } from '../types.ts';
import { PLAIN } from '../units/dimension.ts';
import { power } from '../values/arithmetic.ts';
import { broadcastType } from './broadcast-type.ts';
import { probe } from './probe.ts';

/** Throws what the operator would throw for values of these types. */
export function operatorType(operator: Operator, left: Type, right: Type): Type {
  return broadcastType([left, right], ([a = T.any, b = T.any]) => {
    if (operator === '^') return powerType(a, b);
    const result = probe([a, b], ([x = null, y = null]) => OPERATORS[operator](x, y));
    return result.kind === 'any' ? fixedType(operator) : result;
  });
}

/** What the operator gives whatever its operands are. */
export function fixedType(operator: Operator): Type {
  if (operator === '&') return T.text;
  return '+-*/%^'.includes(operator) ? T.any : T.boolean;
}

/** `voltage = "11kV"` is no error, but it is false for every object. */
export function equalityWarning(operator: Operator, left: Type, right: Type): string | undefined {
  if (operator !== '=' && operator !== '!=') return undefined;
  const [a, b] = [leafOf(left), leafOf(right)];
  const unknown = unknownChoice(a, b) ?? unknownChoice(b, a);
  if (unknown) return unknown;
  const kinds = new Set([a.kind, b.kind]);
  if (kinds.size === 1 || kinds.has('any') || kinds.has('null')) return undefined;
  if (kinds.has('text') && (kinds.has('host') || kinds.has('timestamp'))) return undefined;
  return `This compares ${describeType(a)} with ${describeType(b)}, which are never equal.`;
}

/** A misspelt environment finds no cables, and nothing is near those. */
function unknownChoice({ among }: Type, { constant }: Type): string | undefined {
  if (!among || typeof constant !== 'string' || among.includes(constant)) return undefined;
  const hint =
    didYouMean(constant, among) ||
    ` The project has ${among.map((one) => quote(one)).join(', ') || 'none'}.`;
  return `This is never ${quote(constant)}.${hint}`;
}

export function powerType(base: Type, exponent: Type): Type {
  const result = probe([base, exponent], ([a = null, b = null]) => power(a, b));
  const hasUnit = base.kind === 'number' && base.dimension !== PLAIN;
  return hasUnit && exponent.constant === undefined ? T.any : result;
}
