import { ByteBuffer } from 'flatbuffers';
import { Feature } from 'flatgeobuf/lib/mjs/flat-geobuf/feature.js';
import { WayleaveError } from '../../errors.ts';
import type { Column, Layer } from '../layer.ts';
import { countOf, type PointGroup } from '../point-parts.ts';
import { indexedFile } from './indexed-file.ts';
import { featureEncoder } from './tables.ts';

/** The points of one file are sorted in memory. */
export const MAX_POINTS_IN_FILE = 10_000_000;

/** Selected points, tagged with their object. The bytes do not depend on the order of the groups. */
export async function* writePointsFlatGeobuf(
  layer: Omit<Layer, 'columns'>,
  groups: Iterable<PointGroup> | AsyncIterable<PointGroup>,
): AsyncGenerator<Uint8Array> {
  const { x, y, z, classes, groupOf, templates } = await gather(layer, groups);
  yield* indexedFile(
    { ...layer, columns: COLUMNS },
    {
      type: 'Point',
      boxes: { minX: x, minY: y, maxX: x, maxY: y },
      tie: (a, b) =>
        x[a]! - x[b]! ||
        y[a]! - y[b]! ||
        z[a]! - z[b]! ||
        groupOf[a]! - groupOf[b]! ||
        classes[a]! - classes[b]!,
      sizeOf: (point) => templates[groupOf[point]!]!.bytes.length,
      write(point, chunk, at, view) {
        const { bytes, xyAt, zAt, classAt } = templates[groupOf[point]!]!;
        chunk.set(bytes, at);
        view.setFloat64(at + xyAt, x[point]!, true);
        view.setFloat64(at + xyAt + 8, y[point]!, true);
        view.setFloat64(at + zAt, z[point]!, true);
        chunk[at + classAt] = classes[point]!;
      },
    },
  );
}

const COLUMNS: Column[] = [
  { name: 'id', type: 'text' },
  { name: 'label', type: 'text' },
  { name: 'class', type: 'integer' },
];

/** A group's features differ in 25 bytes, so one is encoded, and each point patches a copy. */
interface Template {
  bytes: Uint8Array;
  xyAt: number;
  zAt: number;
  classAt: number;
}

async function gather(
  { name, crs }: Omit<Layer, 'columns'>,
  source: Iterable<PointGroup> | AsyncIterable<PointGroup>,
) {
  const groups: PointGroup[] = [];
  let count = 0;
  for await (const group of source) {
    if (countOf(group) > 0) groups.push(group);
    count += group.x.length;
    if (count > MAX_POINTS_IN_FILE) {
      throw new WayleaveError(`${name} has over ${MAX_POINTS_IN_FILE} points for one file.`);
    }
  }
  groups.sort((a, b) => compareText(a.id, b.id) || compareText(a.label, b.label));

  const [x, y, z] = [new Float64Array(count), new Float64Array(count), new Float64Array(count)];
  const [classes, groupOf] = [new Uint8Array(count), new Uint32Array(count)];
  const encode = featureEncoder(COLUMNS);
  const templates: Template[] = [];
  let at = 0;
  for (const [index, group] of groups.entries()) {
    const { id, label } = group;
    if (id !== groups[index - 1]?.id || label !== groups[index - 1]?.label) {
      const geometry = { type: 'Point' as const, coordinates: [0, 0, 0] };
      templates.push(templateOf(encode({ values: [id, label, 0], geometry }).slice()));
    }
    const sum =
      copyInUnits(group.x, x, at, crs.metresPerUnit) +
      copyInUnits(group.y, y, at, crs.metresPerUnit) +
      copyInUnits(group.z, z, at, crs.metresPerVerticalUnit);
    if (!Number.isFinite(sum)) throw new WayleaveError(`A point of ${id} in ${name} has no place.`);
    classes.set(group.classification, at);
    groupOf.fill(templates.length - 1, at, (at += group.x.length));
  }
  return { x, y, z, classes, groupOf, templates };
}

const compareText = (a: string, b: string) => (a < b ? -1 : Number(a > b));

/** Gives the sum, which is finite only if every coordinate is. */
function copyInUnits(from: Float64Array, to: Float64Array, at: number, unit: number): number {
  let sum = 0;
  // Adding 0 turns -0 into 0, which would otherwise tie with it and differ in its bytes.
  for (let index = 0; index < from.length; index++) sum += to[at + index] = from[index]! / unit + 0;
  return sum;
}

function templateOf(bytes: Uint8Array): Template {
  const feature = Feature.getSizePrefixedRootAsFeature(new ByteBuffer(bytes));
  const properties = feature.propertiesArray()!;
  return {
    bytes,
    xyAt: feature.geometry()!.xyArray()!.byteOffset,
    zAt: feature.geometry()!.zArray()!.byteOffset,
    // The class is the last property: eight bytes, lowest first.
    classAt: properties.byteOffset + properties.length - 8,
  };
}
