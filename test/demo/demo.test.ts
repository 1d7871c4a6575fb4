import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { sceneSettings } from '../../lib/demo/options.ts';
import { flightsOver, scanTile } from '../../lib/demo/scan/flight.ts';
import { buildScene } from '../../lib/demo/scene/scene.ts';
import { writeDemo } from '../../lib/demo/write-demo.ts';
import { SpanFrame } from '../../lib/geometry/cables/span-frame.ts';
import { runProject } from '../../lib/pipeline/local/run.ts';
import { loadProject } from '../../lib/project/project.ts';
import { score } from '../lidar/fit/truth.ts';
import { wayleave } from '../support/cli.ts';
import { readCsv } from '../support/csv.ts';
import { openWithCopcJs } from '../support/laz-perf.ts';
import { scratchFolder } from '../support/scratch.ts';

const SMALL = { spans: 6, halfWidth: 28, density: 3, encroaching: 2, falling: 2, unsurveyed: 1 };
const EVERYWHERE = { minX: 0, minY: 0, maxX: 1e7, maxY: 1e7 };

const written = async (options) => {
  const folder = scratchFolder();
  return { folder, ...(await writeDemo(folder, options)) };
};

/** Every point of a survey, as copc.js reads it. */
async function pointsOf({ folder, tiles }) {
  const names =
    'X Y Z Classification ReturnNumber NumberOfReturns GpsTime Intensity Red Green'.split(' ');
  const points = [];
  for (const tile of tiles) {
    const { nodes, view } = await openWithCopcJs(join(folder, tile));
    for (const node of nodes) {
      const getters = names.map((await view(node)).getter);
      for (let at = 0; at < node.pointCount; at++) {
        const [x, y, z, code, number, of, time, intensity, red, green] = getters.map((get) =>
          get(at),
        );
        points.push({ x, y, z, code, number, of, time, intensity, red, green });
      }
    }
  }
  return points;
}

/** By brute force, to points 10 cm apart on the wires. */
function distanceTo(span) {
  const samples = span.wires.flatMap(({ curve }) =>
    Array.from({ length: 900 }, (_, at) => curve.pointAt(at / 899)),
  );
  return (x, y, z) =>
    Math.sqrt(
      samples.reduce(
        (least, p) => Math.min(least, (p.x - x) ** 2 + (p.y - y) ** 2 + (p.z - z) ** 2),
        Infinity,
      ),
    );
}

const isOf = (tree) => (point) =>
  point.code === 5 && Math.hypot(point.x - tree.x, point.y - tree.y) < tree.radius + 0.1;

describe('a demo', () => {
  let demo, points;
  beforeAll(async () => {
    demo = await written({ ...SMALL, tileSize: 200 });
    points = await pointsOf(demo);
  });

  it('has tiles that another reader opens, with every class', () => {
    expect(demo.tiles.length).toBeGreaterThan(2);
    expect(points).toHaveLength(demo.points);
    expect([...new Set(points.map(({ code }) => code))].sort((a, b) => a - b)).toEqual([
      2, 3, 4, 5, 6, 11, 14, 15,
    ]);
  });

  it('has pulses whose returns share a time and go downward, along the flight', () => {
    const inOrder = points.toSorted((a, b) => a.time - b.time || a.number - b.number);
    const isWrong = (point, at) => {
      const before = inOrder[at - 1];
      if (point.time !== before?.time) return point.number !== 1;
      return point.number !== before.number + 1 || point.z > before.z;
    };
    expect(inOrder.filter(isWrong)).toEqual([]);
    expect(points.filter(({ of }) => of > 1).length / points.length).toBeGreaterThan(0.1);
    expect(inOrder.at(-1).x - inOrder[0].x).toBeGreaterThan(250);
  });

  it('has green trees, and a road that is darker than the grass', () => {
    const mean = (code, of) => {
      const some = points.filter((point) => point.code === code);
      return some.reduce((sum, point) => sum + of(point), 0) / some.length;
    };
    expect(mean(5, ({ green, red }) => green / red)).toBeGreaterThan(1.2);
    expect(mean(11, ({ intensity }) => intensity)).toBeLessThan(
      mean(2, ({ intensity }) => intensity) / 2,
    );
  });

  it('tells the truth about its planted trees', () => {
    expect(demo.trees.map(({ kind }) => kind).sort()).toEqual([
      'encroaching',
      'encroaching',
      'falling',
      'falling',
    ]);
    for (const tree of demo.trees) {
      const distance = distanceTo(demo.spans.find(({ id }) => id === tree.span));
      const own = points.filter(isOf(tree));
      const nearest = Math.min(...own.map(({ x, y, z }) => distance(x, y, z)));
      expect(nearest).toBeGreaterThan(tree.clearance - 0.1);
      // Pulses from above can miss the side of a crown by a couple of their spacings.
      if (tree.kind === 'encroaching')
        expect(nearest).toBeLessThan(tree.clearance + 2 / Math.sqrt(SMALL.density));
      else
        expect(Math.max(...own.map(({ z }) => z - tree.z))).toBeGreaterThan(
          distance(tree.x, tree.y, tree.z),
        );
    }
  });

  it('has, under the generic rules, one site for each of them and no other', async () => {
    await runProject(await loadProject(demo.folder), { workers: 1 });
    const rows = (name) => readCsv(readFileSync(join(demo.folder, 'out', `${name}.csv`), 'utf8'));
    const expected = demo.trees.map(({ span, kind }) => [
      span,
      kind === 'falling' ? 'fall-in' : 'grow-in',
    ]);
    expect(rows('sites').map(({ span, rule }) => [span, rule])).toEqual(expected);
    const unsurveyed = rows('clearance').filter(({ priority }) => priority === 'not surveyed');
    expect(unsurveyed.map(({ id }) => id)).toEqual(['S6']);
  });

  it('has the same points however it is tiled, and other points for another seed', async () => {
    const keys = (some) =>
      some
        .map(({ x, y, z, time }) => [x, y, z].map((v) => Math.round(100 * v)).join() + time)
        .sort();
    const tiny = { ...SMALL, spans: 2, density: 1, unsurveyed: 0 };
    const [whole, cut, other] = await Promise.all(
      [{ tileSize: 2000 }, { tileSize: 50 }, { seed: 2 }].map(async (more) =>
        keys(await pointsOf(await written({ ...tiny, ...more }))),
      ),
    );
    expect(cut).toEqual(whole);
    expect(other[0]).not.toBe(whole[0]);
  });
});

