import { describeType } from '../types.ts';
import { isRequired, type Dialect, type FormulaFunction, type Parameter } from './declaration.ts';
import type { Registry } from './registry.ts';

export function parameterOrder(declared: FormulaFunction, dialect: Dialect): string[] {
  return [
    ...new Set([...(declared.dialects?.[dialect] ?? []), ...Object.keys(declared.parameters)]),
  ];
}

/** "substring(text, start, [end], [length:])". */
export function signatureOf(declared: FormulaFunction, dialect: Dialect = 'network'): string {
  if (declared.binds)
    return `${declared.name}(name: ${declared.binds === 'items' ? 'list' : 'value'}, ..., formula)`;
  const parts = parameterOrder(declared, dialect).map((name) => {
    const parameter = declared.parameters[name]!;
    if (parameter.variadic) return `${name}...`;
    const written = parameter.named ? `${name}:` : name;
    return isRequired(parameter) ? written : `[${written}]`;
  });
  return `${declared.name}(${parts.join(', ')})`;
}

/** One function's entry, as plain text for a terminal. */
export function describeFunction(
  name: string,
  registry: Registry,
  dialect: Dialect = 'network',
): string {
  const declared = registry.find(name);
  if (!declared) throw registry.unknown(name);
  const names = parameterOrder(declared, dialect);
  const width = Math.max(...names.map((each) => each.length));
  const sections = [
    [signatureOf(declared, dialect)],
    [declared.summary],
    names.map(
      (each) => `  ${each.padEnd(width)}  ${describeParameter(declared.parameters[each]!)}`,
    ),
    notesOn(declared, dialect),
    declared.examples.map(
      ({ formula, result, on }) =>
        `  ${formula}${result === undefined ? '' : `  gives  ${result}`}${on ? `  (on ${on})` : ''}`,
    ),
  ];
  return sections.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n');
}

/** Its result's type, its other names, and its form in the other dialect. */
export function notesOn(declared: FormulaFunction, dialect: Dialect = 'network'): string[] {
  const { aliases = [], returns } = declared;
  const other = dialect === 'network' ? 'records' : 'network';
  const inOther = signatureOf(declared, other);
  return [
    typeof returns === 'object' &&
      !['any', 'null'].includes(returns.kind) &&
      `Gives ${describeType(returns)}.`,
    aliases.length > 0 && `Also named ${aliases.join(', ')}.`,
    inOther !== signatureOf(declared, dialect) && `In the ${other} dialect: ${inOther}.`,
  ].filter((line) => line !== false);
}

export function describeParameter({ type, about, aliases, default: fallback }: Parameter): string {
  // A quantity's default is held in SI without its unit, so its declaration has to state it.
  const isPlain = typeof fallback !== 'number' || type.coerce(1, {}) !== undefined;
  const isShown =
    fallback !== undefined &&
    fallback !== '' &&
    typeof fallback !== 'object' &&
    isPlain &&
    !/default|unless given/i.test(about);
  const unlessGiven = isShown ? ` Default: ${JSON.stringify(fallback)}.` : '';
  const choices = type.choices ? ` One of: ${type.choices.join(', ')}.` : '';
  return `(${type.name}) ${about}${choices}${unlessGiven}${aliases ? ` Also named ${aliases.join(', ')}.` : ''}`;
}
