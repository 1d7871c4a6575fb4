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
  const { aliases = [], returns, examples } = declared;
  const names = parameterOrder(declared, dialect);
  const width = Math.max(...names.map((each) => each.length));
  const inRecords = signatureOf(declared, 'records');
  const sections = [
    [signatureOf(declared, dialect)],
    [declared.summary],
    names.map(
      (each) => `  ${each.padEnd(width)}  ${describeParameter(declared.parameters[each]!)}`,
    ),
    [
      typeof returns === 'object' && returns.kind !== 'any' && `Gives ${describeType(returns)}.`,
      aliases.length > 0 && `Also named ${aliases.join(', ')}.`,
      inRecords !== signatureOf(declared, dialect) && `In the records dialect: ${inRecords}.`,
    ].filter((line) => line !== false),
    examples.map(
      ({ formula, result, on }) =>
        `  ${formula}${result === undefined ? '' : `  gives  ${result}`}${on ? `  (on ${on})` : ''}`,
    ),
  ];
  return sections.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n');
}

export function describeParameter({ type, about, aliases }: Parameter): string {
  const choices = type.choices ? ` One of: ${type.choices.join(', ')}.` : '';
  return `(${type.name}) ${about}${choices}${aliases ? ` Also named ${aliases.join(', ')}.` : ''}`;
}
