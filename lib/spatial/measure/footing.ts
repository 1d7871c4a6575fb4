// A network that stands at the wrong level (feet for metres, another datum, 0 for "unknown") is
// near no points at all, with full coverage. So a row that asks for LiDAR has its poles checked.
import { WayleaveError } from '../../errors.ts';
import type { Value } from '../../formula/values/value.ts';
import type { Box3 } from '../../geometry/space.ts';
import { regionOfBox } from '../../lidar/cloud/box-region.ts';
import type { PointCloud } from '../../lidar/cloud/point-cloud.ts';
import { pointsIn } from '../../lidar/cloud/point-set.ts';
import { Selection } from '../../lidar/cloud/selection.ts';
import { codesOf, type PointType } from '../../lidar/point-types.ts';
import type { Pole } from '../../network/records.ts';
import { metresText } from '../../wording.ts';
import { NetworkObject } from '../objects/network-object.ts';
import { PoleValue } from '../objects/pole.ts';
import { SectionValue } from '../objects/section.ts';
import { SpanValue } from '../objects/span.ts';

interface Lidar {
  cloud: PointCloud;
  datasets: readonly string[] | undefined;
}

/** Metres: how far from a pole its ground is looked for, and how far off its level that may be. */
const REACH = 2.5;
const SLACK = 2;

/** What a pole can stand on. */
const SURFACES: readonly PointType[] = [
  'ground',
  'ground2',
  'water',
  'road',
  'railway',
  'overpass',
  'building',
];

/** Throws where the LiDAR's ground contradicts the levels of a pole, a span or a strain section. */
export async function checkFooting(subject: Value, datasets?: readonly string[]): Promise<void> {
  if (!(subject instanceof NetworkObject)) return;
  const lidar = { cloud: subject.world.cloud, datasets };
  if (subject instanceof PoleValue) await checkFoot(subject.entry.record, lidar);
  if (subject instanceof SectionValue) {
    for (const span of await subject.spans()) await checkFooting(span, datasets);
  }
  if (!(subject instanceof SpanValue)) return;
  const { pole1, pole2, wires } = await subject.records();
  // Wires that come from the LiDAR do not rest on their poles' levels.
  const unused = (await subject.hasFittedWires()) && { ground_z: undefined, height: undefined };
  for (const [given, key] of [[pole1, 'z1'] as const, [pole2, 'z2'] as const]) {
    const pole = { ...given, ...unused };
    await checkFoot(pole, lidar);
    const levels = wires.flatMap((wire) => wire[key] ?? []);
    if (pole.ground_z === undefined && levels.length > 0) {
      await checkWires(pole, Math.min(...levels), lidar);
    }
  }
}

async function checkFoot(pole: Pole, lidar: Lidar): Promise<void> {
  const { id, ground_z } = pole;
  if (ground_z === undefined) return;
  const ground = await groundOutside(pole, ground_z - SLACK, ground_z + SLACK, lidar);
  if (ground === undefined) return;
  throw new WayleaveError(
    `Pole ${id} has a ground_z of ${metresText(ground_z)}, but the LiDAR's ground there is at ${metresText(ground)}. ` +
      'Check the units and vertical datums of both, or leave ground_z empty.',
  );
}

async function checkWires(pole: Pole, lowest: number, lidar: Lidar): Promise<void> {
  const height = pole.defaulted?.includes('height') ? undefined : pole.height;
  const foot = lowest - (height ?? Infinity) - 2 * SLACK;
  const ground = await groundOutside(pole, foot, lowest, lidar);
  if (ground === undefined) return;
  const fault = ground > lowest ? 'under the ground' : "over the pole's top";
  throw new WayleaveError(
    `A wire ends on pole ${pole.id} at ${metresText(lowest)}, which is ${fault}: the LiDAR's ground there is at ${metresText(ground)}. ` +
      'Check the units and vertical datums of both.',
  );
}

/** The terrain's height at a pole, if it is known and no surface there lies between two levels. */
async function groundOutside({ x, y }: Pole, minZ: number, maxZ: number, lidar: Lidar) {
  const around = { minX: x - REACH, minY: y - REACH, maxX: x + REACH, maxY: y + REACH };
  if (await holdsAny({ ...around, minZ, maxZ }, SURFACES, lidar)) return undefined;
  const column = { ...around, minZ: -Infinity, maxZ: Infinity };
  if (!(await holdsAny(column, ['ground'], lidar))) return undefined;
  const ground = await lidar.cloud.terrain.heightAt(x, y);
  return ground !== null && (ground < minZ || ground > maxZ) ? ground : undefined;
}

/** Coarse nodes first: they nearly always settle it, and the row has read them already. */
async function holdsAny(box: Box3, types: readonly PointType[], { cloud, datasets }: Lidar) {
  const [region, surveys] = [regionOfBox(box), cloud.surveys(datasets)];
  const codes = new Map(
    surveys.map(({ name, settings }) => [name, types.flatMap((t) => codesOf(t, settings.classes))]),
  );
  const wants = (dataset: string, code?: number) =>
    code === undefined || codes.get(dataset)!.includes(code);
  const nodes = await cloud.nodesIn(region, [...codes.keys()]);
  for (const depth of [...new Set(nodes.map(({ key }) => key[0]))].sort((a, b) => a - b)) {
    const level = nodes.filter(({ key }) => key[0] === depth);
    if (await new Selection(pointsIn(region, level, wants), cloud.reader, surveys).highest()) {
      return true;
    }
  }
  return false;
}
