// Compiles the ohm grammar ahead of time, which saves reading it at every start. Statements extend
// it in a recipe of their own, which a formula alone never loads.
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const root = join(import.meta.dirname, '../..');
const sources = ['lib/formula/syntax/formula.ohm', 'lib/query/syntax/statement.ohm'].map((path) =>
  join(root, path),
);
const targetOf = (source) => join(dirname(source), 'recipe.generated.ts');
const inputs = [...sources, import.meta.filename, join(root, 'package.json')];
const changed = (file) => statSync(file).mtimeMs;
const isStale = (target) =>
  !existsSync(target) || inputs.some((input) => changed(input) > changed(target));

if (sources.map(targetOf).some(isStale)) {
  const ohm = await import('ohm-js');
  const grammars = {};
  for (const source of sources) {
    const grammar = ohm.grammar(readFileSync(source, 'utf8'), grammars);
    grammars[grammar.name] = grammar;
    const recipe = JSON.stringify(grammar.toRecipe());
    writeFileSync(targetOf(source), `export const recipe: string = ${recipe};\n`);
  }
}
