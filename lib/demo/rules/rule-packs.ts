import { UsageError } from '../../errors.ts';
import { didYouMean } from '../../suggest.ts';
import { PACK_FILES } from './files.generated.ts';

export const RULE_PACK_NAMES = ['generic', 'california-prc'] as const;

/** Text for a project file, and the tables that it names. */
export interface RulePack {
  /** The key `environments`. */
  weather: string;
  /** The keys `params`, `tables`, `fields`, `reports` and `visibility`. */
  rules: string;
  /** By their paths from the project file. */
  files: Record<string, string>;
}

/** `params` replaces the pack's values of those names. */
export function rulePack(name: string, params: Record<string, string | number> = {}): RulePack {
  if (!RULE_PACK_NAMES.some((known) => known === name)) {
    const hint = didYouMean(name, RULE_PACK_NAMES) || ` Use ${RULE_PACK_NAMES.join(' or ')}.`;
    throw new UsageError(`There is no rule pack "${name}".${hint}`);
  }
  const { 'weather.yaml': weather, 'rules.yaml': rules, ...files } = PACK_FILES[name]!;
  return { weather: weather!, rules: Object.entries(params).reduce(withParam, rules!), files };
}

/** Edits the text, since writing YAML anew would lose the layout of the formulas. */
function withParam(rules: string, [name, value]: [string, string | number]): string {
  const lines = rules.split('\n');
  const start = lines.indexOf('params:');
  const end = lines.findIndex((line, at) => at > start && /^\w/.test(line));
  const at = lines.findIndex((line, i) => i > start && i < end && line.startsWith(`  ${name}: `));
  if (at < 0) throw new UsageError(`The rule pack has no parameter "${name}".`);
  const isPlain = typeof value === 'number' || /^\w[\w./]*$/.test(value);
  const comment = / # .*/.exec(lines[at]!)?.[0] ?? '';
  return lines
    .with(at, `  ${name}: ${isPlain ? value : JSON.stringify(value)}${comment}`)
    .join('\n');
}
