import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeDemo } from '../../../lib/demo/write-demo.ts';
import { runProject } from '../../../lib/pipeline/local/run.ts';
import { loadProject } from '../../../lib/project/project.ts';
import { readCsv } from '../../support/csv.ts';
import { scratchFolder } from '../../support/scratch.ts';

async function demo(options) {
  const folder = scratchFolder();
  const truth = await writeDemo(folder, { halfWidth: 22, ...options });
  async function run(cellSize) {
    await runProject(await loadProject(folder), { workers: 1, cellSize, full: true });
    const rows = (name) => readCsv(readFileSync(join(folder, 'out', `${name}.csv`), 'utf8'));
    return { clearance: rows('clearance'), sites: rows('sites'), changes: rows('changes') };
  }
  return { truth, run };
}

/** The one row that lies under each tree's crown. No other row may be left. */
function rowsOfTrees({ spans }, trees, rows) {
  expect(rows.map(({ _error }) => _error).join('')).toBe('');
  expect(rows).toHaveLength(trees.length);
  return trees.map((tree) => {
    const { frame } = spans.find(({ id }) => id === tree.span);
    const isUnder = ({ span, station }) =>
      span === tree.span && Math.abs(station - frame.station(tree.x, tree.y)) < tree.radius + 2;
    expect(rows.filter(isUnder), `the tree on ${tree.span}`).toHaveLength(1);
    return [tree, rows.find(isUnder)];
  });
}

describe('the generic pack on a synthetic scene', () => {
  const HARD = {
    spans: 8,
    encroaching: 4,
    falling: 3,
    density: 5,
    missingWires: 0.3,
    crossing: true,
  };

  it.each([
    { seed: 11, relief: 3, layout: 'stacked' },
    { seed: 12, wires: 'fit', noise: 0.03 },
  ])('reports each planted tree as one site, and nothing else: %o', async (options) => {
    const { truth, run } = await demo({ ...HARD, ...options });
    const reports = await run(500);
    for (const [tree, row] of rowsOfTrees(truth, truth.trees, reports.sites)) {
      expect(row.rule).toBe(tree.kind === 'falling' ? 'fall-in' : 'grow-in');
      expect(Math.abs(row.height - tree.height)).toBeLessThan(1);
      expect(+row.margin).toBeLessThan(tree.kind === 'falling' ? -2.5 : tree.clearance - 2 + 0.3);
      const span = reports.clearance.find(({ id }) => id === tree.span);
      expect(span).toMatchObject({
        priority: row.priority,
        margin: row.margin,
        weather: row.weather,
      });
    }
    const sources = new Set(reports.clearance.map(({ wire_source }) => wire_source));
    expect([...sources]).toEqual([options.wires === 'fit' ? 'fitted' : 'table']);
    expect(await run(40)).toEqual(reports);
  });

  it('measures the growth to a second survey, and finds the cut trees cleared', async () => {
    const resurvey = { years: 3, growth: 0.35, cut: 0.4 };
    const { truth, run } = await demo({ seed: 13, spans: 7, encroaching: 4, falling: 3, resurvey });
    const reports = await run(500);
    const planted = (rows) => rows.filter(({ change }) => change !== 'new');
    for (const [tree, row] of rowsOfTrees(truth, truth.trees, planted(reports.changes))) {
      expect(row.change).toBe(tree.cut ? 'cleared' : 'remains');
    }
    const standing = truth.trees.filter(({ cut }) => !cut);
    expect(standing).toHaveLength(4);
    for (const [, row] of rowsOfTrees(truth, standing, reports.sites)) {
      expect(Math.abs(row.growth / resurvey.growth - 1)).toBeLessThan(0.1);
    }
    expect(await run(100)).toEqual(reports);
  });
});