describe('a second survey', () => {
  it('has crowns that have grown by the given rate, and lacks the trees that were cut', () => {
    const resurvey = { years: 2, growth: 0.5, cut: 0.5 };
    const scene = buildScene(
      sceneSettings({
        spans: 4,
        encroaching: 4,
        falling: 0,
        halfWidth: 10,
        density: 30,
        clearance: [1.5, 2],
        resurvey,
      }),
    );
    const flights = flightsOver(scene);
    expect(flights.map(({ date }) => date)).toEqual(['2024-06-15', '2026-06-16']);
    const surveys = flights.map((flight) =>
      [...scanTile(scene, flight, EVERYWHERE)].flat().filter((p) => p.classification === 5),
    );
    expect(scene.trees.filter(({ cut }) => cut)).toHaveLength(2);
    for (const tree of scene.trees) {
      const [before, after] = surveys.map((some) =>
        Math.max(
          ...some
            .filter(({ x, y }) => Math.hypot(x - tree.x, y - tree.y) < 1.5)
            .map(({ z }) => z - tree.z),
        ),
      );
      if (tree.cut) expect(after).toBe(-Infinity);
      else {
        expect(after - before).toBeCloseTo(1, 1);
        expect(tree.clearance - tree.laterClearance).toBeCloseTo(1, 1);
      }
    }
  });
});

describe('a hard scene', () => {
  it('is fitted from its tiles, with poles that are out of place and of no known height', async () => {
    const hard = {
      noise: 0.03,
      missingWires: 0.3,
      crossing: true,
      strayPoints: 20,
      poleError: 3,
      poleHeights: false,
    };
    const demo = await written({
      ...hard,
      spans: 14,
      halfWidth: 9,
      density: 4,
      unsurveyed: 0,
      seed: 7,
    });
    expect((await wayleave(['fit', '--out', 'wires.csv'], { cwd: demo.folder })).code).toBe(0);
    const table = (name) => readCsv(readFileSync(join(demo.folder, name), 'utf8'));
    const place = ({ id }) =>
      table('poles.csv')
        .filter((row) => row.id === id)
        .map(({ x, y }) => ({ x: +x, y: +y }))[0];
    const numeric = (row) =>
      Object.fromEntries(Object.entries(row).map(([key, cell]) => [key, +cell]));
    const fits = demo.spans.map((span) => ({
      span,
      frame: new SpanFrame(place(span.pole1), place(span.pole2)),
      wires: table('wires.csv')
        .filter((row) => row.span === span.id)
        .map(numeric),
    }));
    expect(score(fits)).toMatchObject({ wires: 56, found: 56, invented: 0 });
  });
});

describe('a large feeder', () => {
  it('is one branching line, whose poles keep apart', () => {
    const { poles, spans } = buildScene(sceneSettings({ spans: 1000, encroaching: 0, falling: 0 }));
    expect([poles.length, spans.length]).toEqual([1001, 1000]);
    expect(new Set(spans.map(({ branch }) => branch)).size).toBeGreaterThan(30);
    const nearest = poles.map((a, at) =>
      Math.min(...poles.slice(0, at).map((b) => Math.hypot(a.x - b.x, a.y - b.y))),
    );
    expect(Math.min(...nearest)).toBeGreaterThan(35);
  });
});
