import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runProject } from '../../../lib/pipeline/local/run.ts';
import { loadProject } from '../../../lib/project/project.ts';
import { wayleave } from '../../support/cli.ts';
import { readCsv, toCsv } from '../../support/csv.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { hasSharedData, sharedPath } from '../../support/shared-data.ts';

const shared = (name) => readFileSync(sharedPath('data/corridor', name), 'utf8');

/** The project with no wires.csv. */
function corridor({ movePole = (pole) => pole, editProject = (text) => text } = {}) {
  const folder = scratchFolder();
  symlinkSync(sharedPath('data/corridor/lidar'), join(folder, 'lidar'), 'junction');
  writeFileSync(join(folder, 'spans.csv'), shared('spans.csv'));
  writeFileSync(join(folder, 'poles.csv'), toCsv(readCsv(shared('poles.csv')).map(movePole)));
  writeFileSync(join(folder, 'wayleave.yaml'), editProject(shared('wayleave.yaml')));
  return folder;
}

/** The greatest distance between two rows' wires, from pole 1 up to a share of the span. */
function furthestApart(a, b, upTo) {
  const gaps = Array.from({ length: 21 }, (_, at) => {
    const share = (at / 20) * upTo;
    const between = (one, two) => (1 - share) * (a[one] - b[one]) + share * (a[two] - b[two]);
    const sag = 4 * share * (1 - share) * (a.sag - b.sag);
    return Math.hypot(between('offset1', 'offset2'), between('z1', 'z2') - sag);
  });
  return Math.max(...gaps);
}

describe.skipIf(!hasSharedData)('a real transmission line', () => {
  it('is fitted as the reference has it, where it was surveyed', async () => {
    const folder = corridor();
    const { code, stdout } = await wayleave(['fit', '--out', 'wires.csv'], { cwd: folder });
    expect(code).toBe(0);
    expect(stdout).toContain('S3: not surveyed');
    const fitted = readCsv(readFileSync(join(folder, 'wires.csv'), 'utf8'));
    const reference = readCsv(shared('wires.csv'));
    const of = (rows, id) => rows.filter(({ span }) => span === id);
    expect(['S1', 'S3', 'S4'].map((id) => of(fitted, id).length)).toEqual([8, 0, 8]);
    for (const [id, upTo, within] of [
      ['S1', 1, 0.1],
      ['S2', 0.72, 0.15],
      ['S4', 0.94, 0.15],
    ]) {
      for (const wire of of(reference, id)) {
        const near = of(fitted, id).filter((row) => furthestApart(row, wire, upTo) <= within);
        expect(near, `${id} ${wire.name}`).toHaveLength(1);
      }
    }
    // One of its earth wires left too few points to fit.
    expect(stdout).toMatch(/in doubt:\s+S2: a wire may have been missed/);
  });

  it.each([
    ['along', [2, 0], [2, 0]],
    ['apart', [-2, 0], [2, 0]],
    ['across', [0, 2], [0, 2]],
    ['askew', [0, -2], [0, 2]],
  ])('keeps its clearance with the poles moved 2 m %s', async (_, first, others) => {
    const [east, north] = [0.2644, -0.9644];
    const movePole = (pole) => {
      const [s, t] = pole.id === 'T1' ? first : others;
      return { ...pole, x: +pole.x + s * east + t * north, y: +pole.y + s * north - t * east };
    };
    const editProject = (text) =>
      `${text.replace('wires.csv', 'fit').split('reports:')[0]}reports:
  gap: { source: Spans, where: id = "S1", columns: { distance: u_gap.distance } }`;
    const folder = corridor({ movePole, editProject });
    await runProject(await loadProject(folder), { workers: 1 });
    const [{ distance }] = readCsv(readFileSync(join(folder, 'out/gap.csv'), 'utf8'));
    expect(Math.abs(distance - 3.97)).toBeLessThan(0.1);
  });
});
