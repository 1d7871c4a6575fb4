import { inBatches } from '../../concurrency.ts';
import { WayleaveError } from '../../errors.ts';
import { planBoxAround } from '../../geometry/boxes.ts';
import { signedArea } from '../../geometry/plane/hull.ts';
import { drawn, type DrawnShape, positionsOf, type Shape } from '../../geometry/shape.ts';
import type { Vec2 } from '../../geometry/space.ts';
import { planDistance } from '../../geometry/vectors.ts';
import { BoundedCache } from '../bounded-cache.ts';
import { coveredAt } from './footprint.ts';
import type { PointCloud } from './point-cloud.ts';

/**
 * The share of the shapes, in plan, that has LiDAR. Areas outweigh lines, and lines points. It is
 * judged at places that follow from the shapes alone, so no tiling changes it.
 */
export async function coverageOf(
  cloud: PointCloud,
  shapes: readonly Shape[],
  datasets?: readonly string[],
): Promise<number | null> {
  const names = cloud.surveys(datasets).map(({ name }) => name);
  const parts = shapes.flatMap((shape) => drawn(shape, CURVE_TOLERANCE));
  const [only] = parts;
  const isSpan = parts.length === 1 && only?.kind === 'line' && only.points.length === 2;
  if (!isSpan) return (await measure(cloud, parts, names)).share;
  const known = spansMeasured.get(cloud) ?? new BoundedCache<Coverage>(SPANS_KEPT, () => 1);
  spansMeasured.set(cloud, known);
  return (await known.get(JSON.stringify([names, only]), () => measure(cloud, parts, names))).share;
}

type Coverage = { share: number | null };

/** A rule and its row's `_coverage` ask about the same span. */
const spansMeasured = new WeakMap<PointCloud, BoundedCache<Coverage>>();
const SPANS_KEPT = 256;

async function measure(
  cloud: PointCloud,
  parts: readonly DrawnShape[],
  names: readonly string[],
): Promise<Coverage> {
  const samples = samplesOf(parts);
  let [covered, total] = [0, 0];
  for (const batch of inBatches(samples, BATCH)) {
    const x = new Float64Array(batch.map(({ x }) => x));
    const y = new Float64Array(batch.map(({ y }) => y));
    const verdicts = await coveredAt(cloud, { x, y }, names);
    batch.forEach(({ weight }, at) => {
      covered += weight * verdicts[at]!;
      total += weight;
    });
  }
  return { share: total > 0 ? covered / total : null };
}

interface Sample extends Vec2 {
  weight: number;
}

type Ring = readonly Vec2[];

const CURVE_TOLERANCE = 0.1;
const LINE_STEP = 1;
const MAX_LINE_LENGTH = 1_000_000;
const AREA_SAMPLES = 10_000;
/** Less than this, in square metres, is an upright face or a sliver, and counts as a line. */
const LEAST_AREA = 0.01;
const BATCH = 4096;

function samplesOf(shapes: readonly DrawnShape[]): Sample[] {
  const polygons = shapes.flatMap((shape) => (shape.kind === 'polygon' ? [shape.rings] : []));
  const area = polygons.reduce((sum, rings) => sum + areaOf(rings), 0);
  const inAreas = area < LEAST_AREA ? [] : sampleAreas(polygons, area);
  if (inAreas.length > 0) return inAreas;
  const alongLines = sampleLines(shapes.map(positionsOf));
  if (alongLines.length > 0) return alongLines;
  return shapes
    .flatMap((shape) => positionsOf(shape).slice(0, 1))
    .map(({ x, y }) => ({ x, y, weight: 1 }));
}

function areaOf([outer = [], ...holes]: readonly Ring[]): number {
  return holes.reduce(
    (left, hole) => left - Math.abs(signedArea(hole)),
    Math.abs(signedArea(outer)),
  );
}

const edgesOf = (path: Ring) => path.slice(1).map((end, at) => [path[at]!, end] as const);

function sampleLines(paths: readonly Ring[]): Sample[] {
  const edges = paths.flatMap(edgesOf);
  if (!(edges.reduce((sum, [from, to]) => sum + planDistance(from, to), 0) <= MAX_LINE_LENGTH)) {
    throw new WayleaveError(
      `Coverage is measured along at most ${MAX_LINE_LENGTH / 1000} km of line at once.`,
    );
  }
  return edges.flatMap(([from, to]) => sampleEdge(from, to, LINE_STEP));
}

/** The middles of equal pieces no longer than the step, each weighted by its length. */
function sampleEdge(from: Vec2, to: Vec2, step: number): Sample[] {
  const length = planDistance(from, to);
  const pieces = Math.ceil(length / step);
  return Array.from({ length: pieces }, (_, piece) => {
    const share = (piece + 0.5) / pieces;
    const [x, y] = [from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share];
    return { x, y, weight: length / pieces };
  });
}

/** Along evenly spaced rows, on which overlapping polygons count once. */
function sampleAreas(polygons: readonly (readonly Ring[])[], area: number): Sample[] {
  const step = Math.max(0.25, Math.sqrt(area / AREA_SAMPLES));
  const { minY, maxY } = planBoxAround(polygons.flat(2));
  const rowCount = Math.min(AREA_SAMPLES, Math.ceil((maxY - minY) / step));
  const rowGap = (maxY - minY) / rowCount;
  const firstRowFrom = (y: number) => Math.ceil((y - minY) / rowGap - 0.5);
  const rowY = (row: number) => minY + (row + 0.5) * rowGap;

  // Going east along a row, +1 where it enters a polygon or leaves a hole, and -1 for the reverse.
  const rows = Array.from({ length: rowCount }, () => [] as { x: number; turn: number }[]);
  for (const rings of polygons) {
    rings.forEach((ring, at) => {
      const sense = Math.sign(signedArea(ring)) * (at === 0 ? 1 : -1);
      for (const [from, to] of edgesOf(ring)) {
        const turn = from.y > to.y ? sense : -sense;
        const [low, high] = from.y < to.y ? [from, to] : [to, from];
        for (let row = firstRowFrom(low.y); row < firstRowFrom(high.y); row++) {
          const x = low.x + ((high.x - low.x) * (rowY(row) - low.y)) / (high.y - low.y);
          rows[row]!.push({ x, turn });
        }
      }
    });
  }
  return rows.flatMap((crossings, row) => {
    const y = rowY(row);
    const samples: Sample[][] = [];
    let [depth, entry] = [0, 0];
    for (const { x, turn } of crossings.sort((a, b) => a.x - b.x || b.turn - a.turn)) {
      if (depth === 0) entry = x;
      if ((depth += turn) === 0) samples.push(sampleEdge({ x: entry, y }, { x, y }, step));
    }
    return samples.flat();
  });
}
