// Compiles the ohm grammar ahead of time, which saves reading it at every start.
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '../..');
const source = join(root, 'lib/formula/syntax/formula.ohm');
const target = join(root, 'lib/formula/syntax/recipe.generated.ts');
const inputs = [source, import.meta.filename, join(root, 'package.json')];
const changed = (file) => statSync(file).mtimeMs;

if (!existsSync(target) || inputs.some((input) => changed(input) > changed(target))) {
  const ohm = await import('ohm-js');
  const recipe = ohm.grammar(readFileSync(source, 'utf8')).toRecipe();
  writeFileSync(target, `export const recipe: string = ${JSON.stringify(recipe)};\n`);
}
