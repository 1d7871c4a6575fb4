import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse, parseDocument } from 'yaml';
import { sceneSettings } from '../../lib/demo/options.ts';
import { buildScene } from '../../lib/demo/scene/scene.ts';
import { BINARY } from '../support/cli.ts';
import { readCsv, toCsv } from '../support/csv.ts';
import { scratchFolder } from '../support/scratch.ts';

const page = readFileSync(join(import.meta.dirname, '../../docs/tutorial.md'), 'utf8');
const [sample, ...steps] = page.matchAll(/^```(sh|yaml)\n(.*?)^```/gms);

/** Runs commands as a reader would, and gives the folder that they end in. */
function inShell(commands, cwd) {
  const script = `set -e\nwayleave() { "$NODE" "$WAYLEAVE" "$@"; }\n${commands}pwd`;
  const env = { ...process.env, NODE: process.execPath, WAYLEAVE: BINARY };
  const printed = execFileSync('sh', ['-c', script], { cwd, env, encoding: 'utf8', stdio: 'pipe' });
  return printed.trimEnd().split('\n').at(-1);
}

function setKeys(file, yaml) {
  const project = parseDocument(readFileSync(file, 'utf8'));
  for (const [key, value] of Object.entries(parse(yaml))) project.set(key, value);
  writeFileSync(file, String(project));
}

it.skipIf(process.platform === 'win32')(
  "the tutorial's commands list every planted tree, worst first",
  () => {
    let folder = inShell(sample[2], scratchFolder());
    const rows = (name) => readCsv(readFileSync(join(folder, name), 'utf8'));
    // Only what the tutorial asks for is left, with every pole 1.4 m out.
    const poles = rows('delivery/poles.csv').map(({ id, x, y }, i) => ({
      id,
      x: +x + (-1) ** i,
      y: +y + 1,
    }));
    const spans = rows('delivery/spans.csv').map(({ id, pole1, pole2 }) => ({ id, pole1, pole2 }));
    writeFileSync(join(folder, 'delivery/poles.csv'), toCsv(poles));
    writeFileSync(join(folder, 'delivery/spans.csv'), toCsv(spans));

    for (const [, language, text] of steps) {
      if (language === 'sh') folder = inShell(text, folder);
      else setKeys(join(folder, 'wayleave.yaml'), text);
    }

    const truth = buildScene(sceneSettings({ spans: spans.length }));
    const spansWith = (kind) =>
      truth.trees.filter((tree) => tree.kind === kind).map(({ span }) => span);
    const list = rows('work-list.csv');
    const listed = (rule) => list.filter((row) => row.rule === rule);
    expect(list).toHaveLength(truth.trees.length);
    expect(
      listed('grow-in')
        .map(({ span }) => span)
        .sort(),
    ).toEqual(spansWith('encroaching').sort());
    expect(
      listed('fall-in')
        .map(({ span }) => span)
        .sort(),
    ).toEqual(spansWith('falling').sort());
    const worstFirst = (rule) => listed(rule).sort((a, b) => a.margin - b.margin);
    expect(list).toEqual([...worstFirst('grow-in'), ...worstFirst('fall-in')]);

    const unflown = truth.spans.filter(({ flown }) => !flown).map(({ id }) => id);
    expect(unflown).not.toEqual([]);
    expect(rows('to-survey.csv').map(({ id }) => id)).toEqual(unflown);
    const fitted = new Set(rows('wires.csv').map(({ span }) => span));
    expect(truth.spans.filter(({ id, flown }) => flown && !fitted.has(id))).toEqual([]);
  },
);
