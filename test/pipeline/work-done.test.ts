import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { writeDemo } from '../../lib/demo/write-demo.ts';
import { TileReader } from '../../lib/lidar/tiles/tile-reader.ts';
import { Pace } from '../../lib/pipeline/evaluate/pace.ts';
import { runProject } from '../../lib/pipeline/local/run.ts';
import { loadProject } from '../../lib/project/project.ts';
import { scratchFolder } from '../support/scratch.ts';

const rules = `
reports:
  trees:
    source: Spans
    columns:
      near: get_points("near", Cables, 10m, "veg")
      ground: measure_distance(Cables, get_points("ground", Cables, 16m, "ground"))
`;

describe('a run from nothing', () => {
  const folder = scratchFolder();
  let truth;
  beforeAll(async () => {
    truth = await writeDemo(folder, { spans: 6, halfWidth: 45, density: 6, rules: { rules } });
  });
  afterEach(() => vi.restoreAllMocks());

  test.each([100, 500])(
    'decodes a node once, and reads little else, in cells of %i m',
    async (cellSize) => {
      const spies = ['points', 'sample'].map((name) => vi.spyOn(TileReader.prototype, name));
      const data = join(folder, `data-${cellSize}`);
      const { usage } = await runProject(await loadProject(folder), { data, cellSize, workers: 1 });

      const asked = spies.flatMap(({ mock }) => mock.calls.map(([node]) => node));
      const nodes = [...new Map(asked.map((node) => [node.id, node])).values()];
      const sum = (of) => nodes.reduce((total, node) => total + of(node), 0);
      expect(usage.nodesDecoded).toBe(nodes.length);
      expect(usage.pointsDecoded).toBe(sum(({ chunk }) => chunk.pointCount));
      expect(usage.pointsDecoded).toBeLessThan(0.8 * truth.points);

      // In format 7, a chunk's head takes 80 bytes, and has the sizes of its layers from byte 40.
      const needed = sum(({ octree, chunk }) => {
        const file = readFileSync(octree.tile.location);
        return [0, 1, 2, 3].reduce(
          (bytes, at) => bytes + file.readUInt32LE(chunk.start + 40 + 4 * at),
          80,
        );
      });
      expect(usage.tileBytes).toBeGreaterThan(needed);
      expect(usage.tileBytes).toBeLessThan(1.2 * needed);
    },
  );
});

describe('objects side by side', () => {
  /** The most that ran together once the first hundred had shown their weight. */
  async function mostAtOnce(pointsEach) {
    let [decoded, running, most] = [0, 0, 0];
    const pace = new Pace(() => decoded);
    const work = (at) => async () => {
      running++;
      if (at >= 100) most = Math.max(most, running);
      await nextTurn();
      decoded += pointsEach;
      running--;
    };
    await Promise.all(Array.from({ length: 300 }, (_, at) => pace.turn(work(at))));
    return most;
  }

  test('are many when they are light, and few when their points would fill the cache', async () => {
    expect(await mostAtOnce(0)).toBe(64);
    expect(await mostAtOnce(200_000)).toBe(20);
    expect(await mostAtOnce(5_000_000)).toBe(8);
  });

  test('give up their turn when they fail', async () => {
    const pace = new Pace(() => 0);
    const turns = Array.from({ length: 100 }, () => pace.turn(() => Promise.reject(new Error())));
    const ends = await Promise.allSettled(turns);
    expect(ends.filter(({ status }) => status === 'rejected')).toHaveLength(100);
  });
});
